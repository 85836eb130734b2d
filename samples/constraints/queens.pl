% N queens that do not attack one another. Qs has the row of the queen in each column.

:- use_module(library(clpfd)).

queens(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs).

safe([]).
safe([Q|Qs]) :- foldl(no_attack(Q), Qs, 1, _), safe(Qs).

no_attack(Q, Other, Distance, Next) :-
    Q #\= Other,
    abs(Q - Other) #\= Distance,
    Next #= Distance + 1.
