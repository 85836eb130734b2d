% All pairs of nodes with a path between them, in a graph of 1,000 nodes.
:- table path/2.

edge(X, Y) :- between(0, 999, X), ( Y is (X + 1) mod 1000 ; Y is (7 * X + 3) mod 1000 ).

path(X, Y) :- edge(X, Y).
path(X, Y) :- path(X, Z), edge(Z, Y).

bench(Count) :- aggregate_all(count, path(_, _), Count).
