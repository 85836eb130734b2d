% Finite maps as AVL trees, as in library(assoc). A tree is t or t(Key, Value, Balance, Left, Right),
% where the balance is <, - or > as the left subtree is deeper, as deep or less deep.

:- library(assoc).
:- meta_predicate map_assoc(1, ?), map_assoc(2, ?, ?).

empty_assoc(t).

is_assoc(Tree) :-
    nonvar(Tree),
    ( Tree == t -> true ; Tree = t(_, _, _, Left, Right), is_assoc(Left), is_assoc(Right) ).

'$assoc'(Tree) :-
    (   var(Tree) -> instantiation_error(Tree)
    ;   Tree = t(_, _, _, _, _) -> true
    ;   Tree == t -> true
    ;   type_error(assoc, Tree)
    ).

get_assoc(Key, Tree, Value) :- '$assoc'(Tree), '$get_assoc'(Tree, Key, Value).

'$get_assoc'(t(K, V, _, Left, Right), Key, Value) :-
    compare(Order, Key, K),
    (   Order == (<) -> '$get_assoc'(Left, Key, Value)
    ;   Order == (>) -> '$get_assoc'(Right, Key, Value)
    ;   Value = V
    ).

get_assoc(Key, Before, Old, After, New) :-
    get_assoc(Key, Before, Old),
    put_assoc(Key, Before, New, After).

put_assoc(Key, Before, Value, After) :-
    '$assoc'(Before),
    '$put_assoc'(Before, Key, Value, Tree, _),
    After = Tree.

% The last argument says whether the depth changed.
'$put_assoc'(t, Key, Value, t(Key, Value, -, t, t), yes).
'$put_assoc'(t(K, V, Balance, Left, Right), Key, Value, Tree, Grew) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  '$put_assoc'(Left, Key, Value, New, Changed),
        (   Changed == no -> Tree = t(K, V, Balance, New, Right), Grew = no
        ;   '$lean_left'(Balance, K, V, New, Right, Tree), '$if_even'(Tree, no, yes, Grew)
        )
    ;   Order == (>)
    ->  '$put_assoc'(Right, Key, Value, New, Changed),
        (   Changed == no -> Tree = t(K, V, Balance, Left, New), Grew = no
        ;   '$lean_right'(Balance, K, V, Left, New, Tree), '$if_even'(Tree, no, yes, Grew)
        )
    ;   Tree = t(K, Value, Balance, Left, Right), Grew = no
    ).

'$if_even'(t(_, _, Balance, _, _), Then, Else, Result) :-
    ( Balance == (-) -> Result = Then ; Result = Else ).

% Rebuilds a node whose left side has become one level deeper relative to its right.
'$lean_left'(>, K, V, Left, Right, t(K, V, -, Left, Right)).
'$lean_left'(-, K, V, Left, Right, t(K, V, <, Left, Right)).
'$lean_left'(<, K, V, t(LK, LV, Balance, A, B), C, Tree) :-
    (   Balance == (<) -> Tree = t(LK, LV, -, A, t(K, V, -, B, C))
    ;   Balance == (-) -> Tree = t(LK, LV, >, A, t(K, V, <, B, C))
    ;   '$lift'(B, LK, LV, A, K, V, C, Tree)
    ).

'$lean_right'(<, K, V, Left, Right, t(K, V, -, Left, Right)).
'$lean_right'(-, K, V, Left, Right, t(K, V, >, Left, Right)).
'$lean_right'(>, K, V, A, t(RK, RV, Balance, B, C), Tree) :-
    (   Balance == (>) -> Tree = t(RK, RV, -, t(K, V, -, A, B), C)
    ;   Balance == (-) -> Tree = t(RK, RV, <, t(K, V, >, A, B), C)
    ;   '$lift'(B, K, V, A, RK, RV, C, Tree)
    ).

% The double rotation: the middle subtree's root becomes the root.
'$lift'(t(K, V, Balance, B, C), LK, LV, A, RK, RV, D, Tree) :-
    ( Balance == (>) -> Left = (<) ; Left = (-) ),
    ( Balance == (<) -> Right = (>) ; Right = (-) ),
    Tree = t(K, V, -, t(LK, LV, Left, A, B), t(RK, RV, Right, C, D)).

