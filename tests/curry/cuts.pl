% Cuts as people write them.
%?- len([a,b],N)
%?- mem(X,[1,2])
%?- memc(2,[1,2,2])
%?- first_pos([-1,2,3],X)
%?- gcd(12,18,G)
%?- ins(2,nil,T), ins(1,T,U), ins(3,U,V)
%?- classify(5,C), classify(0,D)
%?- digits([1,2],[],R)
%?- phrase(ab,[a,a,b,b])
%?- phrase(ws(X),[sp,sp,w])
%?- rv([1,2,3],[A|B])
%?- rd([1,1,2,1],R)
%?- once(mem(1,[1,1]))
%?- fib(10,F), fib(2,1)
len([],0) :- !.
len([_|T],N) :- len(T,M), N is M+1.
mem(X,[X|_]). mem(X,[_|T]) :- mem(X,T).
memc(X,[X|_]) :- !.
memc(X,[_|T]) :- memc(X,T).
first_pos([X|_],X) :- X > 0, !.
first_pos([_|T],X) :- first_pos(T,X).
gcd(A,0,A) :- !.
gcd(A,B,G) :- C is A mod B, gcd(B,C,G).
ins(X,nil,t(nil,X,nil)).
ins(X,t(L,Y,R),t(L1,Y,R)) :- X < Y, !, ins(X,L,L1).
ins(X,t(L,Y,R),t(L,Y,R1)) :- X > Y, !, ins(X,R,R1).
ins(_,t(L,Y,R),t(L,Y,R)).
classify(N,C) :- N > 0, !, C = pos.
classify(_,other).
digits([],A,A) :- !.
digits([D|Ds],A,R) :- digits(Ds,[D|A],R).
ab --> []. ab --> [a], ab, [b].
ws(X) --> [sp], !, ws(X).
ws(X) --> [X].
rv(X,Y) :- digits(X,[],Y).
rd([],[]).
rd([H|T],R) :- mem(H,T), !, rd(T,R).
rd([H|T],[H|R]) :- rd(T,R).
fib(0,0) :- !. fib(1,1) :- !.
fib(N,F) :- A is N-1, B is N-2, fib(A,X), fib(B,Y), F is X+Y.
