% Reachability in a graph with a cycle. Prolog loops on this.

edge(a, b).
edge(b, c).
edge(c, a).
edge(c, d).
edge(e, a).

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
