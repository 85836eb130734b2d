% The magic squares of order 4 that start with 1.
:- use_module(library(clpfd)).

magic(N, Cells) :-
    length(Rows, N), maplist(same_length(Rows), Rows),
    append(Rows, Cells), Most is N * N, Cells ins 1..Most, all_different(Cells),
    transpose(Rows, Columns), reverse(Rows, Flipped),
    diagonal(Rows, 1, Down), diagonal(Flipped, 1, Up),
    append([Down, Up|Rows], Columns, Lines),
    Sum is N * (Most + 1) // 2,
    maplist(adds_up(Sum), Lines).

adds_up(Sum, Line) :- sum(Line, #=, Sum).

diagonal([], _, []).
diagonal([Row|Rows], I, [X|Xs]) :- nth1(I, Row, X), J is I + 1, diagonal(Rows, J, Xs).

bench(Count) :- aggregate_all(count, ( magic(4, Cells), Cells = [1|_], labeling([ff], Cells) ), Count).
