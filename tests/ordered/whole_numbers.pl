% Constraints that only test or assign.
:- use_module(library(clpfd)).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

size([], 0).
size([_|Xs], N) :- N #= M + 1, size(Xs, M).

other(X, Y) :- member(Y, [red, green, blue]), dif(X, Y).

main :-
    factorial(10, F), print(F), nl,
    size([a, b, c], N), print(N), nl,
    7 #= X + 2, ( X in 1..9 -> print(X) ; print(out) ), nl,
    ( _ #= 1 // 0 -> writeln(defined) ; writeln(undefined) ),
    forall(other(green, Y), writeln(Y)).
