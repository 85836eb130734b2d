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
%?- value(a, [b=1,a=2,a=3], V), has_key(b, [b=1]), \+ has_key(a, [b=1]), value(a, [a=2,a=3], 3)
%?- either([b=1,a=2,a=3], V)
%?- value_or_0(a, [a=1], V), value_or_0(b, [a=1], W), value_or_0(a, [a=1], 0)
%?- X is (-3.0) ** 2, Y is 2.0 ** 3.0, Z is (-2.0) ** -1, W is 9 ** 0.5
%?- scaled(3, [1,2], Ys), zeros(2, Zs), countdown(2, Ns), ages(As, C), size(circle(2.0), A)
%?- length(Xs, 2), nth1(1, Xs, 5), nth0(1, Xs, 6), plus(1, Y, 3), plus(Z, 1, 5), succ(Y, W)
%?- compare(O, 1, 2), keysort([2-a,1-b,2-b,1-a], Ps), list_to_set([1,2,1], S)
%?- X is -6 /\ 13, Y is -6 \/ 9, Z is -6 xor 13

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

value(Key, Pairs, Value) :- memberchk(Key=Value, Pairs).
has_key(Key, Pairs) :- memberchk(Key=_, Pairs).
either(Pairs, V) :- ( memberchk(a=V, Pairs) ; memberchk(b=V, Pairs) ).
value_or_0(Key, Pairs, V) :- ( memberchk(Key=V, Pairs) -> true ; V = 0 ).
third(Xs, X) :- ( nth1(3, Xs, Y) -> X = Y ; X = 0 ).
ratio(A, B, R) :- R is A / B.

scaled(K, Xs, Ys) :- maplist([X, Y]>>(Y is K * X), Xs, Ys).

zeros(N, Xs) :- length(Xs, N), maplist(=(0), Xs).

countdown(0, []).
countdown(N, [N|Ns]) :- succ(M, N), countdown(M, Ns).

ages(Ages, Count) :- setof(A, P^C^child(P, C, A), Ages), aggregate_all(count, child(_, _, _), Count).

size(circle(R), A) :- A is pi * R ** 2.
size(oblong(W, H), A) :- A is W * H.
