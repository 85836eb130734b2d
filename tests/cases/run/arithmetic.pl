% Arithmetic, both compiled and evaluated from terms, on small and big integers and floats.

operand(X) :- member(X, [0, -7, 2, 2.5, 1152921504606846975, -9223372036854775808, 100000000000000000000]).

op2(+, X, Y, Z) :- Z is X + Y.
op2(-, X, Y, Z) :- Z is X - Y.
op2(*, X, Y, Z) :- Z is X * Y.
op2(//, X, Y, Z) :- Z is X // Y.
op2(mod, X, Y, Z) :- Z is X mod Y.
op2(rem, X, Y, Z) :- Z is X rem Y.
op2(div, X, Y, Z) :- Z is X div Y.
op2(min, X, Y, Z) :- Z is min(X, Y).
op2(gcd, X, Y, Z) :- Z is gcd(X, Y).
op2(xor, X, Y, Z) :- Z is X xor Y.
op2(mixed, X, Y, Z) :- Z is (X * 3 - Y) /\ \ 5 >> 1.
op2(order, X, Y, Z) :- ( X < Y -> Z = less ; X =:= Y -> Z = equal ; X - 1 >= Y -> Z = far ; Z = near ).

halve(0, X, X) :- !.
halve(N, X, Z) :- Y is sqrt(X * X + 1) / 2 - 0.25, M is N - 1, halve(M, Y, Z).

t(Op-Row) :-
    member(Op, [+, -, *, //, mod, rem, div, min, gcd, xor, mixed, order]),
    operand(X),
    findall(Z, ( operand(Y), catch(op2(Op, X, Y, Z), error(E, _), functor(E, Z, _)) ), Row).
t(X) :- X is 2**62 + 2**62.
t(X) :- halve(5, 3.0, X) ; halve(5, 3, X).
t(R) :-
    member(E, [4/2, 7/2, -7/2, 1/0, 0/0, 1/0.0, 0.0/0, 2**3, 2** -1, 2^3, 2^ -1, (-1)^ -3, 2.0**3, 2^0.5, 0^0, 0** -1,
               7**30, 1<<70, -5>>1, 5>> -2, (1<<80)>>78, -(-9223372036854775808), abs(-3), sign(-2.5), sign(7),
               max(1, 2.0), truncate(-3.7), round(2.5), round(-2.5), ceiling(2.1), floor(-2.1), integer(2.5),
               truncate(1.0e20), float(3), float_integer_part(-2.5), float_fractional_part(2.75), sqrt(16),
               sqrt(-1), log(-1), exp(0), exp(1000), 1.0e308*10, atan2(1, 1), atan(1, 2), cos(pi), e, msb(1000),
               \ 5, 5 /\ 3, 5 \/ 3, copysign(2.0, -0.0), max(1, 1.0), min(1, 1.0), 10**20/10**18, 10**20/3,
               foo, foo(1), 1+a, _+1, "a", [0'a], 2.5 mod 2, inf, 0.1+0.2, 1.0e15, 1.0e16, 1.0e-5]),
    value(E, R).
t(R) :- member(G, [1 =:= 1.0, 1 == 1.0, 1.0 @< 1, 2**70 > 1.0e20, a < 1, succ(_, 4), succ(_, 0), succ(a, _), plus(2, _, 5)]), all(G, R).
