% Head is Term, evaluated as far as its root. No thunk needs its own value, so the cell is filled
% first, and the evaluation is a last call.
'$hnf'(Term, Head) :-
    (   nonvar(Term), Term = '$thunk'(Call, Cell)
    ->  (   var(Cell)
        ->  Cell = value(Head), '$force'(Call, Head)
        ;   Cell = value(Head)
        )
    ;   Head = Term
    ).

% Value is Term without thunks.
'$nf'(Term, Value) :-
    (   \+ compound(Term) -> Value = Term
    ;   Term = '$thunk'(_, _) -> '$hnf'(Term, Head), '$nf'(Head, Value)
    ;   Term = [X|Xs] -> Value = [Y|Ys], '$nf'(X, Y), '$nf'(Xs, Ys)
    ;   functor(Term, Name, Arity), functor(Value, Name, Arity),
        '$nf_from'(1, Arity, Term, Value)
    ).

'$nf_from'(N, Arity, Term, Value) :-
    arg(N, Term, X), arg(N, Value, Y),
    ( N < Arity -> '$nf'(X, Y), M is N + 1, '$nf_from'(M, Arity, Term, Value) ; '$nf'(X, Y) ).

% Strict unification, which compares constructors as they appear.
'$unify'(A, B) :-
    (   nonvar(A), A = '$thunk'(_, _) -> '$hnf'(A, Head), '$unify'(Head, B)
    ;   nonvar(B), B = '$thunk'(_, _) -> '$hnf'(B, Head), '$unify'(A, Head)
    ;   var(A) -> '$bind'(A, B)
    ;   var(B) -> '$bind'(B, A)
    ;   atomic(A) -> A = B
    ;   A = [X|Xs] -> B = [Y|Ys], '$unify'(X, Y), '$unify'(Xs, Ys)
    ;   functor(A, Name, Arity), functor(B, Name, Arity),
        '$unify_from'(1, Arity, A, B)
    ).

'$unify_from'(N, Arity, A, B) :-
    arg(N, A, X), arg(N, B, Y),
    ( N < Arity -> '$unify'(X, Y), M is N + 1, '$unify_from'(M, Arity, A, B) ; '$unify'(X, Y) ).

% The same, when Value is known to hold no thunks and so need not be copied.
'$match'(Term, Value) :-
    (   \+ compound(Term) -> Term = Value
    ;   Term = '$thunk'(_, _) -> '$hnf'(Term, Head), '$match'(Head, Value)
    ;   var(Value) -> '$bind'(Value, Term)
    ;   Term = [X|Xs] -> Value = [Y|Ys], '$match'(X, Y), '$match'(Xs, Ys)
    ;   functor(Term, Name, Arity), functor(Value, Name, Arity),
        '$match_from'(1, Arity, Term, Value)
    ).

'$match_from'(N, Arity, A, B) :-
    arg(N, A, X), arg(N, B, Y),
    ( N < Arity -> '$match'(X, Y), M is N + 1, '$match_from'(M, Arity, A, B) ; '$match'(X, Y) ).

'$bind'(Variable, Term) :- '$nf'(Term, Value), Variable = Value.

% Variable is unbound, and is no part of Others.
'$unshared'(Variable, Others) :-
    var(Variable), term_variables(Others, Variables), \+ '$among'(Variables, Variable).

'$among'([X|Xs], Variable) :- ( X == Variable -> true ; '$among'(Xs, Variable) ).
