twice(G) :- G, G.
stuck :- twice(_).
