% Conditions that bind, calls that run backwards, and mixed numbers.
%?- k(3,R)
%?- k(-1,R)
%?- foo(Xs,[0,1])
%?- g(X), X \== a
%?- sw([1,2],R)
%?- cls([1],A), cls([],B), cls([1,2],C)
%?- pr(X), use(Y)
%?- fl(2.5,Y), fl2(Y2)
%?- amb(X)
%?- sg(a,R), sg(b,S)
%?- h(X,Y)
%?- st(X)
%?- ev(s(s(0)))
%?- tw(2,A,B)
%?- nn(3), \+ nn(0)
%?- u(X)
%?- same(f(X),f(Y))
%?- deep(f(g(1)),R), deep(f(h),S)
k(N,R) :- (N > 0, M is N*2, M < 10 -> R = M ; R = 0).
app([],Y,Y). app([X|Xs],Y,[X|Z]) :- app(Xs,Y,Z).
srt([]). srt([_]). srt([X,Y|T]) :- X =< Y, srt([Y|T]).
foo(Xs,Ys) :- app(Xs,[1],Ys), srt(Ys).
f(a,c). f(b,c). f(c,c).
g(X) :- f(X,_).
sw(L,R) :- (L = [A,B], A < B -> R = [B,A] ; R = L).
cls(L,R) :- (L = [] -> R = e ; L = [_] -> R = one ; R = many).
pr(1-a). use([x-[1]]).
fl(X,Y) :- Y is X*2+1. fl2(Y) :- Y is 1.0e22 / 4 - -3.
eq(X,X).
amb(X) :- eq(1,1), eq(p(X,_),p(X,_)), E = [], eq(E,E), eq(E,[]).
sg(X,R) :- (f(X,Y), Y == c, X \= b *-> R = y ; R = n).
h(X,Y) :- (X = 1 ; X = 2), (X > 1 -> Y = big ; true).
st("hi there"). st(foo).
ev(0). ev(s(X)) :- \+ ev(X).
%! tw(+N, -A, -B) is det.
tw(N,A,B) :- A is N+1, B is A*A.
nn(X) :- (X > 0 -> X < 5 ; fail).
u(X) :- (true ; fail), X = {a,b}.
same(X,X).
deep(T,R) :- (T = f(U), U = g(V) -> R = V ; R = 0).

% An argument that the body only takes apart is no result.
%?- leading(2,[a,b,c],Ys)
leading(N, Xs, Ys) :-
    ( N =:= 0 -> Ys = [] ; Xs = [X|Rest], M is N - 1, leading(M, Rest, Zs), Ys = [X|Zs] ).
