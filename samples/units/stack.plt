:- begin_tests(fixtures, [setup(assertz(open(unit))), cleanup(retractall(open(_)))]).

:- dynamic open/1.

test(own, [setup(assertz(open(test))), cleanup(retract(open(test))), Xs == [unit, test]]) :-
    findall(X, open(X), Xs).
test(cleaned, Xs == [unit]) :- findall(X, open(X), Xs).
test(wrong, X == 2) :- write('<said>'), X = 1.

:- end_tests(fixtures).
