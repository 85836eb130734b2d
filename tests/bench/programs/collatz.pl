% An integer loop with division. bench(50000, R) gives the longest chain, R = 323.
steps(1, Steps, Steps) :- !.
steps(N, Before, Steps) :-
    ( N mod 2 =:= 0 -> Next is N // 2 ; Next is 3 * N + 1 ),
    After is Before + 1,
    steps(Next, After, Steps).

longest(0, Best, Best) :- !.
longest(N, Before, Best) :- steps(N, 0, S), After is max(S, Before), M is N - 1, longest(M, After, Best).

bench(N, R) :- longest(N, 0, R).
