% Floats. bench(300, R) counts the points of a grid that stay bounded for 100 steps.
stays(0, _, _, _, _, 1) :- !.
stays(N, X, Y, A, B, R) :-
    (   X * X + Y * Y > 4.0
    ->  R = 0
    ;   U is X * X - Y * Y + A, V is 2.0 * X * Y + B, M is N - 1, stays(M, U, V, A, B, R)
    ).

points(0, _, Count, Count) :- !.
points(I, N, Before, Count) :-
    A is 3.0 * (I mod N) / N - 2.0, B is 2.0 * (I // N) / N - 1.0,
    stays(100, 0.0, 0.0, A, B, R), After is Before + R, J is I - 1, points(J, N, After, Count).

bench(N, R) :- All is N * N, points(All, N, 0, R).
