% Random constraint problems. check(Seed, Count) prints each one on which the solver and a search
% through all values disagree, and then how many have solutions. holds/1 uses no constraint.

:- use_module(library(clpfd)).

check(Seed, Count) :-
    aggregate_all(count, ( between(1, Count, N), Own is Seed * 100000 + N, is_solvable(Own) ), Solvable),
    format("~d have solutions~n", [Solvable]).

is_solvable(Seed) :-
    set_random(seed(Seed)),
    Vs = [_, _, _],
    maplist(random_values, Vs, Sets),
    random_between(1, 3, Count), length(Cs, Count),
    maplist(constraint(Vs), Cs),
    findall(Vs, ( maplist(member, Vs, Sets), maplist(holds, Cs) ), Expected),
    maplist(domain_goal, Vs, Sets, Domains),
    append(Domains, Cs, Goals),
    random_permutation(Goals, Shuffled),
    findall(Vs, ( maplist(call, Shuffled), label(Vs) ), Found),
    maplist(random_member, Options, [[ff, ffc, min, max], [up, down], [step, enum, bisect]]),
    findall(Vs, ( maplist(call, Goals), labeling(Options, Vs) ), Others),
    findall(Vs, ( maplist(call, Cs), maplist(member, Vs, Sets) ), Unified),
    (   Found == Expected, Unified == Expected, msort(Others, Expected) -> true
    ;   print(Seed-Shuffled-Expected-Found-Unified), nl
    ),
    Expected \== [].

random_values(_, Values) :-
    random_between(-4, 1, Low), High is Low + random(7),
    findall(V, ( between(Low, High, V), ( V =:= High -> true ; random(5) > 0 ) ), Values).

domain_goal(V, [First|Rest], V in Domain) :- foldl([X, D, D \/ X]>>true, Rest, First, Domain).

operand(Vs, X) :- ( random(4) > 0 -> random_member(X, Vs) ; random_between(-3, 4, X) ).
operands(Vs, Count, Xs) :- length(Xs, Count), maplist(operand(Vs), Xs).

