% Attributed variables, dif/2, freeze/2 and when/2.

colour:attr_unify_hook(Allowed, Other) :-
    (   get_attr(Other, colour, Theirs)
    ->  intersection(Allowed, Theirs, Both),
        ( Both = [Only] -> Other = Only ; Both \== [], put_attr(Other, colour, Both) )
    ;   var(Other) -> put_attr(Other, colour, Allowed)
    ;   memberchk(Other, Allowed)
    ).
colour:attribute_goals(X, [colours(X, Allowed)|Rest], Rest) :- get_attr(X, colour, Allowed).

first(a, one) :- !.
first(_, other).

guarded(X, Y, R) :- X = 1, Y == 2, !, R = woken.
guarded(_, _, asleep).

sign(N, S) :- N > 0, !, S = positive.
sign(_, none).

last_of([X], X) :- !.
last_of([_|Xs], X) :- last_of(Xs, X).
last_of([], none).

size([], 0).
size([_|Xs], N) :- size(Xs, M), N is M + 1.

produce(N, N, []) :- !.
produce(I, N, [I|Is]) :- J is I + 1, produce(J, N, Is).

consume(Stream, Sum, Total) :-
    freeze(Stream, ( Stream = [X|Xs] -> Next is Sum + X, consume(Xs, Next, Total) ; Total = Sum )).

:- dynamic seen/1, rule/2.
log(Goal, Seen) :- retractall(seen(_)), ( Goal -> true ; true ), findall(X, seen(X), Seen).

goals(Term, Copy-Goals) :- copy_term(Term, Copy, Goals).
error(Goal, Error) :- catch(( Goal, Error = none ), error(Error, _), true).

t(X) :- dif(X, b), member(X, [a, b, c]).
t(X-Y) :- dif(f(X, Y), f(1, 2)), member(X, [1, 2]), member(Y, [1, 2]).
t(R) :- dif(X, Y), X = Z, ( Y = Z -> R = unified ; R = apart ).
t(R) :- dif(f(A, B), f(B, C)), A = C, ( A = B -> R = unified ; R = apart ).
t(R) :- X = f(X), dif(X, Y), ( Y = f(Y) -> R = unified ; R = apart ).
t(R) :- dif(X, a), first(X, R), X = z.
t(R) :- freeze(X, Y = 2), guarded(X, Y, R).
t(R) :- freeze(X, fail), guarded(X, 2, R).
t(S) :- dif(S, none), sign(1, S).
t(X) :- dif(X, 2), last_of([1, 2], X).
t(N-M) :- freeze(N, M is 2 * N), size([a, b], N).
t(X-Y) :- freeze(X, member(Y, [1, 2, 3])), X = go, Y > 1.
t(Y) :- freeze(X, member(Y, [1, 2, 3])), first(X, _).
t(R) :- freeze(X, fail), ( X \= 1 -> R = differs ; R = same ).
t(R) :- freeze(X, true), ( X \= 1 -> R = differs ; R = same ).
t(R) :- freeze(X, throw(ball)), catch(( X \= 1, R = none ; R = failed ), R, true).
t(R) :- freeze(X, throw(ball)), catch(X = 1, R, true).
t(X) :- freeze(X, X mod 2 =:= 0), between(1, 5, X).
t(Y) :- freeze(X, Y = X), X is 1 + 2.
t(Y) :- freeze(X, Y = X), atom_length(abc, X), nonvar(Y).
t(Y) :- freeze(X, Y = X), arg(1, f(a), X), nonvar(Y).
t(Y) :- freeze(X, Y = made), functor(X, f, 0), nonvar(Y).
t(Y) :- freeze(X, Y = X), catch(throw(up), X, true).
t(X) :- assertz(rule(1, a)), assertz(rule(2, b)), dif(X, 1), retract(rule(X, _)).
t(Seen) :- log(( freeze(X, assertz(seen(x))), freeze(Y, assertz(seen(y))), f(Y, X) = f(1, 2) ), Seen).
t(Seen) :- log(( freeze(X, assertz(seen(x))), f(X, a) = f(1, b) ), Seen).
t(Seen) :- log(( freeze(X, assertz(seen(1))), freeze(X, assertz(seen(2))), X = 1, assertz(seen(3)) ), Seen).
t(Total) :- consume(Stream, 0, Total), produce(0, 3000, Stream).
t(Z) :- when(ground(X + Y), Z is X + Y), X = 1, var(Z), Y = 2.
t(Z) :- when(( nonvar(_) ; nonvar(Y) ), Z = once), Y = 1.
t(Z) :- when(( nonvar(X), nonvar(Y) ), Z = both), Y = 1, var(Z), X = 1.
t(Z) :- when(?=(X, Y), Z = decided), X = f(A), Y = f(B), var(Z), A = B.
t(E) :- error(when(soon, true), E) ; error(when(_, true), E) ; error(put_attr(a, b, c), E).
t(X) :- put_attr(X, colour, [red, green]), put_attr(Y, colour, [green, blue]), X = Y.
t(X) :- put_attr(X, colour, [red, green]), member(X, [blue, green]).
t(G) :- put_attr(X, colour, [red]), goals(X, G).
t(G) :- put_attr(X, plain, 1), goals(X, G).
t(G) :- dif(X, a), goals(X, G).
t(G) :- dif(f(X, Y), f(1, 2)), X = 1, goals(Y, G).
t(G) :- dif(X, Y), X = 1, Y = 2, goals(X, G).
t(G) :- freeze(X, true), goals(X, G).
t(G) :- when(ground(X), true), goals(X, G).
t(G) :- freeze(X, fail), frozen(X, Goal), copy_term_nat(Goal, G).
t(G) :- frozen(_, G).
t(A) :- put_attr(X, a, 1), put_attr(X, b, 2), put_attr(X, a, 3), get_attrs(X, A).
t(R) :- put_attr(X, a, 1), del_attr(X, a), ( attvar(X) -> R = yes ; X = 1, R = no ).
t(V) :- put_attr(X, a, 1), ( put_attr(X, a, 2), fail ; get_attr(X, a, V) ).
t(Y) :- dif(X, a), copy_term(X, Y), member(Y, [a, b]).
t(Y) :- findall(X, dif(X, a), [Y]), member(Y, [a, b]).
t(Y) :- dif(X, a), copy_term_nat(X, Y), member(Y, [a, b]).
t(Y) :- dif(X, a), assertz(rule(free, X)), rule(free, Y), Y = a.
t(N) :- call_residue_vars(( freeze(_, fail), freeze(X, true), X = 1 ), Vars), length(Vars, N).
t(N) :- put_attr(X, a, Y), put_attr(Y, b, 1), term_attvars(f(X), Vars), length(Vars, N).
t(U) :- unifiable(f(X, Y, Z), f(1, g(X), Z), U), Y = y.
