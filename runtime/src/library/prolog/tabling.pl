% Declaring tables, combining their answers, and negation.

:- library(tabling).
:- alias(tables).
:- public abolish_all_tables/0.
:- meta_predicate table(:), tnot(0), '$table'('$indicator', ?, '$indicator').

% Compiled callers would go past a table that the compiler has not seen.
table(Specification) :-
    '$table_goals'(Specification, Goals),
    forall(member(Goal, Goals), '$table_late'(Goal)).

'$table_late'(Goal) :-
    strip_module(Goal, Module, '$table'(Name/Arity, _, _)),
    functor(Head, Name, Arity),
    (   '$is_compiled'(Module:Head), \+ '$is_tabled'(Module:Head)
    ->  permission_error(table, compiled_procedure, Name/Arity)
    ;   call(Goal)
    ).

'$table'(Indicator, Names, Closures) :-
    strip_module(Indicator, Module, Name/Arity),
    strip_module(Closures, Context, Indicators),
    functor(Head, Name, Arity),
    '$table_modes'(Names, Context, Indicators, Modes),
    '$declare_table'(Module, Head, Modes).

'$table_modes'([], _, _, []).
'$table_modes'([Name|Names], Context, Indicators, [Mode|Modes]) :-
    (   ( Name == lattice ; Name == po )
    ->  Indicators = [Indicator|Others],
        strip_module(Context:Indicator, Module, Closure/_),
        Mode =.. [Name, Module:Closure]
    ;   Mode = Name, Others = Indicators
    ),
    '$table_modes'(Names, Context, Others, Modes).

% An answer is t(Key..., Value...), with a value for each mode.
'$join_answers'(Modes, Old, New, Joined) :-
    Old =.. [t|Olds], New =.. [t|News],
    same_length(Modes, OldValues), same_length(Modes, NewValues),
    append(Keys, OldValues, Olds), append(Keys, NewValues, News),
    '$join_values'(Modes, OldValues, NewValues, Values), !,
    append(Keys, Values, All),
    Joined =.. [t|All].

'$join_values'([], [], [], []).
'$join_values'([Mode|Modes], [Old|Olds], [New|News], [Value|Values]) :-
    '$join_value'(Mode, Old, New, Value), '$join_values'(Modes, Olds, News, Values).

'$join_value'(first, Old, _, Old).
'$join_value'(last, _, New, New).
'$join_value'(min, Old, New, Value) :- ( New @< Old -> Value = New ; Value = Old ).
'$join_value'(max, Old, New, Value) :- ( New @> Old -> Value = New ; Value = Old ).
'$join_value'(sum, Old, New, Value) :- Value is Old + New.
'$join_value'(lattice(Join), Old, New, Value) :- call(Join, Old, New, Value).
'$join_value'(po(Keeps), Old, New, Value) :- ( call(Keeps, Old, New) -> Value = Old ; Value = New ).

tnot(Goal) :-
    (   '$is_tabled'(Goal) -> \+ '$negated'(Goal)
    ;   strip_module(Goal, _, Head), functor(Head, Name, Arity),
        permission_error(tnot, non_tabled_procedure, Name/Arity)
    ).
