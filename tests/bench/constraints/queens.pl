% All ways to place 9 queens, and one way to place 40.
:- use_module(library(clpfd)).

queens(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs), labeling([ff], Qs).

safe([]).
safe([Q|Qs]) :- no_attack(Qs, Q, 1), safe(Qs).

no_attack([], _, _).
no_attack([R|Rs], Q, D) :- Q #\= R, Q #\= R + D, Q #\= R - D, E is D + 1, no_attack(Rs, Q, E).

bench(Count) :- aggregate_all(count, queens(9, _), Count), once(queens(40, _)).
