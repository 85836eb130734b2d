:- module(graph, [linked/2, cheapest/2]).

:- table path/2, cheapest(_, lattice(better/3)).

linked(X, Y) :- path(X, Y).

path(X, Y) :- path(X, Z), path(Z, Y).
path(a, x).
path(x, y).

cheapest(a, 2).
cheapest(a, 1).

better(A, B, C) :- C is min(A, B).
