% Deepest (section 2): X labels one of the deepest leaves of a tree.
% From Pettorossi and Proietti, "Transformations of Logic Programs with Goals as Arguments".

deepest(l(N), N).
deepest(t(L, R), X) :- depth(L, DL), depth(R, DR), DL >= DR, deepest(L, X).
deepest(t(L, R), X) :- depth(L, DL), depth(R, DR), DL =< DR, deepest(R, X).

depth(l(_), 1).
depth(t(L, R), D) :- depth(L, DL), depth(R, DR), max(DL, DR, M), plus(M, 1, D).

max(X, Y, X) :- X >= Y.
max(X, Y, Y) :- X < Y.

plus(X, Y, Z) :- Z is X + Y.
