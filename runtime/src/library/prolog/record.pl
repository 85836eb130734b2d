% The predicates that `:- record Name(Field:Type=Default, ...)` stands for.

:- library(record).
:- op(1150, fx, record).

'$record_clauses'(Specs, Clauses) :-
    must_be(callable, Specs),
    findall(Clause, ( comma_list(Specs, All), member(Spec, All), '$record_clause'(Spec, Clause) ), Clauses).

'$record_clause'(Spec, Clause) :-
    Spec =.. [Name|Definitions],
    maplist('$record_field', Definitions, Fields),
    (   '$whole_record_clause'(Name, Fields, Clause)
    ;   member(Kind, [get, set, set_in_place, nb_set, data, set_field]),
        nth1(Position, Fields, field(Field, Type, _)),
        length(Fields, Arity),
        functor(Record, Name, Arity),
        '$field_clause'(Kind, Name, Field, Type, Position, Record, Clause)
    ).

'$record_field'(Definition, field(Name, Type, Default)) :-
    must_be(callable, Definition),
    ( Definition = (Typed = Default) -> true ; Typed = Definition ),
    ( Typed = Name:Type -> true ; Name = Typed, Type = any ),
    must_be(atom, Name).

'$record_goal'(Parts, Arguments, Goal) :- atomic_list_concat(Parts, '_', Name), Goal =.. [Name|Arguments].

'$whole_record_clause'(Name, Fields, Head) :-
    maplist(arg(3), Fields, Defaults),
    Record =.. [Name|Defaults],
    '$record_goal'([default, Name], [Record], Head).
'$whole_record_clause'(Name, Fields, (Head :- Body)) :-
    same_length(Fields, Values),
    Record =.. [Name|Values],
    foldl('$field_test', Fields, Values, Tests, []),
    comma_list(Body, [nonvar(Term), Term = Record|Tests]),
    '$record_goal'([is, Name], [Term], Head).
'$whole_record_clause'(Name, _, (Head :- Default, Set)) :-
    ( Rest = [] ; Rest = [_] ),
    '$record_goal'([make, Name], [Fields, Record|Rest], Head),
    '$record_goal'([default, Name], [Start], Default),
    '$record_goal'([set, Name, fields], [Fields, Start, Record|Rest], Set).
'$whole_record_clause'(Name, _, (Head :- Set, ( Rest = [Unknown|_] -> existence_error(field, Unknown) ; true ))) :-
    '$record_goal'([set, Name, fields], [Fields, Old, New], Head),
    '$record_goal'([set, Name, fields], [Fields, Old, New, Rest], Set).
'$whole_record_clause'(Name, _, Head) :- '$record_goal'([set, Name, fields], [[], Record, Record, []], Head).
'$whole_record_clause'(Name, _, (Head :- ( One -> Rest = More ; Next = Old, Rest = [Field|More] ), Again)) :-
    '$record_goal'([set, Name, fields], [[Field|Fields], Old, New, Rest], Head),
    '$record_goal'([set, Name, field], [Field, Old, Next], One),
    '$record_goal'([set, Name, fields], [Fields, Next, New, More], Again).

'$field_test'(field(_, Type, _), Value, Tests, Rest) :-
    ( Type == any -> Tests = Rest ; Tests = [( var(Value) -> true ; Test )|Rest], '$type_test'(Type, Value, is_of_type, Test) ).

% A type that is not the library's is taken for a record's name.
'$type_test'(Type, Value, Check, Test) :-
    (   atom(Type), \+ catch(ignore(is_of_type(Type, _)), error(existence_error(_, _), _), fail)
    ->  '$record_goal'([is, Type], [Value], Own),
        ( Check == must_be -> Test = ( Own -> true ; type_error(Type, Value) ) ; Test = Own )
    ;   Test =.. [Check, Type, Value]
    ).

'$field_clause'(get, Name, Field, _, Position, Record, Head) :-
    arg(Position, Record, Value),
    '$record_goal'([Name, Field], [Record, Value], Head).
'$field_clause'(set, Name, Field, Type, Position, Old, Clause) :-
    '$with_field'(Position, Value, Old, New),
    '$record_goal'([set, Field, of, Name], [Value, Old, New], Head),
    '$checked_clause'(Type, Value, Head, [], Clause).
'$field_clause'(set_in_place, Name, Field, Type, Position, _, Clause) :-
    '$record_goal'([set, Field, of, Name], [Value, Record], Head),
    '$checked_clause'(Type, Value, Head, [setarg(Position, Record, Value)], Clause).
'$field_clause'(nb_set, Name, Field, Type, Position, _, Clause) :-
    '$record_goal'([nb_set, Field, of, Name], [Value, Record], Head),
    '$checked_clause'(Type, Value, Head, [nb_setarg(Position, Record, Value)], Clause).
'$field_clause'(data, Name, Field, _, Position, Record, Head) :-
    arg(Position, Record, Value),
    '$record_goal'([Name, data], [Field, Record, Value], Head).
'$field_clause'(set_field, Name, Field, Type, Position, Old, Clause) :-
    '$with_field'(Position, Value, Old, New),
    Setting =.. [Field, Value],
    '$record_goal'([set, Name, field], [Setting, Old, New], Head),
    '$checked_clause'(Type, Value, Head, [], Clause).

'$with_field'(Position, Value, Old, New) :-
    Old =.. [Name|Before],
    nth1(Position, Before, _, Others),
    nth1(Position, After, Value, Others),
    New =.. [Name|After].

'$checked_clause'(Type, Value, Head, Goals, Clause) :-
    ( Type == any -> All = Goals ; '$type_test'(Type, Value, must_be, Test), All = [Test|Goals] ),
    ( All == [] -> Clause = Head ; comma_list(Body, All), Clause = (Head :- Body) ).
