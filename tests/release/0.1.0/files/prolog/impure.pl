p(X) :- var(X).
q(1).
