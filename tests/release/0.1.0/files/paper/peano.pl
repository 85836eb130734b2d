% From Michael Hanus, "From Logic to Functional Logic Programs" (TPLP, 2022), Example 3 and section 6.

plus(o, Y, Y).
plus(s(X), Y, s(Z)) :- plus(X, Y, Z).

ackermann(o, N, s(N)).
ackermann(s(M), o, V) :- ackermann(M, s(o), V).
ackermann(s(M), s(N), V) :- ackermann(s(M), N, V1), ackermann(M, V1, V).

two(s(s(o))).
