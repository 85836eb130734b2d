%? aggregate_all(count, path(a, _), N) ==> N = 2
%? aggregate_all(count, linked(a, _), N) ==> N = 2
%? cheapest(a, C) ==> C = 1
%? assertz(known(1)), aggregate_all(count, known(_), N) ==> N = 1

:- use_module(graph).

:- table path/2.
path(X, Y) :- path(Y, X).
path(a, b).
path(a, c).

better(_, _, wrong).

:- table known/1.
:- dynamic known/1.
known(X) :- known(X).
