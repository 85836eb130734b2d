%~ 5 syntax-error missing full stop
a(1)
a(2).
%~ 3 syntax-error curly quote
b(‘x’).
%~ 3 syntax-error this `[` is never closed
c([1, 2).
%~ 5 syntax-error matches no opening bracket
d(1)).
%~ 12 syntax-error priority clash
e :- a = b = c.
%~ 6 syntax-error unknown escape
f('C:\data').
%~ 6 syntax-error expected a term
g(1, ).
%~ 10 syntax-error variable cannot be the name
h(F) :- F(1).
%~ 3 syntax-error quote is never closed
i('open).
j('closed').
%~ 6 not-callable is not a goal
k :- 1.
%~ 1 malformed-grammar-rule not a list of terminals
l --> [a|b].
%~ 1 redefined-system built in
a = b.
%~ 4 syntax-error comment is never closed
m. /* and so on
