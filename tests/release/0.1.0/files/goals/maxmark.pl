% MaxMark (section 7.4): marks the largest of the N-th elements of some lists with `top`.
% From Pettorossi and Proietti, "Transformations of Logic Programs with Goals as Arguments".

mmark(N, L1, L2) :- max_nth(N, L1, 0, M), mark(N, M, L1, L2).

max_nth(_, [], M, M).
max_nth(N, [X|Xs], A, M) :- element(N, X, XN), max(A, XN, B), max_nth(N, Xs, B, M).

element(0, [H|_], H).
element(s(N), [_|T], E) :- element(N, T, E).

mark(_, _, [], []).
mark(N, M, [X|Xs], [Y|Ys]) :- mark_nth(N, M, X, Y), mark(N, M, Xs, Ys).

mark_nth(0, M, [H1|T], [H2|T]) :- ( M = H1, H2 = top ; M \= H1, H2 = H1 ).
mark_nth(s(N), M, [H|T1], [H|T2]) :- mark_nth(N, M, T1, T2).

max(X, Y, X) :- X >= Y.
max(X, Y, Y) :- X < Y.
