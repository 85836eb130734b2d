% Loops that make garbage, and recursions that go deep.

% In the function tier.
churn(0, Last, Last) :- !.
churn(N, _, Last) :- M is N - 1, churn(M, f(N, [N]), Last).

% In the general tier, since it binds variables that it has made.
weave(0) :- !.
weave(N) :- T = f(N, _), fill(T), M is N - 1, weave(M).

fill(f(N, [N|_])).

% With an effect and a choice point that is cut.
count(N) :- nb_setval(left, N), count_down.

count_down :-
    nb_getval(left, N),
    (   N =:= 0 -> true
    ;   member(M, [N - 1, 0]), !, Left is M, nb_setval(left, Left), count_down
    ).

depth(0, 0) :- !.
depth(N, D) :- M is N - 1, depth(M, E), D is E + 1.

open_depth(0, _) :- !.
open_depth(N, [X|Xs]) :- M is N - 1, open_depth(M, Xs), X = N.

nest(0, z) :- !.
nest(N, f(T, N)) :- M is N - 1, nest(M, T).

runaway(N, R) :- M is N + 1, runaway(M, S), R is S + 1.

grow(L) :- grow([x|L]).

choices(N) :- M is N + 1, choices(M).
choices(_).

% Each round replaces the value that backtracking would otherwise have to put back.
update(0) :- !.
update(N) :- b_setval(last, f(N, [N])), M is N - 1, update(M).

% A function that makes atoms and drops them.
names(0, Sum, Sum) :- !.
names(N, Before, Sum) :-
    atom_concat(name, N, Atom), atom_length(Atom, Length), After is Before + Length,
    M is N - 1, names(M, After, Sum).
