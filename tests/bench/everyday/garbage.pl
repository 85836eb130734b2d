% A large tree that stays live, while a loop with an effect makes much garbage.
tree(0, leaf) :- !.
tree(N, node(L, N, R)) :- M is N - 1, tree(M, L), tree(M, R).

size(leaf, 0).
size(node(L, _, R), N) :- size(L, A), size(R, B), N is A + B + 1.

loop(0) :- !.
loop(I) :- tree(7, Tree), size(Tree, N), nb_setval(last, N), J is I - 1, loop(J).

bench(N-Last) :- tree(20, Big), loop(30000), size(Big, N), nb_getval(last, Last).
