% Head is Term, evaluated as far as its root.
'$hnf'(Term, Head) :-
    (   nonvar(Term), Term = '$thunk'(Call, Cell)
    ->  (   var(Cell)
        ->  '$force'(Call, Head), Cell = value(Head)
        ;   Cell = value(Head)
        )
    ;   Head = Term
    ).

% Value is Term without thunks.
'$nf'(Term, Value) :-
    '$hnf'(Term, Head),
    (   compound(Head)
    ->  (   Head = [X|Xs]
        ->  Value = [Y|Ys], '$nf'(X, Y), '$nf'(Xs, Ys)
        ;   Head =.. [Name|Arguments], '$nf'(Arguments, Values), Value =.. [Name|Values]
        )
    ;   Value = Head
    ).

% Strict unification, which compares constructors as they appear.
'$unify'(A, B) :-
    '$hnf'(A, Left), '$hnf'(B, Y),
    (   var(Left) -> '$bind'(Left, Y)
    ;   var(Y) -> '$bind'(Y, Left)
    ;   Left = [X|Xs] -> Y = [Z|Zs], '$unify'(X, Z), '$unify'(Xs, Zs)
    ;   atomic(Left) -> Left = Y
    ;   Left =.. [Name|Xs], Y =.. [Name|Ys], '$unify'(Xs, Ys)
    ).

'$bind'(Variable, Term) :- '$nf'(Term, Value), Variable = Value.

% Variable is unbound, and is no part of Others.
'$unshared'(Variable, Others) :-
    var(Variable), term_variables(Others, Variables), \+ '$among'(Variables, Variable).

'$among'([X|Xs], Variable) :- ( X == Variable -> true ; '$among'(Xs, Variable) ).
