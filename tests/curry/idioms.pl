% The Prelude's functions, flat cases, tests and forced calls.
double(X, Y) :- Y is 2 * X.
add(X, Before, After) :- After is Before + X.
over(Limit, X) :- X > Limit.

total_length(Xs, Ys, N) :- append(Xs, Ys, Zs), length(Zs, N).
doubled(Xs, Ys) :- maplist(double, Xs, Ys).
large(Limit, Xs, Ys) :- include(over(Limit), Xs, Ys).
small(Limit, Xs, Ys) :- exclude(over(Limit), Xs, Ys).
total(Xs, Sum) :- foldl(add, Xs, 0, Sum).

merged([], Ys, Ys) :- !.
merged(Xs, [], Xs) :- !.
merged([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, !, merged(Xs, [Y|Ys], Zs).
merged(Xs, [Y|Ys], [Y|Zs]) :- merged(Xs, Ys, Zs).

parent(tom, bob).
parent(tom, liz).
parent(bob, ann).
children(P, N) :- findall(C, parent(P, C), Cs), length(Cs, N).

swapped(A-B, B-A).

apart(_, []).
apart(X, [Y|Ys]) :- differ(X, Y), apart(X, Ys).
differ(o, s(_)).
differ(s(_), o).
differ(s(X), s(Y)) :- differ(X, Y).

:- function down/2.
down(s(X), X).
downs([], []).
downs([X|Xs], [Y|Ys]) :- down(X, Y), downs(Xs, Ys).
first_down(Xs, Y) :- downs(Xs, Ys), head(Ys, Y).
head([X|_], X).

%?- total_length([1], [2, 3], N), doubled([1, 2], Ds), total([1, 2, 3], S)
%?- large(1, [1, 2, 3], Ls), small(1, [1, 2, 3], Ss), merged([1, 3], [2], Ms)
%?- parent(P, C)
%?- swapped(1-2, P)
%?- apart(o, [s(o), s(s(o))])
%?- apart(s(o), [o, s(o)])
%?- first_down([s(o), s(s(o))], Y)
%?- first_down([s(o), o], Y)
