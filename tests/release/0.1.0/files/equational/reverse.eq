% Example 1 of Togashi and Noguchi: list reversal, with three laws.

:- type list = nil ; cons(item, list).
:- func append(list, list) = list.
:- func rev(list) = list.

append(nil, X) -> X.
append(cons(I, X), Y) -> cons(I, append(X, Y)).
append(append(X, Y), Z) -> append(X, append(Y, Z)).

rev(nil) -> nil.
rev(cons(I, X)) -> append(rev(X), cons(I, nil)).
rev(rev(X)) -> X.
rev(append(X, Y)) -> append(rev(Y), rev(X)).
