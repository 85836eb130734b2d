% Attributed variables, and the goals that wait on them.

:- meta_predicate freeze(?, 0), call_residue_vars(0, ?).

% The machine calls this for each attribute of a variable that was bound.
'$unify_hook'(clpfd, State, Other) :- !, '$fd_unified'(State, Other).
'$unify_hook'('$fd_resume', Propagators, _) :- !, '$fd_resume'(Propagators).
'$unify_hook'(freeze, Goals, Other) :- !, ( var(Other) -> '$freeze'(Other, Goals) ; '$thaw'(Goals) ).
'$unify_hook'(dif, Waiting, _) :- !, '$retry_all'(Waiting).
'$unify_hook'(when, Waiting, _) :- !, '$retry_all'(Waiting).
'$unify_hook'(Module, Value, Other) :- call(Module:attr_unify_hook(Value, Other)).

get_attrs(Variable, Attributes) :-
    attvar(Variable), '$attributes'(Variable, Pairs), '$attribute_chain'(Pairs, Attributes).

put_attrs(Variable, Attributes) :-
    must_be(nonvar, Attributes),
    '$attribute_chain'(Pairs, Attributes), !,
    del_attrs(Variable),
    '$put_pairs'(Pairs, Variable).

del_attrs(Variable) :- '$attributes'(Variable, Pairs), pairs_keys(Pairs, Modules), maplist(del_attr(Variable), Modules).

'$attribute_chain'([], []).
'$attribute_chain'([Module-Value|Pairs], att(Module, Value, Rest)) :- '$attribute_chain'(Pairs, Rest).

'$put_pairs'([], _).
'$put_pairs'([Module-Value|Pairs], Variable) :- put_attr(Variable, Module, Value), '$put_pairs'(Pairs, Variable).

% What describing the attributes changes is undone.
copy_term(Term, Copy, Goals) :-
    term_attvars(Term, Variables),
    (   Variables == [] -> Goals = [], copy_term(Term, Copy)
    ;   findall(Plain, '$described'(Term, Variables, Plain), [Copy-Goals])
    ).

'$described'(Term, Variables, Plain) :- '$variables_goals'(Variables, Goals, []), !, copy_term_nat(Term-Goals, Plain).

'$variables_goals'([]) --> [].
'$variables_goals'([Variable|Variables]) -->
    { '$attributes'(Variable, Pairs) }, '$pairs_goals'(Pairs, Variable), '$variables_goals'(Variables).

'$pairs_goals'([], _) --> [].
'$pairs_goals'([Module-_|Pairs], Variable) -->
    ( { get_attr(Variable, Module, Value) } -> '$attribute_goals'(Module, Variable, Value) ; [] ),
    '$pairs_goals'(Pairs, Variable).

'$attribute_goals'(clpfd, Variable, _) --> !, { '$fd_goals'(Variable, Goals) }, '$qualified_goals'(Goals, clpfd).
'$attribute_goals'(freeze, Variable, Goals) --> !, '$frozen_goals'(Goals, Variable).
'$attribute_goals'(dif, _, Waiting) --> !, { reverse(Waiting, InOrder) }, '$waiting_goals'(InOrder).
'$attribute_goals'(when, _, Waiting) --> !, { reverse(Waiting, InOrder) }, '$waiting_goals'(InOrder).
'$attribute_goals'(Module, Variable, _, Goals, Rest) :-
    current_predicate(Module:attribute_goals/3),
    call(Module:attribute_goals(Variable, Goals, Rest)), !.
'$attribute_goals'(Module, Variable, Value) --> [put_attr(Variable, Module, Value)].

'$qualified_goals'([], _) --> [].
'$qualified_goals'([Goal|Goals], Module) --> [Module:Goal], '$qualified_goals'(Goals, Module).

% The goals that an answer shows.
'$remaining_goals'(Term, Shown) :-
    term_attvars(Term, Variables), '$variables_goals'(Variables, Goals, []), maplist('$shown_goal', Goals, Shown).

'$shown_goal'(Goal, Shown) :-
    (   var(Goal) -> Shown = Goal
    ;   Goal = Module:Plain, ( Module == user ; Module == clpfd ) -> Shown = Plain
    ;   Goal = freeze(Variable, Inner) -> '$shown_goal'(Inner, Plain), Shown = freeze(Variable, Plain)
    ;   Goal = when(Condition, Inner) -> '$shown_goal'(Inner, Plain), Shown = when(Condition, Plain)
    ;   Shown = Goal
    ).

frozen(Term, Goal) :-
    term_variables(Term, Variables),
    findall(Plain, '$described'(Variables, Variables, Plain), [Variables-Goals]),
    ( Goals == [] -> Goal = true ; comma_list(Conjunction, Goals), Goal = Conjunction ).

% While '$residue' is not empty, the machine adds each variable that gets an attribute.
call_residue_vars(Goal, Variables) :-
    '$track_residue',
    ( nb_current('$residue', Outer) -> true ; Outer = [] ),
    b_setval('$residue', [start]),
    call(Goal),
    b_getval('$residue', Newest),
    ( Outer == [] -> b_setval('$residue', []) ; append(Newest, Outer, All), b_setval('$residue', All) ),
    reverse(Newest, Touched),
    include('$still_waits', Touched, Waiting),
    term_variables(Waiting, Variables).

