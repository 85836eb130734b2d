% Declared and inferred types, and names that Curry has a use for: {- -} "\
%?- size(node(leaf(a), leaf(b)), N), size(leaf(1), M)
%?- double(s(s(0)), N)
%?- value(plus(2, times(3, 4)), V)
%?- odd(X)
%?- case(X, Y)
%?- nest(X)
%?- wide(A, B, C, D, E, F, G, H, I)
%?- tagged(X)

:- type tree(A) = leaf(A) ; node(tree(A), tree(A)).

size(leaf(_), 1).
size(node(L, R), N) :- size(L, A), size(R, B), N is A + B.

double(0, 0).
double(s(X), s(s(Y))) :- double(X, Y).

value(plus(A, B), V) :- value(A, X), value(B, Y), V is X + Y.
value(times(A, B), V) :- value(A, X), value(B, Y), V is X * Y.
value(2, 2).
value(3, 3).
value(4, 4).

odd('a -} b').
odd('"\\\n').
odd('Left').
odd(left).
odd(true).
odd('é').
odd(+).

% Größe: not all comments are in ASCII.
case(Data, Where) :- Data = module, Where = main.
main.

nest([]).
nest([X]) :- inner(X, X).
inner([], []).

:- function wide/9: [1,2,3,4,5,6,7,8,9].
wide(1, 2, 3, 4, 5, 6, 7, 8, 9).

same(X, X).
tagged(X) :- same(tag(X, _), tag(_, [])).
