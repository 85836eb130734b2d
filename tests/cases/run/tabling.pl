% Tabling. The order of a table's answers is open, so they are sorted.

:- table path/2, right/2, double/2, fib/2, even/1, odd/1, expr//1, nothing/1, general/2.
:- table shortest(_, _, min), longest(_, max), route(_, _, lattice(shorter/3)).
:- table earliest(_, first), latest(_, last), both(_, min, max), total(_, sum).
:- table win/1, reach/1, apart/1, fragile/1, careful/1, chosen/1, counted/1, changing/1, boxed/1.

edge(a, b). edge(b, c). edge(c, a). edge(c, d).
node(X) :- member(X, [a, b, c, d, e]).

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).

right(X, Y) :- edge(X, Z), ( Y = Z ; right(Z, Y) ).

double(X, Y) :- double(X, Z), double(Z, Y).
double(X, Y) :- edge(X, Y).

fib(N, F) :- N < 2, !, F = N.
fib(N, F) :- A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.

even(0).
even(N) :- odd(M), M < 9, N is M + 1.
odd(N) :- even(M), N is M + 1.

expr(A - B) --> expr(A), "-", digit(B).
expr(A) --> digit(A).
digit(D) --> [C], { C >= 0'0, C =< 0'9, D is C - 0'0 }.

nothing(X) :- nothing(X).

general(X, f(X, _)).
general(X, Y) :- general(Y, X).

boxed(X) :- member(X, [1.5, "text", 1.5, 123456789012345678901234567890, f("text"), "text"]).

road(a, b, 4). road(a, c, 1). road(c, b, 1). road(b, a, 1). road(b, d, 7).

shortest(X, Y, D) :- road(X, Y, D).
shortest(X, Y, D) :- shortest(X, Z, A), road(Z, Y, B), D is A + B.

longest(X, D) :- road(X, _, D).
earliest(X, D) :- road(X, _, D).
latest(X, D) :- road(X, _, D).
both(X, D, D) :- road(X, _, D).
total(X, D) :- road(X, _, D).

route(X, Y, [X, Y]) :- edge(X, Y).
route(X, Y, Route) :- route(X, Z, Start), edge(Z, Y), append(Start, [Y], Route).
shorter(A, B, C) :- length(A, M), length(B, N), ( M =< N -> C = A ; C = B ).

win(N) :- member(Take, [1, 2]), M is N - Take, M >= 0, tnot(win(M)).

reach(a).
reach(Y) :- reach(X), edge(X, Y).
apart(X) :- node(X), tnot(reach(X)).

:- dynamic broken/0, fact/1.
fragile(0).
fragile(N) :- fragile(M), M < 5, ( M =:= 3, broken -> throw(broken) ; N is M + 1 ).

careful(0).
careful(N) :- catch(( careful(M), M < 3, throw(next(M)) ), next(K), N is K + 1).

chosen(0).
chosen(N) :- chosen(M), M < 4, ( member(D, [1, 2]), D > 0 -> N is M + D ; N = none ).

counted(N) :- flag(runs, N, N + 1).

changing(X) :- fact(X).

all(Template, Goal, Sorted) :- findall(Template, Goal, List), msort(List, Sorted).

t(L) :- all(X-Y, path(X, Y), L).
t(L) :- all(Y, path(d, Y), L).
t(L) :- all(X, path(X, X), L).
t(L) :- all(Y, right(b, Y), L).
t(L) :- all(X-Y, double(X, Y), L).
t(F) :- fib(200, F).
t(L) :- all(N, odd(N), L).
t(T) :- phrase(expr(T), `1-2-3`).
t(L) :- all(X, nothing(X), L).
t(N) :- aggregate_all(count, general(_, _), N).
t(L) :- all(X, boxed(X), L).
t(L) :- all(Y-D, shortest(a, Y, D), L).
t(L) :- all(X-Y-D, shortest(X, Y, D), L).
t(L) :- member(P, [longest, earliest, latest, total]), all(X-D, call(P, X, D), L).
t(L) :- all(X-A-B, both(X, A, B), L).
t(R) :- route(a, d, R).
t(L) :- all(N, ( between(0, 9, N), win(N) ), L).
t(L) :- all(X, apart(X), L).
t(B-L) :- assertz(broken), catch(fragile(_), B, true), retract(broken), all(N, fragile(N), L).
t(L) :- all(N, careful(N), L).
t(L) :- all(N, chosen(N), L).
t(A-B-C) :- counted(A), counted(B), abolish_all_tables, counted(C).
t(A-B) :- assertz(fact(1)), all(X, changing(X), A), assertz(fact(2)), abolish_all_tables, all(X, changing(X), B).
t(L) :- all(Y, ( path(a, Y), abolish_all_tables, fib(10, _) ), L).
