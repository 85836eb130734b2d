:- function p/2.
%~ 13 contradictory-directive other result positions
:- function p/2: [1].
%~ 19 malformed-directive from 1 to 2
:- function p/2: [3].
%~ 13 malformed-directive expected Name/Arity
:- function p.
%~ 13 malformed-directive not a parameter
:- type t = c(A).
:- type u = a ; b.
%~ 9 contradictory-directive declared twice
:- type u = c.
%~ 7 malformed-directive a priority from 0 to 1200
:- op(1300, xfx, x).
%~ 17 malformed-directive can be such an operator
:- op(700, xfx, ',').
%~ 12 malformed-directive expected Name/Arity
:- dynamic q.
%~ 12 unreadable-file cannot find
:- include(absent).
%~ 4 malformed-directive no `:- if` is open
:- endif.
%~ 7 expansion unknown procedure p/2
:- if(p(_, _)).
skipped (.
:- endif.
p(_, _).
