% library(clpfd).

:- use_module(library(clpfd)).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

triangle(0, 0).
triangle(N, T) :- N #> 0, N #= M + 1, triangle(M, S), T #= S + N.

ratio(A, B, Q) :- Q #= A // B.
power(A, B, P) :- P #= A ^ B.

puzzle([S, E, N, D] + [M, O, R, E] = [M, O, N, E, Y], Vs) :-
    Vs = [S, E, N, D, M, O, R, Y], Vs ins 0..9, all_different(Vs), M #\= 0, S #\= 0,
    S*1000 + E*100 + N*10 + D + M*1000 + O*100 + R*10 + E #= M*10000 + O*1000 + N*100 + E*10 + Y.

queens(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs).
safe([]).
safe([Q|Qs]) :- foldl(no_attack(Q), Qs, 1, _), safe(Qs).
no_attack(Q, R, D, E) :- Q #\= R, abs(Q - R) #\= D, E #= D + 1.

domains(Goal, Vs, Ds) :- Goal, maplist(fd_dom, Vs, Ds).
all(Options, Vs, Goal, All) :- findall(Vs, ( Goal, labeling(Options, Vs) ), All).
goals(Goal, Vs, Copy-Goals) :- Goal, copy_term(Vs, Copy, Goals).
error(Goal, Error) :- catch(( Goal, Error = none ), error(Error, _), true).

t(F) :- factorial(25, F).
t(N) :- factorial(N, 120).
t(N) :- factorial(N, 1).
t(none) :- \+ factorial(_, 3).
t(T) :- triangle(100, T).
t(N) :- once(triangle(N, 55)).
t(Qs) :- findall(Q, ( member(B, [0, 2, -2, 1 + 1]), ratio(7, B, Q) ), Qs).
t(Ps) :- findall(P, ( member(A, [-1, 1, 2]), member(B, [-1, 0, 70]), power(A, B, P) ), Ps).
t(E) :- error(ratio(7.0, 2, _), E).
t(P) :- puzzle(P, Vs), label(Vs).
t(Ds) :- domains(puzzle(_, Vs), Vs, Ds).
t(All) :- all([], Qs, queens(6, Qs), All).
t(Qs) :- queens(12, Qs), once(labeling([ff], Qs)).
t(All) :-
    member(S, [leftmost, ff, ffc, min, max]), member(O, [up, down]), member(B, [step, enum, bisect]),
    all([S, O, B], [X, Y], ( X in -2..0 \/ 3, Y in -1..1 ), All).
t(All) :- all([max(X + Y), min(X)], [X, Y], ( [X, Y] ins 0..2, X #\= Y ), All).
t(X) :- X in 1..9, once(labeling([min(abs(X - 6))], [X])).
t(X) :- X + 3 #= 10 ^ 30.
t(X) :- X * X #= 10 ^ 40, X #> 0.
t(X) :- 2 ^ X #= 1024.
t(Ds) :- domains(( X #> 2 ^ 70, X #< 2 ^ 70 + 4, X #\= 2 ^ 70 + 2 ), [X], Ds).
t(Ds) :- member(G, [X #> 3, X #\= 3, X * X #= 16, abs(X) #= 3, X // 2 #= 3, X #= 1 #\/ X #= 3, #\ X in 1..2]), domains(G, [X], Ds).
t(Ds) :- domains(( X #= Y + 2, Y in 1 \/ 5 ), [X], Ds).
t(Ds) :- domains(( X mod 3 #= 1, X in 0..11 ), [X], Ds).
t(Ds) :- domains(( X * Y #= 12, [X, Y] ins 1..20 ), [X, Y], Ds).
t(Ds) :- domains(( X in 1..5, Y in 3..9, X = Y ), [X], Ds).
t(Ds) :- domains(( [X, Y] ins 1..2, Z in 1..4, all_distinct([X, Y, Z]) ), [Z], Ds).
t(Ds) :- domains(element(I, [10, 20, 10], V), [I, V], Ds).
t(Ds) :- domains(( tuples_in([[X, Y]], [[1, 2], [2, 3], [4, 7]]), X #> 1 ), [X, Y], Ds).
t(B) :- X in 1..3, X #< 5 #<==> B.
t(B) :- X // 0 #= X #<==> B.
t(ends) :- X #> abs(X) -> true ; true.
t(none) :- \+ ( X #\= Y, X = Y ).
t(none) :- \+ ( [X, Y] ins 0..20000, X #> Y, Y #> X ).
t(O) :- member(A, [1, 2, 3]), zcompare(O, A, 2).
t(O) :- X in 1..3, zcompare(O, X, 7).
t(Ds) :- domains(( zcompare(O, X, 7), O = (<) ), [X], Ds).
t(All) :- length(Vs, 4), all([], Vs, circuit(Vs), All).
t(All) :- all([], Vs, ( Vs = [_, _, _], global_cardinality(Vs, [1-2, 3-_]) ), All).
t(C) :- Vs = [_, _], global_cardinality(Vs, [1-1, 2-1], [cost(C, [[1, 5], [7, 2]])]), label(Vs).
t(All) :- all([], [A, B, C], ( [A, B, C] ins 0..3, cumulative([task(A, 3, _, 1, _), task(B, 2, _, 1, _), task(C, 2, _, 2, _)], [limit(2)]) ), All).
t(All) :- all([], [A, B], ( [A, B] ins 0..3, serialized([A, B], [2, 3]) ), All).
t(All) :- all([], [A, B], ( [A, B] ins 0..2, disjoint2([r(A, 2, B, 2), r(0, 1, 0, 2)]) ), All).
t(All) :- all([], Vs, ( Vs = [_, _, _], automaton(Vs, [source(a), sink(c)], [arc(a, 0, a), arc(a, 1, b), arc(b, 1, c), arc(c, 0, c)]) ), All).
t(N) :- automaton([1, 0, 1], _, [1, 0, 1], [source(s), sink(s)], [arc(s, 0, s), arc(s, 1, s, [C + 1])], [C], [0], [N]).
t(All) :- all([], Vs, ( Vs = [_, _, _], Vs ins 1..4, chain(Vs, #<), sum(Vs, #>, 6), scalar_product([1, -1, 1], Vs, #\=, 3) ), All).
t(T) :- transpose([[1, 2, 3], [4, 5, 6]], T).
t(S-L-H) :- X in 1..3 \/ 7, fd_size(X, S), fd_inf(X, L), fd_sup(X, H), fd_var(X).
t(R) :- list_to_fdset([3, 1, 2, 9], S), fdset_complement(S, C), fdset_to_range(C, R).
t(Y) :- X in 1..2, freeze(X, Y = X), X #> 1.
t(X) :- X in 1..3, dif(X, 2), label([X]).
t(All) :- findall(X-Y, ( [X, Y] ins 1..3, X #< Y ), [A-B]), all([], [A, B], true, All).
t(G) :- member(C, [X #> 3, X #= Y + 2, X + Y #= 10, X #< Y, X #=< Y, X #\= Y, all_different([X, Y])]), goals(C, X, G).
t(E) :- member(G, [label([_]), label([a]), _ #= a, _ in a, a in 1..2, ( X in 1..3, X = a ), labeling([soon], []), labeling([ff, ffc], []), a #<==> _, sum([], foo, 0), all_different(_)]), error(G, E).
t(D) :- X in 0..50, foreach(between(1, 40, N), X #\= N), fd_dom(X, D).
t(D) :- Y in 0..5, maplist([A]>>(A #> Y), [X]), fd_dom(X, D).
t(Bit) :- Bit is getbit(5, 2).
