p(X) :- q(Y).
