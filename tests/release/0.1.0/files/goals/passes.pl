% Programs that walk one structure twice. Try: hornpipe compile --to prolog --fuse passes.pl

% A list is built only to be walked.
join3(Xs, Ys, Zs, All) :- join(Xs, Ys, Front), join(Front, Zs, All).

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).

% Two sums over one list.
mean(Xs, Mean) :- total(Xs, Sum), count(Xs, N), Mean is Sum // N.

total([], 0).
total([X|Xs], Sum) :- total(Xs, Rest), Sum is X + Rest.

count([], 0).
count([_|Xs], N) :- count(Xs, M), N is M + 1.

% A list is made from a number, and then consumed into one.
evens(N, Even) :- ticks(N, Ticks), twice(Ticks, Even).

ticks(0, []).
ticks(s(N), [tick|Ticks]) :- ticks(N, Ticks).

twice([], 0).
twice([_|Ticks], s(s(N))) :- twice(Ticks, N).

% Each level sums its whole tail again, which takes quadratic time.
steep([]).
steep([X|Xs]) :- total(Xs, Rest), X >= Rest, steep(Xs).

% Each node measures its subtrees again.
balanced(leaf).
balanced(node(L, R)) :- size(L, SL), size(R, SR), SL =< 2 * SR + 1, balanced(L), balanced(R).

size(leaf, 0).
size(node(L, R), S) :- size(L, SL), size(R, SR), S is SL + SR + 1.

% Two calls repeat each other's work, which takes exponential time.
fib(0, 0).
fib(s(0), 1).
fib(s(s(N)), F) :- fib(s(N), A), fib(N, B), F is A + B.