'$still_waits'(Variable) :- \+ \+ '$variables_goals'([Variable], [_|_], []).

freeze(Variable, Goal) :- ( nonvar(Variable) -> call(Goal) ; '$freeze'(Variable, Goal) ).

'$freeze'(Variable, Goals) :-
    ( get_attr(Variable, freeze, Earlier) -> put_attr(Variable, freeze, '$and'(Earlier, Goals)) ; put_attr(Variable, freeze, Goals) ).

'$thaw'(Goals) :- ( nonvar(Goals), Goals = '$and'(First, Second) -> '$thaw'(First), '$thaw'(Second) ; call(Goals) ).

'$frozen_goals'(Goals, Variable) -->
    (   { nonvar(Goals), Goals = '$and'(First, Second) }
    ->  '$frozen_goals'(First, Variable), '$frozen_goals'(Second, Variable)
    ;   { strip_module(Goals, Module, Plain) }, [freeze(Variable, Module:Plain)]
    ).

% A goal that several variables hold is Done-Goal. It is tried again when the first of them is bound.
'$wait_on'([], _, _).
'$wait_on'([Variable|Variables], Module, Waiting) :-
    ( get_attr(Variable, Module, Earlier) -> '$drop_done'(Earlier, Others) ; Others = [] ),
    put_attr(Variable, Module, [Waiting|Others]),
    '$wait_on'(Variables, Module, Waiting).

'$drop_done'(Waiting, Left) :- ( Waiting = [Done-_|Rest], nonvar(Done) -> '$drop_done'(Rest, Left) ; Left = Waiting ).

'$retry_all'([]).
'$retry_all'([Done-Goal|Earlier]) :- '$retry_all'(Earlier), ( var(Done) -> Done = true, '$retry'(Goal) ; true ).

'$retry'(dif(A, B)) :- dif(A, B).
'$retry'(when(Condition, Goal)) :- '$when'(Condition, Goal).

'$waiting_goals'([]) --> [].
'$waiting_goals'([Done-Goal|Waiting]) --> ( { var(Done) } -> { Done = true }, '$waiting_goal'(Goal) ; [] ), '$waiting_goals'(Waiting).

'$waiting_goal'(dif(A, B)) --> ( { ?=(A, B) } -> [] ; [dif(A, B)] ).
'$waiting_goal'(when(Condition, Goal)) --> { strip_module(Goal, Module, Plain) }, [when(Condition, Module:Plain)].

% The variables of which one is bound before two terms become identical, given their unifier.
'$deciding'([], []).
'$deciding'([Variable = Value|Bindings], [Variable|Variables]) :-
    ( var(Value) -> Variables = [Value|Others] ; Variables = Others ),
    '$deciding'(Bindings, Others).

:- library(freeze).
:- public freeze/2, frozen/2.

:- library(dif).

dif(A, B) :-
    A \== B,
    (   unifiable(A, B, Bindings)
    ->  '$deciding'(Bindings, Variables),
        (   Bindings = [Left = Right], ( compound(A), compound(B) ) -> Goal = dif(Left, Right)
        ;   Goal = dif(A, B)
        ),
        '$wait_on'(Variables, dif, _-Goal)
    ;   true
    ).

:- library(when).
:- meta_predicate when(?, 0).

when(Condition, Goal) :- '$check_condition'(Condition), '$when'(Condition, Goal).

'$check_condition'(Condition) :-
    (   var(Condition) -> instantiation_error(Condition)
    ;   ( Condition = (A, B) ; Condition = (A ; B) ) -> '$check_condition'(A), '$check_condition'(B)
    ;   ( Condition = nonvar(_) ; Condition = ground(_) ; Condition = ?=(_, _) ) -> true
    ;   domain_error(when_condition, Condition)
    ).

'$when'(Condition, Goal) :-
    '$blocking'(Condition, Variables),
    ( Variables == [] -> call(Goal) ; '$wait_on'(Variables, when, _-when(Condition, Goal)) ).

% The variables that keep a condition from holding.
'$blocking'(nonvar(Term), Variables) :- ( var(Term) -> Variables = [Term] ; Variables = [] ).
'$blocking'(ground(Term), Variables) :- ( term_variables(Term, [First|_]) -> Variables = [First] ; Variables = [] ).
'$blocking'(?=(A, B), Variables) :- ( unifiable(A, B, Bindings) -> '$deciding'(Bindings, Variables) ; Variables = [] ).
'$blocking'((A, B), Variables) :- '$blocking'(A, First), ( First == [] -> '$blocking'(B, Variables) ; Variables = First ).
'$blocking'((A ; B), Variables) :-
    '$blocking'(A, First), '$blocking'(B, Second),
    ( ( First == [] ; Second == [] ) -> Variables = [] ; append(First, Second, Variables) ).
