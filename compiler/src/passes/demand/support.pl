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
        ;   functor(Head, Name, Arity), functor(Value, Name, Arity),
            '$nf_from'(1, Arity, Head, Value)
        )
    ;   Value = Head
    ).

'$nf_from'(N, Arity, Term, Value) :-
    arg(N, Term, X), arg(N, Value, Y),
    ( N < Arity -> '$nf'(X, Y), M is N + 1, '$nf_from'(M, Arity, Term, Value) ; '$nf'(X, Y) ).

% Strict unification, which compares constructors as they appear.
'$unify'(A, B) :-
    '$hnf'(A, Left), '$hnf'(B, Y),
    (   var(Left) -> '$bind'(Left, Y)
    ;   var(Y) -> '$bind'(Y, Left)
    ;   Left = [X|Xs] -> Y = [Z|Zs], '$unify'(X, Z), '$unify'(Xs, Zs)
    ;   atomic(Left) -> Left = Y
    ;   functor(Left, Name, Arity), functor(Y, Name, Arity),
        '$unify_from'(1, Arity, Left, Y)
    ).

'$unify_from'(N, Arity, A, B) :-
    arg(N, A, X), arg(N, B, Y),
    ( N < Arity -> '$unify'(X, Y), M is N + 1, '$unify_from'(M, Arity, A, B) ; '$unify'(X, Y) ).

% The same, when Value is known to hold no thunks and so need not be copied.
'$match'(Term, Value) :-
    '$hnf'(Term, Left),
    (   var(Left) -> Left = Value
    ;   var(Value) -> '$bind'(Value, Left)
    ;   Left = [X|Xs] -> Value = [Z|Zs], '$match'(X, Z), '$match'(Xs, Zs)
    ;   atomic(Left) -> Left = Value
    ;   functor(Left, Name, Arity), functor(Value, Name, Arity),
        '$match_from'(1, Arity, Left, Value)
    ).

'$match_from'(N, Arity, A, B) :-
    arg(N, A, X), arg(N, B, Y),
    ( N < Arity -> '$match'(X, Y), M is N + 1, '$match_from'(M, Arity, A, B) ; '$match'(X, Y) ).

'$bind'(Variable, Term) :- '$nf'(Term, Value), Variable = Value.

% Variable is unbound, and is no part of Others.
'$unshared'(Variable, Others) :-
    var(Variable), term_variables(Others, Variables), \+ '$among'(Variables, Variable).

'$among'([X|Xs], Variable) :- ( X == Variable -> true ; '$among'(Xs, Variable) ).
