% Finite maps with the interface of library(rbtrees). A tree is t(rb, Assoc): the balancing is that
% of library(assoc), which gives the same bounds.

:- library(rbtrees).
:- meta_predicate rb_apply(?, ?, 2, ?), rb_map(?, 1), rb_map(?, 2, ?), rb_fold(3, ?, ?, ?).
:- meta_predicate rb_partial_map(?, ?, 2, ?).

rb_new(t(rb, t)).
rb_empty(t(rb, t)).
is_rbtree(Tree) :- nonvar(Tree), Tree = t(rb, Assoc), is_assoc(Assoc).

rb_lookup(Key, Value, t(rb, Assoc)) :- '$get_assoc'(Assoc, Key, Value).
rb_in(Key, Value, t(rb, Assoc)) :- gen_assoc(Key, Assoc, Value).
rb_min(t(rb, Assoc), Key, Value) :- min_assoc(Assoc, Key, Value).
rb_max(t(rb, Assoc), Key, Value) :- max_assoc(Assoc, Key, Value).

rb_next(t(rb, Assoc), Key, Next, Value) :-
    '$get_assoc'(Assoc, Key, _),
    '$rb_next'(Assoc, Key, none, Next-Value).

'$rb_next'(t, _, Pair, Pair).
'$rb_next'(t(K, V, _, Left, Right), Key, Best, Pair) :-
    ( Key @< K -> '$rb_next'(Left, Key, K-V, Pair) ; '$rb_next'(Right, Key, Best, Pair) ).

rb_previous(t(rb, Assoc), Key, Previous, Value) :-
    '$get_assoc'(Assoc, Key, _),
    '$rb_previous'(Assoc, Key, none, Previous-Value).

'$rb_previous'(t, _, Pair, Pair).
'$rb_previous'(t(K, V, _, Left, Right), Key, Best, Pair) :-
    ( Key @> K -> '$rb_previous'(Right, Key, K-V, Pair) ; '$rb_previous'(Left, Key, Best, Pair) ).

rb_insert(t(rb, Before), Key, Value, t(rb, After)) :- put_assoc(Key, Before, Value, After).
rb_insert_new(Before, Key, Value, After) :- \+ rb_lookup(Key, _, Before), rb_insert(Before, Key, Value, After).

rb_update(Before, Key, Value, After) :- rb_update(Before, Key, _, Value, After).
rb_update(t(rb, Before), Key, Old, New, t(rb, After)) :- get_assoc(Key, Before, Old, After, New).

rb_apply(Before, Key, Goal, After) :-
    rb_lookup(Key, Old, Before),
    call(Goal, Old, New),
    rb_insert(Before, Key, New, After).

rb_delete(Before, Key, After) :- rb_delete(Before, Key, _, After).
rb_delete(t(rb, Before), Key, Value, t(rb, After)) :- del_assoc(Key, Before, Value, After).
rb_del_min(t(rb, Before), Key, Value, t(rb, After)) :- del_min_assoc(Before, Key, Value, After).
rb_del_max(t(rb, Before), Key, Value, t(rb, After)) :- del_max_assoc(Before, Key, Value, After).

rb_visit(t(rb, Assoc), Pairs) :- assoc_to_list(Assoc, Pairs).
rb_keys(t(rb, Assoc), Keys) :- assoc_to_keys(Assoc, Keys).
rb_size(Tree, Size) :- rb_visit(Tree, Pairs), length(Pairs, Size).

rb_map(t(rb, Assoc), Goal) :- map_assoc(Goal, Assoc), !.
rb_map(t(rb, Before), Goal, t(rb, After)) :- map_assoc(Goal, Before, After), !.
rb_fold(Goal, Tree, Before, After) :- rb_visit(Tree, Pairs), foldl(Goal, Pairs, Before, After).

rb_partial_map(Before, Keys, Goal, After) :- foldl('$rb_apply_if_there'(Goal), Keys, Before, After).

'$rb_apply_if_there'(Goal, Key, Before, After) :-
    ( rb_lookup(Key, _, Before) -> rb_apply(Before, Key, Goal, After) ; After = Before ).

rb_clone(Tree, Clone, Pairs) :- rb_keys(Tree, Keys), pairs_keys(Pairs, Keys), ord_list_to_rbtree(Pairs, Clone).

list_to_rbtree(Pairs, Tree) :- sort(Pairs, Sorted), sort(1, @<, Sorted, Distinct), ord_list_to_rbtree(Distinct, Tree).
ord_list_to_rbtree(Pairs, t(rb, Assoc)) :- ord_list_to_assoc(Pairs, Assoc).
