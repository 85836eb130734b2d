% RegExprMatch (section 7.3): N is a position in a string at which 0*1 matches.
% From Pettorossi and Proietti, "Transformations of Logic Programs with Goals as Arguments".

match(S, N) :- pattern(S), N = 0.
match([C|S], N) :- char(C), match(S, M), plus(s(0), M, N).

pattern([0|S]) :- pattern(S).
pattern([1|_]).

char(0).
char(1).
char(2).

plus(0, X, X).
plus(s(X), Y, s(Z)) :- plus(X, Y, Z).
