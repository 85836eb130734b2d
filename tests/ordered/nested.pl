% Output that is nested so deeply that indentation stops growing.
half(N, Half) :- N mod 2 =:= 0, Half is N // 2.

main :-
    member(N, [12, 512]),
    half(N, N1),
    half(N1, N2),
    half(N2, N3),
    half(N3, N4),
    half(N4, N5),
    half(N5, N6),
    half(N6, N7),
    half(N7, N8),
    member(Last, [N7, N8]),
    write(Last), nl, write(N - N8), nl,
    Last < 3, !.
