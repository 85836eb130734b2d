:- module(stack, [push/3, pop/3]).

push(X, Stack, [X|Stack]).
pop([X|Stack], X, Stack).

:- begin_tests(basic).

test(push, S == [a]) :- push(a, [], S).
test(empty, fail) :- pop([], _, _).
test(each, all(X == [a, b])) :- member(X, [a, b]).
test(sorted, set(X == [a, b])) :- member(X, [b, a, b]).
test(raises, throws(oops)) :- throw(oops).
test(typed, error(type_error(_, _))) :- _ is a + 1.
test(many, [forall(member(X, [1, 2])), true(X > 0)]) :- true.
test(later, blocked('not yet')) :- fail.
test(elsewhere, condition(fail)) :- fail.

:- end_tests(basic).
