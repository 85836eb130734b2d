% Predicates that become functions, called in every direction.

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

rev([], []).
rev([X|Xs], Zs) :- rev(Xs, Ys), app(Ys, [X], Zs).

add(o, Y, Y).
add(s(X), Y, s(Z)) :- add(X, Y, Z).

fac(0, 1).
fac(N, F) :- N > 0, M is N - 1, fac(M, G), F is N * G.

split([], _, [], []).
split([X|Xs], P, [X|Ls], Gs) :- X =< P, split(Xs, P, Ls, Gs).
split([X|Xs], P, Ls, [X|Gs]) :- X > P, split(Xs, P, Ls, Gs).

% The guards overlap when the two are equal.
merged([], Ys, Ys).
merged([X|Xs], [], [X|Xs]).
merged([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, merged(Xs, [Y|Ys], Zs).
merged([X|Xs], [Y|Ys], [Y|Zs]) :- X >= Y, merged([X|Xs], Ys, Zs).

le(o, _).
le(s(X), s(Y)) :- le(X, Y).
gt(s(_), o).
gt(s(X), s(Y)) :- gt(X, Y).

place(X, [], [X]).
place(X, [Y|Ys], [X,Y|Ys]) :- le(X, Y).
place(X, [Y|Ys], [Y|Zs]) :- gt(X, Y), place(X, Ys, Zs).

% Not steadfast.
max(X, Y, X) :- X >= Y, !.
max(_, Y, Y).
maxima([], [], []).
maxima([X|Xs], [Y|Ys], [Z|Zs]) :- max(X, Y, Z), maxima(Xs, Ys, Zs).

evens([], []).
evens([X|Xs], [X|Ys]) :- odds(Xs, Ys).
odds([], []).
odds([_|Xs], Ys) :- evens(Xs, Ys).

deal([], [], []).
deal([X|Xs], [X|As], Bs) :- deal(Xs, Bs, As).

halves([], [], []).
halves([X|Xs], [X|As], [X|Bs]) :- halves(Xs, As, Bs).

twice([], []).
twice([X|Xs], [Ys,X|Ys]) :- twice(Xs, Ys).

dropping([], 0, []).
dropping([X|Xs], 1, [X|Ys]) :- dropping(Xs, _, Ys).

flat(leaf(X), [X|Rest], Rest).
flat(node(L, R), Xs, Rest) :- flat(L, Xs, Middle), flat(R, Middle, Rest).

% With its result bound, this fails at once; as a function it would raise an error.
risky([], done).
risky([X|Xs], more(Y, Zs)) :- Y is 1 // X, risky(Xs, Zs).

count(0, []).
count(N, [N|Ns]) :- M is N - 1, count(M, Ns).

fresh(0, []) :- !.
fresh(N, [_|Vs]) :- M is N - 1, fresh(M, Vs).

kinds([], []).
kinds([X|Xs], [K|Ks]) :- ( var(X) -> K = var ; atom(X) -> K = atom ; X = f(_) -> K = f ; K = other ), kinds(Xs, Ks).

wide(0, A, B, C, D, E, F, [A,B,C,D,E,F]).
wide(N, A, B, C, D, E, F, R) :- N > 0, M is N - 1, wide(M, B, C, D, E, F, A, R).

late(_, _, _, _, _, _, a, 1).
late(_, _, _, _, _, _, b, 2).
late(A, _, _, _, _, F, a, A-F).

colour(red, 1). colour(green, 2). colour(f(_), 3). colour(1.5, 4). colour("text", 5). colour(red, 6).
colour(_, 7). colour([_], 8). colour(12345678901234567890123, 9). colour(3, 10). colour(f(x), 11).

garbage(0, Sum, Sum) :- !.
garbage(N, Before, Sum) :- numlist(1, 20, Xs), rev(Xs, [X|_]), After is Before + X, M is N - 1, garbage(M, After, Sum).

descend(0, []) :- !.
descend(N, Xs) :- numlist(1, 30, Ys), rev(Ys, [Y|_]), M is N - 1, descend(M, Zs), app(Zs, [Y-N], Xs).

tree(0, leaf(0.5)) :- !.
tree(N, node(L, R)) :- M is N - 1, tree(M, L), tree(M, R).
total(leaf(X), X).
total(node(L, R), S) :- total(L, A), total(R, B), S is A + B.

t(R) :- all(app([1,2], [3], _), R).
t(R) :- all(app(_, _, [1,2]), R).
t(R) :- all(app([1|_], [3], [_,_,_]), R).
t(R) :- all(app([a], _, _), R).
t(R) :- all(app([a], [b], [a,c]), R).
t(R) :- all(app([], Y, Y), R).
t(R) :- all(app([a], Y, Y), R).
t(R) :- some(3, app(_, [x], _), R).
t(X-Y) :- rev([1,2,3], [X|Y]).
t(no) :- \+ rev([1,2,3], [1|_]).
t(R) :- some(1, rev(_, [1,2,3]), R).
t(R) :- all(rev([_,_], _), R).
t(R) :- all(add(_, _, s(s(o))), R).
t(F) :- fac(25, F).
t(R) :- all(fac(a, _), R).
t(R) :- all(fac(_, 1), R).
t(R) :- all(fac(3.0, _), R).
t(L-G) :- split([3,1,4,1,5,9,2.5,6], 3, L, G).
t(R) :- all(split([1,5], 3, X, X), R).
t(R) :- all(split([1,a], 3, _, _), R).
t(L) :- merged([1,2,4], [2.0,3], L).
t(L) :- place(s(o), [o,s(o),s(s(o))], L).
t(R) :- all(place(_, [s(o)], _), R).
t(L) :- maxima([1,5], [3,2], L).
t(R) :- all(maxima([5], [2], [2]), R).
t(L) :- evens([1,2,3,4,5], L).
t(A-B) :- deal([1,2,3,4,5], A, B).
t(R) :- all(halves([1,2], X, X), R).
t(L) :- twice([1,2,3], L).
t(N-L) :- dropping([1,2,3], N, L).
t(L) :- flat(node(node(leaf(a), leaf(b)), leaf(c)), L, []).
t(R) :- all(risky([0], done), R).
t(R) :- all(risky([1,0], _), R).
t(L) :- once(count(3, L)).
t(L) :- fresh(2, L).
t(L) :- kinds([a,_,f(1),2], L).
t(R) :- all(kinds([X,Y], [Y,X]), R).
t(R) :- wide(8, a, b, c, d, e, f, R).
t(R) :- member(K, [a,b,c,_]), all(late(1, 2, 3, 4, 5, 6, K, _), R).
t(R) :- member(K, [red,f(y),f(x),1.5,2.5,"text",[a],12345678901234567890123,3,_]), all(colour(K, _), R).
t(K) :- colour(K, 4).
t(S) :- garbage(300, 0, S).
t(L) :- descend(6, L).
t(S) :- tree(9, T), total(T, S).
