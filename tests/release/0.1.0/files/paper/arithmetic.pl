% From Michael Hanus, "From Logic to Functional Logic Programs" (TPLP, 2022), section 7.

length([], 0).
length([_|Xs], L) :- length(Xs, L1), L is L1 + 1.

fac(N, F) :- ( N = 0 -> F = 1 ; N1 is N - 1, fac(N1, F1), F is F1 * N ).
