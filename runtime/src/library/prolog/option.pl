% Option lists, whose members are Name(Value) or Name = Value.

:- library(option).

option(Option, Options) :- select_option(Option, Options, _).

option(Option, Options, Default) :- select_option(Option, Options, _, Default).

select_option(Option, Options, Rest) :- '$take_option'(Option, Options, Found, Rest), Option = Found.

select_option(Option, Options, Rest, Default) :-
    (   '$take_option'(Option, Options, Found, Others)
    ->  Option = Found, Rest = Others
    ;   arg(1, Option, Default), Rest = Options
    ).

'$take_option'(Option, Options, Found, Rest) :-
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   selectchk(Found, Options, Others)
    ->  Rest = Others
    ;   Arity =:= 1, arg(1, Found, Value), selectchk(Name = Value, Options, Rest)
    ).

merge_options(New, Old, Merged) :-
    '$canonical_options'(New, First),
    '$canonical_options'(Old, Second),
    append(First, Second, Both),
    map_list_to_pairs('$option_name', Both, Keyed),
    sort(1, @<, Keyed, Distinct),
    pairs_values(Distinct, Merged).

'$canonical_options'([], []).
'$canonical_options'([Option|Options], [Canonical|Rest]) :-
    ( Option = (Name = Value) -> Canonical =.. [Name, Value] ; Canonical = Option ),
    '$canonical_options'(Options, Rest).

'$option_name'(Option, Name/Arity) :- functor(Option, Name, Arity).

:- meta_predicate meta_options(1, :, ?).

meta_options(IsMeta, Qualified, Options) :-
    strip_module(Qualified, Module, Plain),
    '$canonical_options'(Plain, Canonical),
    maplist('$meta_option'(IsMeta, Module), Canonical, Options).

'$meta_option'(IsMeta, Module, Option, Result) :-
    (   Option =.. [Name, Value], call(IsMeta, Name)
    ->  strip_module(Module:Value, Own, Plain), Result =.. [Name, Own:Plain]
    ;   Result = Option
    ).
