% Higher-order calls, grammar rules, findall/3 and the list library.
%?- shifted(10, [1,2,3], Ys)
%?- total([1,2,3], S)
%?- evens([1,2,3,4], Ys)
%?- twice(add(2), 1, Y)
%?- phrase(greeting, Words)
%?- children(tom, N, Ages)
%?- all_even([2,4])
%?- all_even([2,3])
%?- reverse([1,2,3], Ys), nth1(I, Ys, 1), last(Ys, L)
%?- permutation([1,2,3], Ys)
%?- sort([3,1,3,2], Ys), subtract(Ys, [2], Zs), max_list(Zs, M), numlist(1, M, Ns)
%?- area(2, A), rounded(R)

add(X, Y, Z) :- Z is X + Y.
even(X) :- X mod 2 =:= 0.

shifted(N, Xs, Ys) :- maplist(add(N), Xs, Ys).
total(Xs, Sum) :- foldl(add, Xs, 0, Sum).
evens(Xs, Ys) :- include(even, Xs, Ys).
all_even(Xs) :- forall(member(X, Xs), even(X)).

twice(F, X, Z) :- call(F, X, Y), call(F, Y, Z).
four_more(X, Y) :- twice(add(2), X, Y).

greeting --> [hello], who.
who --> [world].
who --> ['Prolog'].

child(tom, ann, 9).
child(tom, bob, 4).
child(sue, eve, 9).
children(P, N, Ages) :-
    findall(A, (child(P, _, A), A > 0), As), length(As, N), msort(As, Ages).

area(R, A) :- A is 0.5 * R * R.
rounded([A, B, C]) :- A is round(-2.5), B is gcd(12, 18), C is 1 << 4.
