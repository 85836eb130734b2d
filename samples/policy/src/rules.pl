% Who may do what to a document. The application adds users' roles and provides the clock.

:- include(roles).

:- type action = read ; edit ; delete.
:- type decision = allow(atom) ; deny(atom).

% has_role(User, Role) and owns(User, Document) are facts of the application; hour/1 is a closure.
:- dynamic has_role/2, owns/2, hour/1.

%! decide(+User:atom, +Action:action, +Document:atom, -Decision:decision) is det.
%  Whether the user may act on the document now, with the reason.
decide(_, delete, _, Decision) :- hour(Hour), \+ between(9, 17, Hour), !, Decision = deny(after_hours).
decide(User, _, Document, Decision) :- owns(User, Document), !, Decision = allow(owner).
decide(User, Action, _, Decision) :- role(User, Role), grants(Role, Action), !, Decision = allow(Role).
decide(_, _, _, deny(no_grant)).

%! role(+User:atom, -Role:atom) is nondet.
%  The user's own roles, and those that they include.
role(User, Role) :- has_role(User, Own), within(Own, Role).

within(Role, Role).
within(Role, Lower) :- includes(Role, Next), within(Next, Lower).

%! quota(+Level:integer, -Megabytes:integer) is det.
%  The storage that comes with a subscription level.
quota(Level, Megabytes) :- ( Level =< 0 -> Megabytes = 100 ; Megabytes is 1000 * Level ).
