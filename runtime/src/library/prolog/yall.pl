% Lambda expressions, as in library(yall): Free/Parameters>>Body.

:- library(yall).
:- meta_predicate '>>'(?, 0).
:- meta_predicate '>>'(?, 0, ?).
:- meta_predicate '>>'(?, 0, ?, ?).
:- meta_predicate '>>'(?, 0, ?, ?, ?).
:- meta_predicate '>>'(?, 0, ?, ?, ?, ?).
:- meta_predicate '>>'(?, 0, ?, ?, ?, ?, ?).
:- meta_predicate '>>'(?, 0, ?, ?, ?, ?, ?, ?).
:- meta_predicate '>>'(?, 0, ?, ?, ?, ?, ?, ?, ?).

'>>'(Head, Body) :- '$lambda'(Head, Body, []).
'>>'(Head, Body, A) :- '$lambda'(Head, Body, [A]).
'>>'(Head, Body, A, B) :- '$lambda'(Head, Body, [A,B]).
'>>'(Head, Body, A, B, C) :- '$lambda'(Head, Body, [A,B,C]).
'>>'(Head, Body, A, B, C, D) :- '$lambda'(Head, Body, [A,B,C,D]).
'>>'(Head, Body, A, B, C, D, E) :- '$lambda'(Head, Body, [A,B,C,D,E]).
'>>'(Head, Body, A, B, C, D, E, F) :- '$lambda'(Head, Body, [A,B,C,D,E,F]).
'>>'(Head, Body, A, B, C, D, E, F, G) :- '$lambda'(Head, Body, [A,B,C,D,E,F,G]).

'$lambda'(Head, Body, Arguments) :-
    copy_term_nat(Head-Body, HeadCopy-BodyCopy),
    ( nonvar(Head), Head = Free/_ -> HeadCopy = Free/Parameters ; Parameters = HeadCopy ),
    must_be(list, Parameters),
    (   '$take_parameters'(Parameters, Arguments, Bound, Extra)
    ->  Parameters = Bound
    ;   domain_error(lambda_parameters, Head>>Body)
    ),
    apply(BodyCopy, Extra).

'$take_parameters'([], Extra, [], Extra).
'$take_parameters'([_|Parameters], [Argument|Arguments], [Argument|Bound], Extra) :-
    '$take_parameters'(Parameters, Arguments, Bound, Extra).

is_lambda(Term) :-
    nonvar(Term), Term = Head>>_, nonvar(Head),
    ( Head = _/Parameters -> is_list(Parameters) ; is_list(Head) ).
