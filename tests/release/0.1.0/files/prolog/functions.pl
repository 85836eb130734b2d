% What the function tier of generated Rust calls.
app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
rev([], []).
rev([X|Xs], Zs) :- rev(Xs, Ys), app(Ys, [X], Zs).
add(o, Y, Y).
add(s(X), Y, s(Z)) :- add(X, Y, Z).
fac(0, 1).
fac(N, F) :- N > 0, M is N - 1, fac(M, G), F is N * G.
upto(N, Top, Xs) :- ( N > Top -> Xs = [] ; M is N + 1, Xs = [N|Ys], upto(M, Top, Ys) ).
garbage(0, Sum, Sum) :- !.
garbage(N, Sum0, Sum) :- upto(1, 20, Xs), rev(Xs, [X|_]), Sum1 is Sum0 + X, M is N - 1, garbage(M, Sum1, Sum).
lasts(0, []) :- !.
lasts(N, [X|Rest]) :- upto(1, N, Xs), rev(Xs, [X|_]), M is N - 1, lasts(M, Rest).
descend(0, []) :- !.
descend(N, Xs) :- upto(1, 30, Ys), rev(Ys, [Y|_]), M is N - 1, descend(M, Zs), app(Zs, [Y-N], Xs).
tree(0, leaf(0.5)) :- !.
tree(N, node(L, R)) :- M is N - 1, tree(M, L), tree(M, R).
total(leaf(X), X).
total(node(L, R), S) :- total(L, A), total(R, B), S is A + B.
depth(N, D) :- ( N =:= 0 -> D = 0 ; M is N - 1, depth(M, E), D is E + 1 ).
facts([], _, []).
facts([X|Xs], Y, [F|Fs]) :-
    (   X == Y -> F = same
    ;   is_list(X) -> length(X, F)
    ;   compound(X) -> arg(1, X, F)
    ;   X @< Y -> atom_length(X, F)
    ;   compare(F, X, Y)
    ),
    facts(Xs, Y, Fs).

t(L) :- rev([1,2,3], L).
t(X-Y) :- app(X, Y, [1]).
t(Z) :- add(s(s(o)), s(o), Z).
t(F) :- fac(25, F).
t(S) :- garbage(300, 0, S).
t(L) :- lasts(5, L) ; descend(3, L).
t(S) :- tree(9, T), total(T, S).
t(D) :- depth(300000, D).
t(L) :- facts([m, [a,b], f(x), abc, z], m, L).
