% The nodes of the same generation in a binary tree of 2,047 nodes.
:- table same/2.

child(Parent, Child) :- Parent < 1024, ( Child is 2 * Parent ; Child is 2 * Parent + 1 ).

same(1, 1).
same(X, Y) :- same(P, Q), child(P, X), child(Q, Y).

bench(Count) :- aggregate_all(count, same(_, _), Count).
