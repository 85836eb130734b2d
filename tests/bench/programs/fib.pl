% Integer recursion. bench(32, R) gives R = 2178309.
fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB.

bench(N, R) :- fib(N, R).
