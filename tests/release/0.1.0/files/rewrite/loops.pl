% The programs of section 8 of Bonacina and Hsiang, "On Rewrite Programs", which come from the
% papers of Apt, Bol and Klop on loop checks.

p(a).
p(_) :- p(_).

a(0).
a(Y) :- a(0), c(Y).

b(1).

c(Z) :- b(Z), a(_).