del_assoc(Key, Before, Value, After) :-
    '$assoc'(Before),
    '$del_assoc'(Before, Key, Value, Tree, _),
    After = Tree.

'$del_assoc'(t(K, V, Balance, Left, Right), Key, Value, Tree, Shrank) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  '$del_assoc'(Left, Key, Value, New, Changed),
        '$left_shrank'(Changed, K, V, Balance, New, Right, Tree, Shrank)
    ;   Order == (>)
    ->  '$del_assoc'(Right, Key, Value, New, Changed),
        '$right_shrank'(Changed, K, V, Balance, Left, New, Tree, Shrank)
    ;   Value = V,
        (   Right == t -> Tree = Left, Shrank = yes
        ;   min_assoc(Right, Next, _),
            '$del_assoc'(Right, Next, NextValue, New, Changed),
            '$right_shrank'(Changed, Next, NextValue, Balance, Left, New, Tree, Shrank)
        )
    ).

'$left_shrank'(no, K, V, Balance, Left, Right, t(K, V, Balance, Left, Right), no).
'$left_shrank'(yes, K, V, Balance, Left, Right, Tree, Shrank) :-
    '$lean_right'(Balance, K, V, Left, Right, Tree),
    '$if_even'(Tree, yes, no, Shrank).

'$right_shrank'(no, K, V, Balance, Left, Right, t(K, V, Balance, Left, Right), no).
'$right_shrank'(yes, K, V, Balance, Left, Right, Tree, Shrank) :-
    '$lean_left'(Balance, K, V, Left, Right, Tree),
    '$if_even'(Tree, yes, no, Shrank).

del_min_assoc(Before, Key, Value, After) :-
    min_assoc(Before, Key, Value),
    del_assoc(Key, Before, _, After).

del_max_assoc(Before, Key, Value, After) :-
    max_assoc(Before, Key, Value),
    del_assoc(Key, Before, _, After).

min_assoc(t(K, V, _, Left, _), Key, Value) :-
    ( Left == t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).

max_assoc(t(K, V, _, _, Right), Key, Value) :-
    ( Right == t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

list_to_assoc(Pairs, Tree) :-
    keysort(Pairs, Sorted),
    sort(1, @<, Sorted, Distinct),
    (   same_length(Sorted, Distinct) -> ord_list_to_assoc(Sorted, Tree)
    ;   domain_error(unique_key_pairs, Pairs)
    ).

ord_list_to_assoc(Pairs, Tree) :-
    length(Pairs, Count),
    '$build_assoc'(Count, Pairs, _, _, Built),
    Tree = Built.

'$build_assoc'(0, Pairs, Pairs, 0, t) :- !.
'$build_assoc'(Count, Pairs, Rest, Depth, t(K, V, Balance, Left, Right)) :-
    RightCount is (Count - 1) // 2,
    LeftCount is Count - 1 - RightCount,
    '$build_assoc'(LeftCount, Pairs, Middle, LeftDepth, Left),
    Middle = [K-V|After],
    '$build_assoc'(RightCount, After, Rest, RightDepth, Right),
    Depth is LeftDepth + 1,
    ( LeftDepth > RightDepth -> Balance = (<) ; Balance = (-) ).

assoc_to_list(Tree, Pairs) :- '$assoc'(Tree), '$assoc_pairs'(Tree, [], Found), Pairs = Found.

'$assoc_pairs'(t, Pairs, Pairs).
'$assoc_pairs'(t(K, V, _, Left, Right), Tail, Pairs) :-
    '$assoc_pairs'(Right, Tail, After),
    '$assoc_pairs'(Left, [K-V|After], Pairs).

assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).

gen_assoc(Key, Tree, Value) :- assoc_to_list(Tree, Pairs), member(Key-Value, Pairs).

map_assoc(Goal, Tree) :- assoc_to_values(Tree, Values), maplist(Goal, Values).

map_assoc(_, t, t).
map_assoc(Goal, t(K, V, Balance, Left, Right), t(K, W, Balance, NewLeft, NewRight)) :-
    map_assoc(Goal, Left, NewLeft),
    call(Goal, V, W),
    map_assoc(Goal, Right, NewRight).
