% Searches that never end in Prolog, and do with `--transform demand`.

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

plus(o, Y, Y).
plus(s(X), Y, s(Z)) :- plus(X, Y, Z).

% The first elements of an infinite list.
from(N, [N|Ns]) :- M is N + 1, from(M, Ns).

take(N, Xs, Ys) :-
    (   N =:= 0
    ->  Ys = []
    ;   Xs = [X|Rest], M is N - 1, take(M, Rest, Zs), Ys = [X|Zs]
    ).

first(N, Xs) :- from(0, All), take(N, All, Xs).

% The trees with a given number of leaves, which is one more than their number of nodes.
nodes(leaf, o).
nodes(node(L, R), s(N)) :- nodes(L, A), nodes(R, B), plus(A, B, N).

leaves(Tree, s(N)) :- nodes(Tree, N).

% A grammar whose rules are joined by app/3.
:- function sentence/1.
sentence(S) :- subject(A), verb(V), subject(B), app(V, B, Rest), app(A, Rest, S).

:- function subject/1.
subject([the|Words]) :- described(Words).

:- function described/1.
described([big|Words]) :- described(Words).
described([cat]).
described([dog]).

:- function verb/1.
verb([sees]).
verb([chases]).

% A choice is made once, however often its value is used.
:- function coin/1.
coin(0).
coin(1).

double(X, Y) :- Y is X + X.

double_coin(Y) :- coin(X), double(X, Y).

% Generate and test. A permutation is dropped as soon as its first elements are out of order.
permutation_sort(Xs, Ys) :- permuted(Xs, Ys), sorted(Ys).

permuted([], []).
permuted([X|Xs], Zs) :- permuted(Xs, Ys), inserted(X, Ys, Zs).

:- function inserted/3.
inserted(X, Ys, [X|Ys]).
inserted(X, [Y|Ys], [Y|Zs]) :- inserted(X, Ys, Zs).

sorted([]).
sorted([_]).
sorted([X,Y|Ys]) :- X =< Y, sorted([Y|Ys]).

% Impure code gets evaluated terms.
main :- from(1, All), take(3, All, Xs), write(Xs), nl.
