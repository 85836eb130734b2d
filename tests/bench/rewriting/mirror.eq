% Mirrors a Fibonacci tree of 28,657 leaves 891 times. The result is the depth of its left edge.

:- type nat = z ; s(nat).
:- type bits = e ; o(bits) ; i(bits).
:- type tree = leaf ; node(tree, tree).

:- func plus(nat, nat) = nat.
plus(z, Y) -> Y.
plus(s(X), Y) -> s(plus(X, Y)).

:- func times(nat, nat) = nat.
times(z, Y) -> z.
times(s(X), Y) -> plus(Y, times(X, Y)).

:- func grow(nat) = tree.
grow(z) -> leaf.
grow(s(z)) -> leaf.
grow(s(s(X))) -> node(grow(s(X)), grow(X)).

:- func mirror(tree) = tree.
mirror(leaf) -> leaf.
mirror(node(S, T)) -> node(mirror(T), mirror(S)).

:- func turn(nat, tree) = tree.
turn(z, T) -> T.
turn(s(X), T) -> turn(X, mirror(T)).

:- func edge(tree) = nat.
edge(leaf) -> z.
edge(node(S, T)) -> s(edge(S)).

% Numbers in binary, lowest digit first, keep the result short.
:- func inc(bits) = bits.
inc(e) -> i(e).
inc(o(B)) -> i(B).
inc(i(B)) -> o(inc(B)).

:- func count(nat, bits) = bits.
count(z, B) -> B.
count(s(X), B) -> count(X, inc(B)).

:- func result = bits.
result -> count(edge(turn(times(s(s(s(s(s(s(s(s(s(s(s(z))))))))))),
    times(s(s(s(s(s(s(s(s(s(z))))))))), s(s(s(s(s(s(s(s(s(z))))))))))),
    grow(times(s(s(z)), s(s(s(s(s(s(s(s(s(s(s(z))))))))))))))), e).
