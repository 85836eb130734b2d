% Goals that native code copies into their callers, or tests in line.

:- discontiguous t/1.

el(X, [X|_]).
el(X, [_|Xs]) :- el(X, Xs).

colour(red, 1).
colour(green, 2).
colour(blue, 3).

warm(C) :- colour(C, N), N < 3.

above(L, M, X) :- el(k(X), L), X > M.
first_above(L, M, X) :- el(k(X), L), X > M, !.
first_above(_, _, none).
pairs(L, X-Y) :- el(X, L), el(Y, L), X @< Y.
soft(L, R) :- ( el(X, L), X > 1 *-> R = X ; R = none ).
absent(L, X) :- \+ ( el(Y, L), Y == X ).
squares(Low, High, S) :- between(Low, High, N), S is N * N.
is_within(N) :- between(1, 3, N), N \== 2.
root(S, N) :- between(1, inf, N), N * N >= S, !.
hues(C-D) :- warm(C), colour(D, _), C \== D.
guarded(L, R) :- catch(( el(X, L), X > 1, R = X ), error(type_error(_, _), _), R = caught).
escapes(R) :- catch(el(X, [1, 2]), _, R = wrong), X > 1, throw(out(X)).
shared(X, L) :- el(f(X, X), L), nonvar(X).
cut_in_branch(L, X) :- el(X, L), ( X > 1, ! ; true ).

t(R) :- all(above([k(1), j(5), k(3), k(4)], 2, _), R).
t(R) :- all(above([k(1), k(a)], 0, _), R).
t(R) :- some(2, ( above([k(3)|_], 2, 7) ), R).
t(R) :- all(first_above([k(1), k(3), k(4)], 2, _), R).
t(R) :- all(first_above([k(1)], 2, _), R).
t(R) :- all(pairs([b, a, c], _), R).
t(R) :- all(( el(L, [[1, 2, 3], [0]]), soft(L, _) ), R).
t(R) :- all(( el(X, [a, z]), absent([a, b], X) ), R).
t(R) :- el(Low-High, [1-3, 3-1, a-2, 1-b, _-2, 1-_, 1.0-2]), all(squares(Low, High, _), R).
t(R) :- all(squares(1152921504606846974, 1152921504606846977, _), R).
t(R) :- el(N, [_, 0, 1, 2, 3, 4, a]), all(is_within(N), R).
t(R) :- all(root(50, _), R).
t(R) :- all(hues(_), R).
t(R) :- all(guarded([1, 2, a, 3], _), R).
t(R) :- catch(escapes(R), out(X), R = outside(X)).
t(R) :- all(shared(_, [f(1, 2), f(_, 3), f(A, A), g]), R).
t(R) :- all(cut_in_branch([1, 2, 3], _), R).

kind(X, var) :- var(X).
kind(X, integer) :- integer(X).
kind(X, number) :- number(X).
kind(X, atom) :- atom(X).
kind(X, atomic) :- atomic(X).
kind(X, callable) :- callable(X).
kind(f(_), f).

plain(X, Y) :- \+ compound(X), \+ X = Y, ( X == a ; \+ atom(X) ), !.
twice(X) :- ( integer(X) ; number(X) ), \+ X > 5.
nested(X, R) :- ( \+ ( atomic(X), \+ ( atom(X) -> X @> m ; X >= 2 ) ) -> R = yes ; R = no ).
otherwise(X, R) :- ( el(R, [1, 2]) *-> true ; integer(X), R = X ).

t(R) :- all(( el(X, [a, 7, b]), otherwise(X, _) ), R).
t(R) :- el(X, [_, 1, 100000000000000000000, 2.5, a, "s", f(x), g(x), [a]]), all(kind(X, _), R).
t(R) :- el(X-Y, [a-b, a-a, b-c, 1-2, _-1, f(x)-1]), all(plain(X, Y), R).
t(R) :- el(X, [1, 1.5, 7, a]), all(twice(X), R).
t(R) :- el(X, [a, z, 1, 3, f(x), _]), all(nested(X, _), R).

classes(C, Classes) :- findall(Class, class(C, Class), Classes).
class(C, digit) :- code_type(C, digit).
class(C, alpha) :- code_type(C, alpha).
class(C, space) :- code_type(C, space).
class(C, punct) :- code_type(C, punct).
class(C, upper) :- code_type(C, upper).

checked(X) :- must_be(positive_integer, X).

t(C-R) :- el(C, [0, 9, 32, 47, 48, 57, 58, 65, 95, 122, 126, 127, 196, 233, a]), classes(C, R).
t(R) :- findall(D, limit(10, class(D, digit)), R).
t(R) :- el(X, [1, 0, a, _, 100000000000000000000]), all(checked(X), R).

numbers_in(T, N-A) :- arg(N, T, A), number(A).

t(R) :- el(T, [f(a, 1, 2.5), [1|2], a, _]), all(numbers_in(T, _), R).
t(R) :- el(A-B, [a-ab, abcdefghijklmnop-abcdefghijklmnoq, f(1, b)-f(1, a), f(a, 1)-f(a, 1.0), f(a, b)-f(a, b)]), compare(R, A, B).
