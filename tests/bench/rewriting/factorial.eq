% Twice the factorial of 10 on Peano numbers.

:- type nat = z ; s(nat).
:- type bits = e ; o(bits) ; i(bits).

:- func plus(nat, nat) = nat.
plus(z, Y) -> Y.
plus(s(X), Y) -> s(plus(X, Y)).

:- func times(nat, nat) = nat.
times(z, Y) -> z.
times(s(X), Y) -> plus(Y, times(X, Y)).

:- func fact(nat) = nat.
fact(z) -> s(z).
fact(s(X)) -> times(s(X), fact(X)).

% Numbers in binary, lowest digit first, keep the result short.
:- func inc(bits) = bits.
inc(e) -> i(e).
inc(o(B)) -> i(B).
inc(i(B)) -> o(inc(B)).

:- func count(nat, bits) = bits.
count(z, B) -> B.
count(s(X), B) -> count(X, inc(B)).

:- func result = bits.
result -> count(times(s(s(z)), fact(s(s(s(s(s(s(s(s(s(s(z)))))))))))), e).
