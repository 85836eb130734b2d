% Conditions, negation and cuts.
%?- max(3, 1, M)
%?- max(3, 1, 1)
%?- larger(1, 3, M), larger(3, 1, 1)
%?- fact(5, F), fact(3, 6)
%?- part([3,1,4,1,5], 3, Small, Large)
%?- qsort([3,1,2], Ys)
%?- sign(-2, A), sign(0, B), sign(7, C)
%?- rest([1,2], A), rest([], B)
%?- lookup(2, [1-one, 2-two], V), lookup(3, [1-one], W)
%?- single(X)
%?- remove(2, [1,2,3,2], Ys)
%?- weekend(sat, A), weekend(mon, B)
%?- half(8, A), half(7, B)
%?- different(X, Y)

max(X, Y, X) :- X >= Y, !.
max(_, Y, Y).

larger(X, Y, Z) :- max(X, Y, Z).

fact(0, 1) :- !.
fact(N, F) :- M is N - 1, fact(M, G), F is N * G.

part([], _, [], []).
part([X|Xs], P, [X|Ls], Gs) :- X =< P, part(Xs, P, Ls, Gs).
part([X|Xs], P, Ls, [X|Gs]) :- X > P, part(Xs, P, Ls, Gs).

qsort([], []).
qsort([X|Xs], Ys) :- part(Xs, X, Ls, Gs), qsort(Ls, As), qsort(Gs, Bs), append(As, [X|Bs], Ys).

sign(N, S) :- ( N < 0 -> S = minus ; N =:= 0 -> S = zero ; S = plus ).

rest(Xs, Ys) :- ( Xs = [_|T] -> Ys = T ; Ys = [] ).

lookup(K, [K-V|_], V) :- !.
lookup(K, [_|Pairs], V) :- !, lookup(K, Pairs, V).
lookup(_, [], none).

person(ann).
person(bob).
married(ann, carl).
single(X) :- person(X), \+ married(X, _).
different(X, Y) :- person(X), married(Y, _), X \= Y.

remove(X, [X|Xs], Xs) :- !.
remove(X, [Y|Ys], [Y|Zs]) :- remove(X, Ys, Zs).

weekend(Day, R) :- ( ( Day == sat ; Day == sun ) -> R = true ; R = false ).

halve(N, H) :- 0 is N mod 2, H is N // 2.
half(N, R) :- ( halve(N, H) -> R = just(H) ; R = nothing ).
