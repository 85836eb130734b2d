% The lengths of Collatz sequences, remembered in the database.
:- dynamic known/2.

steps(1, 0) :- !.
steps(N, Steps) :- known(N, Steps), !.
steps(N, Steps) :-
    ( N mod 2 =:= 0 -> M is N // 2 ; M is 3 * N + 1 ),
    steps(M, Before), Steps is Before + 1, assertz(known(N, Steps)).

bench(Most) :- aggregate_all(max(Steps), ( between(1, 250000, N), steps(N, Steps) ), Most).
