% The shortest paths between all pairs of 400 nodes.
:- table distance(_, _, min).

road(X, Y, D) :- between(0, 399, X), member(K, [1, 7, 31]), Y is (K * X + 1) mod 400, D is (X * Y + K) mod 19 + 1.

distance(X, Y, D) :- road(X, Y, D).
distance(X, Y, D) :- distance(X, Z, A), road(Z, Y, B), D is A + B.

bench(Sum) :- aggregate_all(sum(D), distance(_, _, D), Sum).
