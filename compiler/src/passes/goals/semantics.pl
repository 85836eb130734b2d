goal_call(G) :- var(G), !, goal_stuck('a goal variable is called before it is bound').
goal_call((A, B)) :- !, goal_call(A), goal_call(B).
goal_call((If ; C)) :- nonvar(If), If = (A -> B), !, ( goal_call(A) -> goal_call(B) ; goal_call(C) ).
goal_call((A ; B)) :- !, ( goal_call(A) ; goal_call(B) ).
goal_call(call(G)) :- !, goal_call(G).
goal_call((A -> B)) :- !, ( goal_call(A) -> goal_call(B) ).
goal_call(\+ G) :- !, \+ goal_call(G).
goal_call(A = B) :- !, unify_with_occurs_check(A, B).
goal_call(A \= B) :- !, \+ unify_with_occurs_check(A, B).
goal_call(G) :- call(G).

goal_equal(G, _) :- nonvar(G), !, goal_stuck('the left side of a goal equality is already bound').
goal_equal(G, Goal) :- G \== Goal, unify_with_occurs_check(G, Goal), !.
goal_equal(_, _) :- goal_stuck('a goal equality has its variable on both sides').

goal_equal(G, Goal, C) :- goal_equal(G, Goal), goal_call(C).

goal_stuck(Reason) :-
    write(user_error, 'stuck: '), write(user_error, Reason), nl(user_error),
    halt(3).
