app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

:- function dup/2.
dup(Xs, Z) :- app(_, [Z|_], Front), app(Front, [Z|_], Xs).
