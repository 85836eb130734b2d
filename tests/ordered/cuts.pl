% Cuts, first answers, negation and collections, whose order matters.
score(ann, 7).
score(bob, 4).
score(cy, 9).
late(bob).

on_time(Ps) :- findall(P, (member(P, [ann, bob, cy]), \+ late(P)), Ps).

first_over(Limit, Xs, X) :- member(X, Xs), X > Limit, !.

max(X, Y, X) :- X >= Y, !.
max(_, Y, Y).

% The cut leaves the answers of the goal after it.
after_cut(X, Y) :- member(X, [1, 2, 3]), X > 1, !, member(Y, [X, 0]).
after_cut(9, 9).

in_branch(X) :- ( member(X, [1, 2, 3]), ( X =:= 2 -> ! ; true ) ; X = 4 ).

pick([X|Xs], X, Xs).
pick([Y|Ys], X, [Y|Zs]) :- pick(Ys, X, Zs).

arrangement([], []).
arrangement(Xs, [X|Ys]) :- pick(Xs, X, Rest), arrangement(Rest, Ys).

from(N, N).
from(N, M) :- K is N + 1, from(K, M).

square_over(Limit, N) :- from(0, N), N * N > Limit, !.

main :-
    on_time(Ps), print(Ps), nl,
    first_over(3, [1, 5, 8], X), print(X), nl,
    ( first_over(9, [1, 5], _) -> writeln(some) ; writeln(none) ),
    ( max(3, 1, 1) -> writeln(red) ; writeln(green) ),
    forall(after_cut(A, B), format("~d ~d~n", [A, B])),
    findall(C, in_branch(C), Cs), print(Cs), nl,
    ( arrangement([1, 2, 3], Order), print(Order), nl, fail ; true ),
    square_over(50, N), print(N), nl,
    setof(Name, S^score(Name, S), Names), print(Names), nl,
    aggregate_all(max(T), score(_, T), Best), print(Best), nl,
    forall(score(P, V), format("~w scored ~d~n", [P, V])).
