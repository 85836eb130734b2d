% TreeSum (section 7.2): the sum of a tree's leaves, in Peano numbers.
% From Pettorossi and Proietti, "Transformations of Logic Programs with Goals as Arguments".

treesum(l(N), N).
treesum(t(L, R), N) :- treesum(L, NL), treesum(R, NR), plus(NL, NR, N).

plus(0, X, X).
plus(s(X), Y, s(Z)) :- plus(X, Y, Z).
