% What each module has of its own: predicates, operators, flags, and the goals that it passes on.
:- use_module(tools).
:- use_module(other, [name_of/1 as other_name, relay/1]).
:- use_module(library(lists), [last/2 as final]).

append(mine, _, _).
helper(user).
%? append(X, _, _), joined(Y) ==> X = mine, Y = [a,b]
%? other_name(N), final([1, 2], F) ==> N = other, F = 2
%? _G = other_name(N), call(_G) ==> N = other
%? owner(helper(_), M), relay(R) ==> M = user, R = other
%? _G = owner(true, M), call(_G) ==> M = user
%? each(helper, X), computed(Y) ==> X = user, Y = [tools,tools]
%? member(M, [tools, other, nowhere]), M:helper(H) ==> M = tools, H = tools | M = other, H = other | M = nowhere, H = user
%? _M = tools, call(_M:helper, H), _M:findall(_X, helper(_X), L) ==> H = tools, L = [tools]

:- dynamic count/1.
count(user).
%? keep(count(1)), keep((twice(_X) :- count(_X))), findall(_X, tools:twice(_X), T), findall(_X, count(_X), U) ==> T = [0,1], U = [user]
%? keep(fresh(1)), catch((_G = fresh(_), _G), error(existence_error(_, _), _), R = unknown) ==> R = unknown
%? drop, findall(_X, tools:count(_X), T), count(U) ==> T = [], U = user

text("abc").
%? rule(R), text(T), codes(C), \+ current_op(_, _, ===>) ==> R = ===>(a,b), T = "abc", C = [97]
%? other:quiet(Q) ==> Q = no
