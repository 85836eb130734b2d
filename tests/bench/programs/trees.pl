% Builds and drops complete binary trees. bench(100, R) counts the nodes of 100 of depth 15.
make(0, leaf) :- !.
make(Depth, node(L, R)) :- Less is Depth - 1, make(Less, L), make(Less, R).

nodes(leaf, 1).
nodes(node(L, R), N) :- nodes(L, A), nodes(R, B), N is A + B + 1.

rounds(0, Total, Total) :- !.
rounds(N, Before, Total) :-
    make(15, Tree), nodes(Tree, Size), After is Before + Size, M is N - 1, rounds(M, After, Total).

bench(N, R) :- rounds(N, 0, R).
