% The examples of section 2 of Bonacina and Hsiang, "On Rewrite Programs".

append([], L, L).
append([X|L1], Y, [X|L2]) :- append(L1, Y, L2).

% A list of more than three elements.
long([_, _, _, _|_]).

split(X, Y, Z) :- append(X, [b|Y], [a, b, c|Z]), long(X).
