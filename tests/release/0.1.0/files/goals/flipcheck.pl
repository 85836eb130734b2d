% FlipCheck (section 7.1): flips a tree and checks that its labels are natural numbers.
% From Pettorossi and Proietti, "Transformations of Logic Programs with Goals as Arguments".

flipcheck(X, Y) :- flip(X, Y), check(Y).

flip(l(N), l(N)).
flip(t(L, N, R), t(FR, N, FL)) :- flip(L, FL), flip(R, FR).

check(l(N)) :- nat(N).
check(t(L, N, R)) :- nat(N), check(L), check(R).

nat(0).
nat(s(N)) :- nat(N).
