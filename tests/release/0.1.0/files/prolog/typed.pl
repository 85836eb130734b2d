:- type tree(A) = leaf ; node(tree(A), A, tree(A)).

%! insert(+Tree:tree(integer), +Key:integer, -New:tree(integer)) is det.
insert(leaf, Key, node(leaf, Key, leaf)).
insert(node(L, X, R), Key, New) :-
    ( Key < X -> insert(L, Key, M), New = node(M, X, R) ; insert(R, Key, M), New = node(L, X, M) ).

%! echo(+Real:float, +Text:string, +Flag:boolean, +Any, -R:float, -T:string, -F:boolean, -A) is det.
echo(Real, Text, Flag, Any, Real, Text, Flag, Any).

%! pick(+Names:list(atom), -Name:atom) is nondet.
pick(Names, Name) :- member(Name, Names).

%! halves(+N:integer, -Parts:list(integer)) is semidet.
halves(N, [H, H]) :- N mod 2 =:= 0, H is N // 2.

%! type(+N:integer) is semidet.
type(1).
