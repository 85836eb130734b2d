% A flag that changes how a program reads or runs takes effect.
:- set_prolog_flag(occurs_check, true).
:- set_prolog_flag(back_quotes, chars).
knot(R) :- ( X = f(X) -> R = cyclic ; R = none ).
same(X, X).
quoted(`ab`).
%? knot(R) ==> R = none
%? same(_X, f(_X)) ==> false
%? member(_X, [g(_X), a]), Y = _X ==> Y = a
%? _X \= f(_X), \+ arg(1, f(g(_X)), _X), \+ _X =.. [f, _X] ==> true
%? set_prolog_flag(occurs_check, error), catch(same(_X, f(_X)), error(occurs_check(_, _), _), R = raised) ==> R = raised
%? quoted(Q) ==> Q = [a,b]
