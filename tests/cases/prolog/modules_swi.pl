:- use_module(parts/shapes).
:- use_module('parts/colours', [describe/2 as colour]).
:- include(parts/facts).

helper(user).
shout(X) :- write(X), nl.

main :-
    helper(A), describe(square, B), colour(red, C), shapes:helper(D), fact(E), x <=> F,
    each(shout), lists:append([A, B, C], [D, E, F], All), shout(All).
