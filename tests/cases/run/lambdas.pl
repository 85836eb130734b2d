% Lambda expressions, which native code compiles as predicates.

scale(N, Xs, Ys) :- maplist([X,Y]>>(Y is X * N), Xs, Ys).

t(Ys) :- scale(3, [1,2], Ys).
t(Z-L) :- maplist([X,X-Z]>>true, [a,b], L).
t(Z-L) :- maplist({Z}/[X,X-Z]>>true, [a,b], L).
t(Z-L) :- W = f(Z), maplist({Z}/[X,X-W]>>true, [a,b], L).
t(L) :- X = a, include([X]>>true, [a,b], L).
t(A-B) :- maplist([X,Y]>>(Y = f(X)), [1], A), maplist([X,Y]>>(Y = g(X)), [2], B).
t(L) :- maplist([Xs,Ys]>>maplist([X,Y]>>(length(Xs, N), Y is X + N), Xs, Ys), [[1,2],[3]], L).
t(L) :- maplist([Xs,X]>>(member(X, Xs), !), [[1,2],[3,4]], L).
t(L) :- maplist([Xs,X]>>member(X, Xs), [[1,2],[3]], L).
t(L) :- G = atom, findall(M, include([X]>>call(G, X), [a,1], M), L).
t(S) :- foldl([K-V,A,B]>>(B is A + K * V), [1-2,3-4], 0, S).
t(E) :- catch(maplist([X]>>(_ is X + 1), [a]), error(E, _), true).
