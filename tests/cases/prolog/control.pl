% Cut, conditions, negation, exceptions, all-solutions calls and the database.

:- dynamic seen/1.
:- op(700, xfx, ===>).

digit(1).
digit(2). % the even one
digit(3).

first(X) :- digit(X), !.

%! sign(+N, -Sign) is det.
sign(N, Sign) :- ( N < 0 -> Sign = - ; N =:= 0 -> Sign = 0 ; Sign = + ).

late(X, Y) :- digit(X), ( X > 1, ! ; true ), digit(Y), Y < 3.
branch(X) :- ( digit(X), X > 1 -> ! ; true ), digit(_).
branch(none).
local(X) :- ( digit(X), !, X > 1 -> true ; X = other ).
soft(X) :- ( digit(X) *-> true ; X = none ).
guarded(X) :- ( ( X = 1 -> true ), true ; X = 2 ).
odd(X) :- digit(X), \+ X mod 2 =:= 0.
either(X) :- ( digit(X) ; X = 4 ; digit(Y) ; digit(Y) ), nonvar(X), X > 2.
opaque(X) :- G = (digit(X), !), ( G ; X = 9 ).
safe(X) :- catch((digit(X), X > 1, throw(found(X))), found(X), true).
inner(X) :- catch(digit(X), _, X = caught), X > 2, throw(outer).
all(L) :- setof(X-Y, Z^(late(X, Y), digit(Z)), L).
remember(X) :- digit(X), assertz(seen(X)), fail.
remember(X) :- retract(seen(X)).
a ===> - 1.
minus(X) :- X is - (1) - -1 + -(2 + 3).

digit_c(a, clash).
eq_c(b, c, clash).

show(X, Goal) :- catch(findall(X, Goal, Xs), Ball, Xs = ball(Ball)), write(Xs), nl.

main :-
    show(X, first(X)), show(X, (sign(-1, X) ; sign(0, X) ; sign(1, X))), show(X-Y, late(X, Y)),
    show(X, branch(X)), show(X, local(X)), show(X, soft(X)), show(X, guarded(X)), show(X, odd(X)),
    show(X, either(X)), show(X, opaque(X)), show(X, safe(X)), show(X, inner(X)), show(X, all(X)),
    show(X, remember(X)), show(X, X ===> _), show(X, minus(X)), show(X, digit_c(a, X)),
    show(X, eq_c(b, c, X)).
