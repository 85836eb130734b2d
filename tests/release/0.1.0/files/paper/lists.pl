% From Michael Hanus, "From Logic to Functional Logic Programs" (TPLP, 2022), Examples 1 and 4.

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

app3(Xs, Ys, Zs, Ts) :- app(Xs, Ys, Rs), app(Rs, Zs, Ts).

% Z occurs at least twice in Xs. In Prolog, dup([], Z) never ends.
:- function dup/2.
dup(Xs, Z) :- app3(_, [Z|_], [Z|_], Xs).

rev([], []).
rev([X|Xs], Zs) :- rev(Xs, Ys), app(Ys, [X], Zs).
