
% The searches of samples/demand/search.pl at a given size. This file is loaded after that one.
app3(Xs, Ys, Zs, Ts) :- app(Xs, Ys, Rs), app(Rs, Zs, Ts).
dup(Xs, Z) :- app3(_, [Z|_], [Z|_], Xs).

down(N, Xs) :- ( N =:= 0 -> Xs = [] ; M is N - 1, down(M, Ys), Xs = [N|Ys] ).
peano(N, P) :- ( N =:= 0 -> P = o ; M is N - 1, peano(M, Q), P = s(Q) ).
bigs(N, Words) :- ( N =:= 0 -> Words = [cat] ; M is N - 1, bigs(M, Rest), Words = [big|Rest] ).

front(0, _, []).
front(N, [X|Xs], [X|Ys]) :- N > 0, M is N - 1, front(M, Xs, Ys).

final([], X, X).
final([Y|Ys], _, X) :- final(Ys, Y, X).

duplicates(N) :- down(N, Xs), dup([1|Xs], Z), Z = 1.
sums(N) :- peano(N, Sum), plus(X, Y, R), plus(R, Z, Sum), plus(X, Z, Y).
prefix(N) :- from(0, All), front(N, All, Xs), final(Xs, 0, Last), Last < N.
shapes(N) :- peano(N, P), leaves(_, P).
parses(N) :- bigs(N, Words), app([the|Words], [sees,the|Words], S), sentence(S).
sorts(N) :- down(N, Xs), permutation_sort(Xs, Ys), Ys = [1|_].
