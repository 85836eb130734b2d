% Changing and looking at predicates and modules.

:- meta_predicate assert('$clause'), asserta('$clause'), assertz('$clause'), retract('$clause').
:- meta_predicate retractall('$clause'), clause('$head', ?), abolish('$indicator'), abolish(:, ?).
:- meta_predicate dynamic('$indicator'), current_predicate('$indicator').
:- meta_predicate current_predicate(?, '$head'), predicate_property('$head', ?).
:- meta_predicate assert('$clause', ?), asserta('$clause', ?), assertz('$clause', ?).
:- meta_predicate clause('$head', ?, ?), compile_predicates('$indicator').

retractall(Head) :-
    '$split_module'(Head, [], Module, Plain),
    must_be(callable, Plain),
    functor(Plain, Name, Arity),
    '$qualify'(Module, Name/Arity, Indicator),
    '$make_dynamic'(Indicator),
    ( retract((Head :- _)), fail ; true ).

dynamic(Qualified) :- '$split_module'(Qualified, [], Module, Plain), '$dynamic'(Plain, Module).

'$dynamic'(Indicators, Module) :-
    (   nonvar(Indicators), ( Indicators = (First, Rest) ; Indicators = [First|Rest] )
    ->  '$dynamic'(First, Module), '$dynamic'(Rest, Module)
    ;   Indicators == [] -> true
    ;   '$qualify'(Module, Indicators, Indicator), '$make_dynamic'(Indicator)
    ).

abolish(Name, Arity) :- abolish(Name/Arity).

% Every dynamic predicate is as fast as it can be.
compile_predicates(_).

assert(Clause, Reference) :- assertz(Clause, Reference).
assertz(Clause, Reference) :- must_be(var, Reference), assertz(Clause), '$last_clause'(Reference).
asserta(Clause, Reference) :- must_be(var, Reference), asserta(Clause), '$last_clause'(Reference).

clause(Head, Body, Reference) :-
    (   var(Reference) -> Own = Head
    ;   '$clause_head'(Reference, Own), strip_module(Own, _, Plain), strip_module(Head, _, Plain)
    ),
    clause(Own, Body),
    '$last_clause'(Found),
    ( nonvar(Reference) -> Found == Reference, ! ; Reference = Found ).

instance(Reference, Term) :-
    clause(Head, Body, Reference),
    ( Head = '$record'(_, Value) -> Term = Value ; Body == true -> Term = Head ; Term = (Head :- Body) ).

recorda(Key, Value) :- recorda(Key, Value, _).
recorda(Key, Value, Reference) :- '$record_key'(Key, Own), asserta(system:'$record'(Own, Value), Reference).
recordz(Key, Value) :- recordz(Key, Value, _).
recordz(Key, Value, Reference) :- '$record_key'(Key, Own), assertz(system:'$record'(Own, Value), Reference).
recorded(Key, Value) :- recorded(Key, Value, _).
recorded(Key, Value, Reference) :-
    ( var(Key) -> Own = Key ; '$record_key'(Key, Own) ),
    clause(system:'$record'(Own, Value), true, Reference).

'$record_key'(Key, Own) :- must_be(nonvar, Key), functor(Key, Name, Arity), functor(Own, Name, Arity).

current_predicate(Indicator) :-
    '$indicator_parts'(Indicator, Module, Name, Arity),
    (   nonvar(Module), atom(Name), integer(Arity)
    ->  Arity >= 0, Arity < 1024,
        functor(Head, Name, Arity), '$qualify'(Module, Head, Whole), '$is_defined'(Whole)
    ;   Module == [] -> '$user_predicates'(Name, All), member(Name/Arity, All)
    ;   ( var(Module) -> current_module(Module) ; true ),
        ( Module == user -> '$user_predicates'(_, All) ; '$module_predicates'(Module, All) ),
        member(Name/Arity, All)
    ).

'$indicator_parts'(Indicator, Module, Name, Arity) :-
    '$any_module'(Indicator, [], Outer, Plain),
    (   ( Plain = Qualified/Arity -> true ; Plain = Qualified//Shown, integer(Shown), Arity is Shown + 2 ),
        '$any_module'(Qualified, Outer, Module, Name),
        ( var(Name) ; atom(Name) ), ( var(Arity) ; integer(Arity) ),
        \+ ( '$is_iso', integer(Arity), Arity < 0 )
    ->  true
    ;   type_error(predicate_indicator, Indicator)
    ).

% As '$split_module'/4, but the module may be a variable.
'$any_module'(Term, Default, Module, Plain) :-
    '$split_module'(Term, Default, Outer, Inner),
    ( nonvar(Inner), Inner = Own:Rest, var(Own) -> Module = Own, Plain = Rest ; Module = Outer, Plain = Inner ).

current_predicate(Name, Head) :-
    '$any_module'(Head, [], Module, Plain),
    ( nonvar(Plain) -> functor(Plain, Name, Arity) ; true ),
    '$qualify'(Module, Name/Arity, Indicator),
    current_predicate(Indicator),
    functor(Plain, Name, Arity).

predicate_property(Head, Property) :-
    '$any_module'(Head, [], Module, Plain),
    '$qualify'(Module, Plain, Whole),
    ( ( var(Plain) ; var(Module) ) -> current_predicate(_, Whole) ; true ),
    callable(Plain),
    '$predicate_properties'(Whole, Properties),
    ( nonvar(Property) -> memberchk(Property, Properties) ; member(Property, Properties) ).

current_module(Module) :-
    '$modules'(All),
    ( nonvar(Module) -> memberchk(Module, [system|All]) ; member(Module, All) ).

module_property(Module, Property) :-
    current_module(Module),
    '$module_facts'(Module, Facts),
    (   Property = class(user)
    ;   Property = exports(Exports), findall(Name/Arity, member(export(Name/Arity), Facts), Exports)
    ;   Property = exported_operators([Operator|Operators]),
        findall(op(P, T, N), member(export(op(P, T, N)), Facts), [Operator|Operators])
    ).

% The compiler puts the name of any other module in the place of this call.
context_module(user).
