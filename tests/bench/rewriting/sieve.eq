% The sieve of Eratosthenes on the 28,561 Peano numbers from 2. The result counts the primes.

:- type nat = z ; s(nat).
:- type bits = e ; o(bits) ; i(bits).
:- type list = nil ; cons(nat, list).

:- func plus(nat, nat) = nat.
plus(z, Y) -> Y.
plus(s(X), Y) -> s(plus(X, Y)).

:- func times(nat, nat) = nat.
times(z, Y) -> z.
times(s(X), Y) -> plus(Y, times(X, Y)).

:- func from(nat, nat) = list.
from(X, z) -> nil.
from(X, s(N)) -> cons(X, from(s(X), N)).

% Puts z in place of an element after skipping N, and then after each M more.
:- func strike(list, nat, nat) = list.
strike(nil, N, M) -> nil.
strike(cons(X, L), z, M) -> cons(z, strike(L, M, M)).
strike(cons(X, L), s(N), M) -> cons(X, strike(L, N, M)).

:- func sieve(list) = list.
sieve(nil) -> nil.
sieve(cons(z, L)) -> sieve(L).
sieve(cons(s(X), L)) -> cons(s(X), sieve(strike(L, X, X))).

:- func size(list) = nat.
size(nil) -> z.
size(cons(X, L)) -> s(size(L)).

:- func square(nat) = nat.
square(X) -> times(X, X).

% Numbers in binary, lowest digit first, keep the result short.
:- func inc(bits) = bits.
inc(e) -> i(e).
inc(o(B)) -> i(B).
inc(i(B)) -> o(inc(B)).

:- func count(nat, bits) = bits.
count(z, B) -> B.
count(s(X), B) -> count(X, inc(B)).

:- func result = bits.
result -> count(size(sieve(from(s(s(z)), square(square(s(s(s(s(s(s(s(s(s(s(s(s(s(z)))))))))))))))))), e).
