% Control predicates.

once(Goal) :- call(Goal), !.

ignore(Goal) :- ( call(Goal) -> true ; true ).

not(Goal) :- \+ call(Goal).

forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

repeat.
repeat :- repeat.

_ ^ Goal :- call(Goal).

apply(Closure, Extra) :- '$extend'(Closure, Extra, Goal), call(Goal).

'$extend'(Closure, [], Closure) :- !.
'$extend'(Closure, Extra, Goal) :-
    strip_module(Closure, _, Plain),
    must_be(callable, Plain),
    Plain =.. Parts,
    append(Parts, Extra, All),
    Goal =.. All.

strip_module(Term, Module, Plain) :- '$strip_module'(Term, user, Module, Plain).

'$strip_module'(Term, Outer, Module, Plain) :-
    (   nonvar(Term), Term = Own:Inner, atom(Own)
    ->  '$strip_module'(Inner, Own, Module, Plain)
    ;   Module = Outer, Plain = Term
    ).

catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

setup_call_cleanup(Setup, Goal, Cleanup) :- setup_call_catcher_cleanup(Setup, Goal, _, Cleanup).

setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    once(Setup),
    must_be(callable, Cleanup),
    '$watch'(Catcher, Cleanup, Mark),
    call(Goal),
    '$unwatch'(Mark, IsDone),
    ( IsDone == true -> '$clean_up'(exit, Catcher, Cleanup) ; true ).

'$clean_up'(Reason, Catcher, Cleanup) :- ( Catcher = Reason, call(Cleanup) -> true ; true ).

phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :-
    ( string(Body) -> true ; must_be(callable, Body) ),
    '$phrase_list'(List),
    '$phrase_list'(Rest),
    (   '$is_nonterminal'(Body)
    ->  call(Body, List, Rest)
    ;   '$grammar_body'(Body, Start, End, Goal),
        Start = List, End = Rest,
        call(Goal)
    ).

'$phrase_list'(List) :-
    ( ( var(List) ; List = [] ; List = [_|_] ) -> true ; type_error(list, List) ).

'$is_nonterminal'(Body) :-
    callable(Body),
    functor(Body, Name, _),
    \+ memberchk(Name, [',', ;, '|', ->, *->, \+, {}, !, [], '[|]', call, :]).

% Lambda expressions, as in library(yall): Free/Parameters>>Body.
'>>'(Head, Body) :- '$lambda'(Head, Body, []).
'>>'(Head, Body, A) :- '$lambda'(Head, Body, [A]).
'>>'(Head, Body, A, B) :- '$lambda'(Head, Body, [A,B]).
'>>'(Head, Body, A, B, C) :- '$lambda'(Head, Body, [A,B,C]).
'>>'(Head, Body, A, B, C, D) :- '$lambda'(Head, Body, [A,B,C,D]).
'>>'(Head, Body, A, B, C, D, E) :- '$lambda'(Head, Body, [A,B,C,D,E]).
'>>'(Head, Body, A, B, C, D, E, F) :- '$lambda'(Head, Body, [A,B,C,D,E,F]).
'>>'(Head, Body, A, B, C, D, E, F, G) :- '$lambda'(Head, Body, [A,B,C,D,E,F,G]).

'$lambda'(Head, Body, Arguments) :-
    copy_term(Head-Body, HeadCopy-BodyCopy),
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
