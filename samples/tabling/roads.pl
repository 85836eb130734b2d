% The shortest distances in a graph with cycles.

:- table distance(_, _, min).

distance(From, To, Km) :- road(From, To, Km).
distance(From, To, Km) :- distance(From, Via, A), road(Via, To, B), Km is A + B.

road(a, b, 4).
road(a, c, 1).
road(c, b, 1).
road(b, a, 1).
road(b, d, 7).
