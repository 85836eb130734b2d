% Products, quotients and printing of integers with hundreds of thousands of digits.
product(N, N, N) :- !.
product(Low, High, P) :-
    Middle is (Low + High) // 2, Next is Middle + 1,
    product(Low, Middle, A), product(Next, High, B), P is A * B.

fib(0, 0, 1) :- !.
fib(N, F, G) :-
    Half is N // 2, fib(Half, A, B), C is A * (2 * B - A), D is A * A + B * B,
    ( N mod 2 =:= 0 -> F = C, G = D ; F = D, G is C + D ).

factorial(0, F, F) :- !.
factorial(N, F0, F) :- F1 is F0 * N, M is N - 1, factorial(M, F1, F).

round(N, Digits-Rest) :-
    product(1, N, P), Index is 8 * N, fib(Index, F, _), factorial(10000, 1, Small),
    Q is P // F + Small, atom_length(Q, Digits), Rest is Q mod 1000003.

bench(Rs) :- findall(R, ( between(1, 8, I), N is 20000 * I, round(N, R) ), Rs).
