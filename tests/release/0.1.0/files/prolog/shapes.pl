:- module(shapes, [area/2]).
:- include(parts).
area(S, A) :- side(S, N), A is N * N.
