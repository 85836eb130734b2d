% A meta-interpreter that counts its steps.
:- dynamic app/3, rev/2, range/3.

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
rev([], []).
rev([X|Xs], Ys) :- rev(Xs, Zs), app(Zs, [X], Ys).
range(N, N, [N]).
range(I, N, [I|Is]) :- I < N, J is I + 1, range(J, N, Is).

solve(true, N, N) :- !.
solve((A, B), N0, N) :- !, solve(A, N0, N1), solve(B, N1, N).
solve(Goal, N, N) :- is_builtin(Goal), !, call(Goal).
solve(Goal, N0, N) :- clause(Goal, Body), N1 is N0 + 1, solve(Body, N1, N).

is_builtin(_ < _).
is_builtin(_ is _).

bench(Sum) :-
    aggregate_all(sum(N), ( between(1, 400, _), once(solve((range(1, 100, Xs), rev(Xs, _)), 0, N)) ), Sum).