expression(Vs, Depth, E) :-
    Less is Depth - 1,
    (   ( Depth =:= 0 ; random(4) =:= 0 ) -> operand(Vs, E)
    ;   random_member(Name/Arity, [(+)/2, (+)/2, (-)/2, (-)/2, (*)/2, (*)/2, (//)/2, (div)/2, (mod)/2, (rem)/2, min/2, max/2, (^)/2, abs/1, (-)/1, (/\)/2, large/1]),
        length(Args, Arity), maplist(expression(Vs, Less), Args),
        (   Name == (^) -> Args = [A, _], operand(Vs, B), E = A ^ B
        ;   Name == large -> Args = [A], E = A * 10000000000000000000 // 9999999999999999999
        ;   E =.. [Name|Args]
        )
    ).

relation(Name) :- random_member(Name, [#=, #=, #\=, #<, #>, #=<, #>=]).

formula(Vs, Depth, F) :-
    Less is Depth - 1,
    (   ( Depth =:= 0 ; random(2) =:= 0 )
    ->  (   random(8) =:= 0 -> operand(Vs, X), F = (X in -2..0 \/ 2..sup)
        ;   relation(Name), expression(Vs, 2, A), expression(Vs, 1, B), F =.. [Name, A, B]
        )
    ;   random(6) =:= 0 -> formula(Vs, Less, A), F = (#\ A)
    ;   random_member(Name, [#/\, #\/, #\, #==>, #<==, #<==>]),
        formula(Vs, Less, A), formula(Vs, Less, B), F =.. [Name, A, B]
    ).

constraint(Vs, C) :- random_between(1, 26, Kind), ( global(Kind, Vs, C) -> true ; formula(Vs, 2, C) ).

global(1, Vs, all_different(Xs)) :- operands(Vs, 3, Xs).
global(2, Vs, all_distinct([X|Vs])) :- random_between(-2, 2, X).
global(3, Vs, element(I, Xs, V)) :- operands(Vs, 5, [I, V|Xs]).
global(4, Vs, tuples_in([Xs], Rows)) :- operands(Vs, 2, Xs), findall([A, B], ( between(-3, 3, A), between(-3, 3, B), random(3) =:= 0 ), Rows).
global(5, Vs, lex_chain([[A, B], [C, D]])) :- operands(Vs, 4, [A, B, C, D]).
global(6, Vs, global_cardinality(Xs, [0-A, 1-B, 2-C])) :- operands(Vs, 2, Xs), random_permutation(Vs, [A, B, C]).
global(7, Vs, circuit(Xs)) :- random_between(1, 4, X), random_permutation([X|Vs], Xs).
global(8, Vs, scalar_product([2, -1, 3], Xs, R, V)) :- operands(Vs, 4, [V|Xs]), relation(R).
global(9, Vs, zcompare(O, A, B)) :- operands(Vs, 2, [A, B]), random_member(O, [<, =, >]).
global(10, Vs, A = B) :- random_member(A, Vs), random_member(B, Vs).
global(11, Vs, schedule(Tasks, Limit)) :- maplist([S, S-D-H]>>( random_between(1, 3, D), random_between(0, 2, H) ), Vs, Tasks), random_between(1, 3, Limit).
global(12, Vs, F #<==> B) :- formula(Vs, 1, F), random_between(0, 1, B).

schedule(Tasks, Limit) :- maplist([S-D-H, task(S, D, _, H, _)]>>(S in -9..9), Tasks, All), cumulative(All, [limit(Limit)]).

holds(1).
holds(A = B) :- A == B.
holds(X in _) :- X >= -2, X =\= 1.
holds(#\ A) :- \+ holds(A).
holds(A #/\ B) :- holds(A), holds(B).
holds(A #\/ B) :- ( holds(A) -> true ; holds(B) ).
holds(A #\ B) :- \+ holds(A #<==> B).
holds(A #==> B) :- holds(#\ A #\/ B).
holds(A #<== B) :- holds(B #==> A).
holds(A #<==> B) :- ( holds(A) -> holds(B) ; \+ holds(B) ).
holds(C) :- C =.. [Name, A, B], memberchk(Name-Test, [(#=)-(=:=), (#\=)-(=\=), (#<)-(<), (#>)-(>), (#=<)-(=<), (#>=)-(>=)]), value(A, X), value(B, Y), call(Test, X, Y).
holds(all_different(Xs)) :- sort(Xs, Set), same_length(Xs, Set).
holds(all_distinct(Xs)) :- holds(all_different(Xs)).
holds(element(I, Xs, V)) :- I > 0, nth1(I, Xs, V).
holds(tuples_in([Xs], Rows)) :- memberchk(Xs, Rows).
holds(lex_chain([Xs, Ys])) :- Xs @=< Ys.
holds(global_cardinality(Xs, Pairs)) :- subset(Xs, [0, 1, 2]), forall(member(K-N, Pairs), aggregate_all(count, member(K, Xs), N)).
holds(circuit(Xs)) :- msort(Xs, [1, 2, 3, 4]), Xs = [A|_], nth1(A, Xs, B), nth1(B, Xs, C), A > 1, B > 1, C > 1.
holds(scalar_product(_, [A, B, C], R, V)) :- Goal =.. [R, 2 * A - B + 3 * C, V], holds(Goal).
holds(zcompare(O, A, B)) :- compare(O, A, B).
holds(schedule(Tasks, Limit)) :- forall(between(-5, 12, T), ( aggregate_all(sum(H), ( member(S-D-H, Tasks), S =< T, T < S + D ), Sum), Sum =< Limit )).

value(E, E) :- integer(E), !.
value(E, V) :- E =.. [Name|Args], maplist(value, Args, Vs), Step =.. [Name|Vs], catch(V is Step, _, fail), integer(V).
