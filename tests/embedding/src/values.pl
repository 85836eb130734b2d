:- type tree(A) = leaf ; node(tree(A), A, tree(A)).
:- dynamic stock/2, price/2.

%! insert(+Tree:tree(integer), +Key:integer, -New:tree(integer)) is det.
%  Adds a key to a search tree. Text such as */, "quotes" and {braces} stays text.
insert(leaf, Key, node(leaf, Key, leaf)).
insert(node(L, X, R), Key, New) :-
    ( Key < X -> insert(L, Key, M), New = node(M, X, R) ; insert(R, Key, M), New = node(L, X, M) ).

%! echo(+Real:float, +Text:string, +Flag:boolean, +Any, -Copy:float, -Line:string, -Not:boolean, -Pair) is det.
echo(Real, Text, Flag, Any, Real, Line, Not, Any-Flag) :-
    string_concat(Text, "!", Line), ( Flag == true -> Not = false ; Not = true ).

%! lookup(+Key:atom, -Count:integer) is semidet.
lookup(Key, Count) :- stock(Key, Count).

%! is_even(+N:integer) is semidet.
is_even(N) :- N mod 2 =:= 0.

%! inverse(+N:integer, -M:integer) is det.
inverse(N, M) :- N =\= 2, M is 1 / N.

%! power(+N:integer, -M:integer) is det.
power(N, M) :- M is 2 ** N.

%! natural(-N:integer) is multi.
natural(0).
natural(N) :- natural(M), N is M + 1.

%! depth(+N:integer, -D:integer) is det.
depth(N, D) :- ( N =:= 0 -> D = 0 ; M is N - 1, depth(M, E), D is E + 1 ).

%! worth(+Key:atom, -Worth:integer) is det.
worth(Key, Worth) :- stock(Key, Count), price(Key, Price), Worth is Count * Price.

%! type(+Match:atom) is det.
type(Match) :- format("~w~n", [Match]).

%! spin(+N:integer) is det.
spin(N) :- ( N > 0 -> spin(N) ; true ).

%! fib(+N:integer, -F:integer) is det.
fib(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H ).
