% Type tests, taking terms apart, the standard order, and arithmetic on any number.
size(X, 1) :- atomic(X), !.
size(T, N) :- T =.. [_|Args], maplist(size, Args, Ns), sum_list(Ns, M), N is M + 1.

mean(Xs, M) :- sum_list(Xs, S), length(Xs, N), M is S / N.

fact(N, 1) :- N =:= 0.
fact(N, F) :- N > 0, fact(N - 1, G), F is N * G.

d(x, 1) :- !.
d(C, 0) :- number(C).
d(U + V, A + B) :- d(U, A), d(V, B).
d(U * V, A * V + U * B) :- d(U, A), d(V, B).

main :-
    size(f(a, g(1, 2)), N), print(N), nl,
    mean([1, 2], Half), mean([2, 4], Whole), print(Half/Whole), nl,
    fact(5, F), print(F), nl,
    d(x * x + 3, D), print(D), nl,
    functor(point(1, 2), Name, Arity), arg(2, point(1, 2), Y), print(Name/Arity-Y), nl,
    msort([b, 1, f(x), 1.0, a, [a], 0.5, g(a, b)], Sorted), print(Sorted), nl,
    forall(member(E, [2 * (3 + 4), 7 / 2, 2 ** -1, round(2.5), truncate(-2.7), -7 // 2, -7 mod 2]),
           (V is E, print(V), nl)).
