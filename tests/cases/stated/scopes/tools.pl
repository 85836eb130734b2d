:- module(tools, [joined/1, owner/2, each/2, computed/1, keep/1, drop/0, rule/1, codes/1]).
:- use_module(library(lists)).
:- op(700, xfx, ===>).
:- set_prolog_flag(double_quotes, codes).
:- meta_predicate owner(0, -), each(1, ?).
:- dynamic count/1.

helper(tools).
joined(Both) :- append([a], [b], Both).
owner(Module:_, Module).
each(Goal, X) :- call(Goal, X).
computed([X, Y]) :- Name = helper, each(Name, X), maplist(call, [helper(Y)]).
count(0).
keep(Clause) :- assertz(Clause).
drop :- retractall(count(_)).
rule(a ===> b).
codes("a").
