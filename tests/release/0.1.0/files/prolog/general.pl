% What the general tier of generated Rust calls.
:- dynamic seen/1.
:- op(700, xfx, ===>).
:- initialization(assertz(seen(start))).

a(1). a(2). a(3).
colour(red, 1). colour(f(_), 2). colour(1.5, 3). colour("text", 4). colour([_], 5). colour(_, 6).
first(X) :- a(X), X > 1, !.
soft(L, X) :- ( member(X, L) *-> true ; X = none ).
absent(X) :- a(X), \+ ( a(Y), Y > X ).
late(_, _, _, _, _, _, a, 1).
late(A, _, _, _, _, F, a, A-F).
kind(X, K) :-
    seen(_),
    (   var(X) -> K = var ; atom(X) -> K = atom ; integer(X) -> K = integer ; float(X) -> K = float
    ;   string(X) -> K = string ; compound(X), callable(X) -> K = compound
    ).
order(X, Y, O) :- seen(_), compare(O, X, Y), X \== Y, X \= Y, nonvar(X), atomic(X), number(Y), X @> Y.
shape(T, N, A, U) :- seen(_), functor(T, N, A), functor(U, N, A), arg(1, T, X), arg(1, U, X).
sum(X, Y, Z) :- seen(_), Z is X * Y + 2 ** 70, Z > X.
real(X, Y) :- seen(_), Y is sqrt(X) * 1.5.
% The atoms that generated code finds in the runtime's own table.
known([[], '[|]', true, fail, false, !, ',', ;, ->, *->, \+, :, :-, call, =, <, >, is, arg, -, +, *,
       /, ^, error, context, system, '$stream', '$VAR', t, end_of_file]).
is_known(end_of_file). is_known(error). is_known(true). is_known(-).

t(X) :- first(X) ; soft([a,b], X) ; soft([], X) ; absent(X).
t(N) :- member(K, [red, f(y), 1.5, "text", [a]]), colour(K, N).
t(R) :- late(1, 2, 3, 4, 5, 6, a, R).
t(K) :- member(X, [_, a, 1, 1.0, "s", f(x)]), kind(X, K).
t(O) :- order(a, 1, O).
t(N/A-X) :- shape(f(x, y), N, A, U), arg(1, U, X).
t(Z) :- sum(2, 3, Z) ; real(4.0, Z).
t(E) :- catch(sum(a, 1, _), error(E, _), true).
t(L) :- findall(X, seen(X), L).
t(L) :- setof(X-Y, ( a(X), Y is -X ), L).
t(L) :- known(Atoms), include(is_known, Atoms, L).
t(S) :- format(atom(S), "~w", [a ===> b]).
t(X) :- G = a, call(G, X), atom_length(abc, X).

main :- current_prolog_flag(argv, [_|Words]), writeq(Words), nl.
