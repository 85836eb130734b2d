greeting --> [hello], who, !.
greeting --> "hi".
who --> [world] | [prolog].
digits([D|Ds]) --> [D], { integer(D) }, !, digits(Ds).
digits([]) --> [].
peek(X), [X] --> [X].
not_a --> \+ [a], [_].
twice(G) --> call(G, x), call(G, y).
token(T) --> [T].
choice(X) --> ( [a] -> { X = a } ; { X = other } ).
any(Body) --> Body.

try(Body, Input) :- findall(Body-Rest, phrase(Body, Input, Rest), Found), write(Found), nl.

main :-
    try(greeting, [hello, prolog, x]), try(greeting, [104, 105]), try(digits(_), [1, 2, a]),
    try(peek(_), [a, b]), try(not_a, [a]), try(not_a, [b]), try(twice(token), [x, y, z]),
    try(choice(_), [a]), try(choice(_), [b]), try(any(who), [world]),
    ( digits(_, [1, 2], [2]) -> write(unsteady) ; write(steadfast) ), nl.
