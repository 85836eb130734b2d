% A left-recursive grammar that evaluates an expression of 1,601 tokens.
:- table sum//1, product//1.

sum(V) --> sum(A), [+], product(B), { V is A + B }.
sum(V) --> product(V).

product(V) --> product(A), [*], factor(B), { V is A * B }.
product(V) --> factor(V).

factor(V) --> [V], { integer(V) }.
factor(V) --> ['('], sum(V), [')'].

tokens(0, [1]) :- !.
tokens(N, [N, *, '(', 2, +, N, ')', +|Rest]) :- M is N - 1, tokens(M, Rest).

bench(Value) :- tokens(200, Tokens), phrase(sum(Value), Tokens).
