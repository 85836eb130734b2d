% Breadth-first search on a grid, with its queue and its marks in the database.
:- dynamic waiting/2, seen/1.

next(at(X, Y), at(U, V)) :-
    member(DX-DY, [1-2, 2-1, -1-2, 2-(-1), -2-1, 1-(-2)]),
    U is X + DX, V is Y + DY, U >= 0, V >= 0, U < 200, V < 200.

visit(Place, Distance) :- ( seen(Place) -> true ; assertz(seen(Place)), assertz(waiting(Place, Distance)) ).

search(Most0, Most) :-
    (   retract(waiting(Place, Distance))
    ->  Further is Distance + 1, forall(next(Place, Next), visit(Next, Further)), search(Distance, Most)
    ;   Most = Most0
    ).

bench(Most) :- visit(at(0, 0), 0), search(0, Most).
