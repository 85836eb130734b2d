% Cut, if-then-else, negation, meta-calls, exceptions and all-solutions predicates.

a(1). a(2). a(3).
age(ann, 7). age(bob, 5). age(cy, 7). age(di, 11).
likes(ann, _). likes(bob, tea). likes(cy, _).

first(X) :- a(X), !.
first(none).
inner(X) :- ( a(X), X > 1, ! ; X = none ).
inner(last).
in_then(X, Y) :- a(X), ( X > 1 -> a(Y), ! ; Y = small ).
in_then(last, last).
in_condition(X) :- ( a(X), !, X > 1 -> true ; X = none ).
in_condition(last).
in_negation(X) :- a(X), \+ ( a(Y), !, Y < X ).
opaque(X) :- call((a(X), !)).
opaque(last).
variable_cut(X) :- G = !, a(X), G.
bound_cut(X) :- G = !, call((a(X), G)).
soft(L, X) :- ( member(X, L) *-> true ; X = none ).
soft_cut(X, Y) :- ( a(X) *-> a(Y), ! ; fail ).
soft_cut(last, last).
no_else(X) :- a(X), ( X > 1 -> true ).
chain(X, Y) :- a(X), ( X = 1 -> Y = one ; X = 2 ; Y = other ), true.
nested(X, Y) :- ( a(X) ; X = 4 ), ( X mod 2 =:= 0 -> ( X > 2 -> Y = big ; Y = even ) ; Y = odd ), Y \== even.
undone(X, Y) :- ( X = 1, Y = 2, fail ; true ).
twice(G, X, Z) :- call(G, X, Y), call(G, Y, Z).
add(N, X, Y) :- Y is X + N.
deep(0) :- throw(bottom).
deep(N) :- M is N - 1, deep(M), a(_).
inactive(R) :- catch(( catch(a(X), _, R = inner), X > 1, throw(late) ), late, R = outer).
reentered(X) :- catch(( a(X), ( X =:= 2 -> throw(two) ; true ) ), two, X = caught).
logged(Goal, Outcome-Log) :- with_output_to(string(Log), catch(all(Goal, Outcome), Outcome, true)).

greeting --> [hello], name, ( "!" -> [] ; [] ).
name --> [world] | [prolog].
digits([D|Ds]) --> [D], { integer(D) }, !, digits(Ds).
digits([]) --> [].
peek(X), [X] --> [X].

:- dynamic fact/1, counter/1, rule/2, edge/2.
fact(1). fact(2).
counter(0).
rule(X, Y) :- a(X), X > 1, !, Y = X.
bump :- retract(counter(N)), M is N + 1, assertz(counter(M)).
prove(true) :- !.
prove((A, B)) :- !, prove(A), prove(B).
prove(G) :- clause(G, B), prove(B).
pair(X, Y) :- a(X), age(Y, 5).

% The program's own definition wins, but not inside the library.
append(_, _, mine).

t(X) :- first(X).
t(X) :- inner(X).
t(X-Y) :- in_then(X, Y).
t(X) :- in_condition(X).
t(X) :- in_negation(X).
t(X) :- opaque(X).
t(X) :- variable_cut(X).
t(X) :- bound_cut(X).
t(X) :- soft([a,b], X) ; soft([], X).
t(X-Y) :- soft_cut(X, Y).
t(X) :- no_else(X).
t(X-Y) :- chain(X, Y).
t(X-Y) :- nested(X, Y).
t(X-Y) :- undone(X, Y).
t(Z) :- twice(add(3), 1, Z).
t(X) :- call(;, X = 1, X = 2).
t(R) :- member(G, [_, 1, (fail, 1), (a(_) ; _), nowhere(1), (a(_) *-> fail ; true), \+ a(4)]), all(call(G), R).
t(B) :- catch(deep(1000), B, true).
t(R) :- inactive(R).
t(X) :- reentered(X).
t(X-B) :- catch(( X = 1, throw(f(X, _)) ), B, true).
t(B) :- catch(catch(throw(a), b, B = wrong), B, true).
t(L) :- findall(X-Y, ( a(X), findall(Z, ( a(Z), Z < X ), Y) ), L).
t(L) :- findall(X, ( a(X), catch(findall(_, throw(x), _), x, true) ), L, [end]).
t(A-L) :- bagof(N, age(N, A), L).
t(L) :- setof(A-N, age(N, A), L).
t(L) :- setof(A, N^age(N, A), L).
t(W-L) :- bagof(N, likes(N, W), L).
t(R) :- all(bagof(X, fail, X), R).
t(R) :- member(O, [count, sum(A), max(A), min(A), bag(N), set(A), max(A, N), min(A, N)]), aggregate_all(O, age(N, A), R).
t(R) :- all(aggregate_all(max(_), fail, _), R).
t(R) :- all(forall(a(X), X > 1), R) ; all(ignore(fail), R) ; all(once(a(_)), R).
t(R) :- all(between(1, 3, _), R) ; some(2, between(5, inf, _), R) ; all(between(1, a, _), R).
t(R) :- member(G, [true, fail, throw(x), a(_)]), logged(setup_call_cleanup(write(in), G, write(out)), R).
t(R) :- all(phrase(greeting, [hello,_]), R).
t(Ds-Rest) :- phrase(digits(Ds), [1,2,x], Rest).
t(X-Rest) :- phrase(( peek(X), [_] ), [a,b], Rest).
t(L) :- findall(X, ( fact(X), Y is X + 2, assertz(fact(Y)) ), L).
t(L) :- findall(X, ( fact(X), retractall(fact(3)) ), L).
t(L) :- asserta(fact(0)), findall(X, retract(fact(X)), L), \+ fact(_).
t(N) :- forall(between(1, 500, _), bump), counter(N).
t(X-Y) :- rule(X, Y).
t(B) :- clause(rule(_, _), B).
t(X) :- assertz((gone(Y) :- retract((gone(_) :- _)), a(Y))), gone(X).
t(L) :- forall(between(1, 60, I), ( J is I mod 7, assertz(edge(I, J)) )), assertz(edge(_, 3)), retract(edge(10, _)), findall(I, edge(I, 3), L).
t(J) :- edge(17, J).
t(R) :- member(G, [assertz(a(4)), assertz(_), assertz((x :- 1)), assertz(atom(_)), retract(none(_))]), all(G, R).
t(X-Y) :- prove(pair(X, Y)).
t(X) :- append([a], [b], X) ; union([a], [b], X).
t(V) :- nb_setval(v, f(1)), ( nb_setval(v, g([2.5])), fail ; nb_getval(v, V) ).
t(V) :- b_setval(w, 1), ( b_setval(w, 2), b_getval(w, V) ; b_getval(w, V) ).
t(T) :- T = f(a), ( setarg(1, T, g(_)) ; true ).
t(S) :- between(1, 2, _), S = n(0), forall(a(X), ( arg(1, S, N), nb_setarg(1, S, s(X, N)) )).
t(same) :- X = f(X, X), Y = f(Y, f(Y, Y)), X = Y, X == Y, copy_term(X, Z), Z == X, ground(X).
t(R) :- X = [a|X], ( is_list(X) -> R = yes ; R = no ).
