% The 31st Fibonacci number on Peano numbers.

:- type nat = z ; s(nat).
:- type bits = e ; o(bits) ; i(bits).

:- func plus(nat, nat) = nat.
plus(z, Y) -> Y.
plus(s(X), Y) -> s(plus(X, Y)).

:- func times(nat, nat) = nat.
times(z, Y) -> z.
times(s(X), Y) -> plus(Y, times(X, Y)).

:- func fib(nat) = nat.
fib(z) -> z.
fib(s(z)) -> s(z).
fib(s(s(X))) -> plus(fib(s(X)), fib(X)).

% Numbers in binary, lowest digit first, keep the result short.
:- func inc(bits) = bits.
inc(e) -> i(e).
inc(o(B)) -> i(B).
inc(i(B)) -> o(inc(B)).

:- func count(nat, bits) = bits.
count(z, B) -> B.
count(s(X), B) -> count(X, inc(B)).

:- func result = bits.
result -> count(fib(s(times(s(s(s(s(s(z))))), s(s(s(s(s(s(z))))))))), e).
