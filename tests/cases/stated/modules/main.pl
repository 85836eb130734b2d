% A module may be known only at run time, and each has its own dynamic predicates.
:- use_module(english).
:- use_module(french, [greeting/1, echo/1]).
say(M, X) :- member(M, [english, french]), M:hello(X).
tell_one(M) :- assertz(M:heard(x)).
%? say(M, X) ==> M = english, X = hi | M = french, X = salut
%? greeting(X) ==> X = salut
%? echo(X) ==> X = salut
%? tell_one(french), findall(_X, english:heard(_X), E), findall(_X, french:heard(_X), F) ==> E = [], F = [x]
