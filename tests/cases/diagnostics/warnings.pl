:- use_module(library(lists)).
%~ 15 unknown-library is not provided
:- use_module(library(socket)).
%~ 8 singleton-variable Child
parent(Child, _Other).
%~ 9 undefined-predicate did you mean parent/2?
a(X) :- parnet(X, _).
%~ 9 undefined-predicate did you mean parent/2?
b(X) :- findall(X, parent(X), _).
%~ 1 discontiguous-clauses parent/2 are not together
parent(a, b).
%~ 1 never-succeeds nat/1
nat(s(N)) :- nat(N).
uses_nat :- nat(_).
%~ 1 redefined-builtin writeln/1
writeln(_).
%~ 16 undefined-predicate noun/2
phrase --> [a],noun.
remember :- assertz(seen(1)), seen(_).
server :- write(hello), server.
:- style_check(-singleton).
quiet(X).
