:- module(shapes, [describe/2, each/1, (<=>)/2, op(700, xfx, <=>)]).
:- meta_predicate each(1).

helper(shapes).
describe(Shape, Shape-Helpers) :- findall(H, helper(H), Helpers), assertz(log(Shape)).
each(Action) :- forall(log(X), call(Action, X)).
x <=> Y :- maplist([H]>>helper(H), [Y]).
