% Old cells that come to hold new ones, while the collector runs.

churn(0) :- !.
churn(N) :- numlist(1, 200, Xs), sum_list(Xs, _), M is N - 1, churn(M).

fill(0, _) :- !.
fill(N, Table) :- churn(20), length(Xs, N), maplist(=(N), Xs), arg(N, Table, Xs), M is N - 1, fill(M, Table).

update(0, _) :- !.
update(N, Box) :- arg(1, Box, Old), setarg(1, Box, [f(N)|Old]), churn(20), M is N - 1, update(M, Box).

keep(Box, N) :- arg(1, Box, Old), nb_setarg(1, Box, [g(N)|Old]), churn(20).

% Bindings of old variables.
t(Table) :- functor(Table, table, 6), churn(500), fill(6, Table), churn(500).
% Backtracking past a collection undoes them.
t(Table) :- functor(Table, table, 3), churn(500), ( fill(3, Table), churn(500), fail ; churn(500) ).
t(Box) :- Box = box([]), churn(500), update(5, Box), ( update(3, Box), churn(500), fail ; churn(500) ).
t(Box) :- Box = box([]), churn(500), ( between(1, 5, N), keep(Box, N), fail ; churn(500) ).
t(A-B) :-
    b_setval(level, outer(1)), churn(500),
    findall(V, ( member(X, [p, q]), b_setval(level, inner([X])), churn(500), b_getval(level, V) ), A),
    b_getval(level, B).
t(Seen) :-
    nb_setval(seen, []),
    forall(between(1, 4, N), ( churn(200), nb_getval(seen, Old), nb_setval(seen, [s(N)|Old]) )),
    nb_getval(seen, Seen).
t(Ball-X) :- catch(( churn(500), X = bound(Y), numlist(1, 3, Y), churn(500), throw(Y) ), Ball, churn(500)).
t(X-Y) :- freeze(X, ( churn(300), Y = woken(X) )), churn(500), numlist(1, 3, X), churn(500).
% Variables keep their order.
t(Order) :- T = f(A, B), compare(Before, A, B), churn(1000), T = f(C, D), compare(Before, C, D), Order = kept.
% Atoms that are dropped make room for others.
t(Kept) :-
    findall(A, ( between(1, 40000, N), atom_concat(name, N, A), N mod 10000 =:= 0 ), Kept),
    atom_concat(name, 20000, Again), memberchk(Again, Kept).
