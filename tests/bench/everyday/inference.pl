% Type inference without the occurs check, beside a large environment. Some types are cyclic.
type(var(X), Env, T) :- memberchk(X-S, Env), S = T.
type(lam(X, B), Env, A -> R) :- type(B, [X-A|Env], R).
type(app(F, X), Env, R) :- type(F, Env, A -> R), type(X, Env, A).
type(pair(X, Y), Env, A * B) :- type(X, Env, A), type(Y, Env, B).

term(0, _, Depth, var(X)) :- !, X is Depth - 1.
term(N, Seed, Depth, Term) :-
    M is N - 1, A is (Seed * 75 + 74) mod 65537, B is (A * 75 + 74) mod 65537,
    (   Seed mod 3 =:= 0
    ->  Term = lam(Depth, Body), Deeper is Depth + 1, term(M, A, Deeper, Body)
    ;   Term = app(F, X), term(M, A, Depth, F), term(M, B, Depth, X)
    ).

classify(Seed, Kind) :-
    term(5, Seed, 1, Term),
    (   type(lam(0, Term), [], Type) -> ( cyclic_term(Type) -> Kind = cyclic ; Kind = finite )
    ;   Kind = none
    ).

bench(Count) :-
    numlist(1, 50000, Seeds), maplist(classify, Seeds, Kinds),
    include(==(cyclic), Kinds, Cyclic), length(Cyclic, Count).
