:- module(other, [name_of/1, relay/1, quiet/1]).
:- use_module(tools, [owner/2]).
:- set_prolog_flag(unknown, fail).

helper(other).
name_of(Name) :- helper(Name).
relay(Module) :- owner(true, Module).
quiet(Answer) :- ( missing -> Answer = yes ; Answer = no ).
