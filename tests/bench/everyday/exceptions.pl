% Validation that throws, and errors of built-ins.
check(I, Value) :-
    (   I mod 3 =:= 0 -> throw(invalid(I, [reason(multiple)]))
    ;   Value is 100 // (I mod 5)
    ).

guarded(I, Value) :-
    catch(catch(check(I, Value), invalid(_, _), Value = 1), error(evaluation_error(_), _), Value = 2).

loop(0, Sum, Sum) :- !.
loop(I, Sum0, Sum) :- guarded(I, Value), Sum1 is Sum0 + Value, J is I - 1, loop(J, Sum1, Sum).

bench(Sum) :- loop(1000000, 0, Sum).
