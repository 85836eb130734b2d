% A cleanup runs as soon as its goal can have no further answer.
:- dynamic closed/1.
first(X) :- setup_call_cleanup(true, member(X, [a, b]), assertz(closed(cut))), !.
thrown :- catch((call_cleanup(member(_, [a, b]), assertz(closed(throw))), throw(x)), x, true).
%? first(X), thrown, findall(_C, closed(_C), Cs) ==> X = a, Cs = [cut,throw]

open(Name) :- setup_call_catcher_cleanup(true, member(_, [a, b]), Why, assertz(closed(Name-Why))).
all(Closed) :- findall(C, closed(C), Closed).
nested(L, Closed) :- L = [1, f(Z)], open(outer), open(inner), !, assertz(closed(after)), Z = z, all(Closed).
condition(Closed) :- ( open(if) -> \+ \+ open(not) ; true ), once(open(once)), all(Closed).
raising(Ball) :- catch((call_cleanup(member(_, [a, b]), throw(late)), !), Ball, true).
%? nested(L, Cs) ==> L = [1,f(z)], Cs = [inner-!,outer-!,after]
%? condition(Cs) ==> Cs = [if-!,not-!,once-!]
%? raising(Ball) ==> Ball = late
%? ( open(end), fail ; all(Cs) ) ==> Cs = [end-exit]
%? \+ setup_call_catcher_cleanup(true, fail, _W, assertz(closed(_W))), all(Cs) ==> Cs = [fail]
%? catch(setup_call_catcher_cleanup(true, throw(x), _W, assertz(closed(_W))), x, true), all(Cs) ==> Cs = [exception(x)]
%? catch(call_cleanup(throw(first), throw(second)), Ball, true) ==> Ball = first
%? call_cleanup(member(X, [1, 2]), Done = yes) ==> X = 1, Done = _A | X = 2, Done = yes
