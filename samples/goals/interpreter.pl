% An interpreter of a small imperative language, and a program for it.

program(gcd, [a, b],
        [ while(a =\= b, [if(a > b, [set(a, a - b)], [set(b, b - a)])]) ],
        a).
program(power, [base, n],
        [ set(result, 1), while(n > 0, [set(result, result * base), set(n, n - 1)]) ],
        result).

run(Name, Inputs, Output) :-
    program(Name, Parameters, Body, Result),
    bind(Parameters, Inputs, Before),
    block(Body, Before, After),
    value(Result, After, Output).

bind([], [], []).
bind([Name|Names], [Value|Values], [Name-Value|Store]) :- bind(Names, Values, Store).

block([], Store, Store).
block([Statement|Rest], Before, After) :- execute(Statement, Before, Store), block(Rest, Store, After).

execute(set(Name, Expression), Before, After) :-
    value(Expression, Before, Value),
    update(Before, Name, Value, After).
execute(if(Test, Then, Else), Before, After) :-
    ( holds(Test, Before) -> block(Then, Before, After) ; block(Else, Before, After) ).
execute(while(Test, Body), Before, After) :-
    (   holds(Test, Before)
    ->  block(Body, Before, Store), execute(while(Test, Body), Store, After)
    ;   After = Before
    ).

holds(Test, Store) :-
    Test =.. [Relation, A, B], value(A, Store, X), value(B, Store, Y), call(Relation, X, Y).

value(Number, _, Value) :- integer(Number), !, Value = Number.
value(Name, Store, Value) :- atom(Name), !, memberchk(Name-Value, Store).
value(Expression, Store, Value) :-
    Expression =.. [Operator, A, B], value(A, Store, X), value(B, Store, Y),
    Operation =.. [Operator, X, Y], Value is Operation.

update([], Name, Value, [Name-Value]).
update([Name-_|Store], Name, Value, [Name-Value|Store]) :- !.
update([Other|Store], Name, Value, [Other|New]) :- update(Store, Name, Value, New).
