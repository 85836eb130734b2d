% A sieve in an array that nb_setarg/3 changes.
strike(Array, Size, P) :-
    Last is Size // P, forall(between(P, Last, K), ( I is K * P, nb_setarg(I, Array, 0) )).

bench(Count) :-
    Size = 2000000, functor(Array, flags, Size),
    forall(between(1, Size, I), nb_setarg(I, Array, 1)),
    forall(( between(2, 1415, P), arg(P, Array, 1) ), strike(Array, Size, P)),
    aggregate_all(count, ( between(2, Size, I), arg(I, Array, 1) ), Count).
