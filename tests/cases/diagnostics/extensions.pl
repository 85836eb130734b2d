%~ 4 unsupported tabling
:- table p/1.
%~ 1 unsupported term_expansion
term_expansion(a, b).
%~ 4 unsupported dicts
p(_{a: 1}).
%~ 3 unsupported rational numbers
p(1r3).
%~ 1 unsupported single sided unification
p(_) => true.
%~ 15 unsupported constraint libraries
:- use_module(library(clpfd)).
q(X) :- X #= 1.
