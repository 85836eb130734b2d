% Small programs that a naive translation gets wrong.
%?- unused(X)
%?- sum(X)
%?- sum(X), X = 2+1
%?- name(X)
%?- numbers(A, B, C, D, E)
%?- wrapped(f(a), R)
%?- wrapped(g, R)
%?- p(X), p(Y, Z), in(W), f(U, V)
%?- r(L)
%?- mixed(X), pair(Y), z, empty

edge(a, b).
edge(b, c).
unused(yes) :- edge(c, _).

sum(X) :- X = 1+2.

two(s(s(o))).
name(X) :- X = two.

numbers(A, B, C, D, E) :- A is 2**3, B is 4/2, C is 7/2, D is -7//2, E is -7 mod 2.

wrapped(X, R) :- ( X = f(_) -> R = yes ; R = no ).

p(a).
p(a, b).
in(of).
f(s(a), s(a, b)).
r(L) :- l(L, L).
l(X, X).

mixed([a, [a], 1]).
pair(a-b).
e(_, _).
z :- e(X, X), l(_, _).
empty :- Xs = [], l(Xs, Xs).
