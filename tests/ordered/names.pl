% The program's own names are those of the Prelude and of the support code.
map(just, nothing).
map(left, done).
show(atom(X), X).
written(answer, empty).
filter([], []).
filter([X|Xs], Ys) :- ( X > 1 -> Ys = [X|Zs] ; Ys = Zs ), filter(Xs, Zs).
compare(integer, text).
return(Maybe, Quoted) :- map(Maybe, Quoted), !.

main :-
    return(just, A), writeq(A), nl,
    show(atom(f(1.5)), B), print(B), nl,
    written(C, D), print(C - D), nl,
    filter([1, 2, 3], E), print(E), nl,
    compare(F, G), msort([G, F], H), print(H), nl,
    catch(throw(up), Ball, (print(Ball), nl)).
