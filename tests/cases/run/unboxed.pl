% Recursions on numbers alone, which run unboxed until an argument or a result does not fit.

fib(N, F) :- N < 2, !, F = N.
fib(N, F) :- A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB.

fac(N, F) :- ( N =:= 0 -> F = 1 ; M is N - 1, fac(M, G), F is N * G ).

depth(N, D) :- ( N =:= 0 -> D = 0 ; M is N - 1, depth(M, E), D is (E * 3 + 1) mod 1000 ).

halve(X, N, Y) :- ( N =:= 0 -> Y = X ; Z is X * 0.5, M is N - 1, halve(Z, M, Y) ).

share(N, D, Q) :- ( N > 100 -> M is N - 100, share(M, D, Q) ; Q is N // D ).

even(0).
even(N) :- N > 1, M is N - 2, even(M).

ack(z, N, up(N)).
ack(up(M), z, V) :- ack(M, up(z), V).
ack(up(M), up(N), V) :- ack(up(M), N, W), ack(M, W, V).

add(z, Y, Y).
add(up(X), Y, up(Z)) :- add(X, Y, Z).

times(z, _, z).
times(up(X), Y, Z) :- times(X, Y, W), add(Y, W, Z).

peano(N, P) :- ( N =:= 0 -> P = z ; M is N - 1, P = up(Q), peano(M, Q) ).

count(z, 0).
count(up(P), N) :- count(P, M), N is M + 1.

on_counts(Name, A, B, N) :- peano(A, X), peano(B, Y), call(Name, X, Y, Z), count(Z, N).

t(F) :- member(N, [0, 20, 4.5, 3 + 4]), fib(N, F).
t(F) :- member(N, [5, 19, 20, 21, 25, 3.0]), fac(N, F).
t(D) :- member(N, [10, 1000000]), depth(N, D).
t(Y) :- member(X, [8.0, 8, -0.0]), catch(halve(X, 3, Y), error(Y, _), true).
t(Q) :- member(D, [7, 0, -7]), catch(share(1050, D, Q), error(Q, _), true).
t(N) :- member(N, [10, 11, 4.0, -2]), even(N).
t(Outcome) :- all(fib(_, _), Outcome).
t(N) :- member(A-B, [0-0, 2-3, 3-5, 1-300]), on_counts(ack, A, B, N).
t(N) :- member(A-B, [0-5, 30-40, 200-200, 300-2]), on_counts(times, A, B, N).
t(V) :- member(N, [other, up(other), f(z)]), ack(z, N, V).
t(V) :- ack(up(z), up(other), V).
t(X-V) :- once(ack(up(z), up(X), V)).
t(Sum) :- aggregate_all(sum(N), (between(1, 2000, I), A is I mod 3, on_counts(ack, A, 1, N)), Sum).
