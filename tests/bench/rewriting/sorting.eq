% Insertion sort of 900 Peano numbers. The result is the sum of every other element.

:- type nat = z ; s(nat).
:- type bits = e ; o(bits) ; i(bits).
:- type list = nil ; cons(nat, list).
:- type truth = yes ; no.

:- func plus(nat, nat) = nat.
plus(z, Y) -> Y.
plus(s(X), Y) -> s(plus(X, Y)).

:- func times(nat, nat) = nat.
times(z, Y) -> z.
times(s(X), Y) -> plus(Y, times(X, Y)).

:- func leq(nat, nat) = truth.
leq(z, Y) -> yes.
leq(s(X), z) -> no.
leq(s(X), s(Y)) -> leq(X, Y).

:- func insert(nat, list) = list.
insert(X, nil) -> cons(X, nil).
insert(X, cons(Y, L)) -> place(leq(X, Y), X, Y, L).

:- func place(truth, nat, nat, list) = list.
place(yes, X, Y, L) -> cons(X, cons(Y, L)).
place(no, X, Y, L) -> cons(Y, insert(X, L)).

:- func isort(list) = list.
isort(nil) -> nil.
isort(cons(X, L)) -> insert(X, isort(L)).

% Small and large numbers in turn, each falling.
:- func input(nat) = list.
input(z) -> nil.
input(s(X)) -> cons(X, cons(plus(X, X), input(X))).

:- func alternate(list) = nat.
alternate(nil) -> z.
alternate(cons(X, nil)) -> X.
alternate(cons(X, cons(Y, L))) -> plus(X, alternate(L)).

% Numbers in binary, lowest digit first, keep the result short.
:- func inc(bits) = bits.
inc(e) -> i(e).
inc(o(B)) -> i(B).
inc(i(B)) -> o(inc(B)).

:- func count(nat, bits) = bits.
count(z, B) -> B.
count(s(X), B) -> count(X, inc(B)).

:- func result = bits.
result -> count(alternate(isort(input(times(s(s(s(s(s(z))))), times(s(s(s(s(s(s(s(s(s(z))))))))), s(s(s(s(s(s(s(s(s(s(z))))))))))))))), e).
