%~ 10 unsupported incremental
:- table p/1 as incremental.
%~ 4 unsupported dicts
p(_{a: 1}).
%~ 3 unsupported rational numbers
p(1r3).
%~ 4 unsupported prefer_rationals
:- set_prolog_flag(prefer_rationals, true).
%~ 15 unknown-library library(http/json)
:- use_module(library(http/json)).
%~ 15 unsupported constraint libraries
:- use_module(library(clpb)).
q(X) :- X #= 1.
