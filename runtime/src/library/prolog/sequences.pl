% Changing the sequence of a goal's answers.

:- library(solution_sequences).
:- meta_predicate limit(?, 0), offset(?, 0), call_nth(0, ?), distinct(0), distinct(?, 0).
:- meta_predicate order_by(?, 0), group_by(?, ?, 0, ?), reduced(0), reduced(?, 0, ?).

limit(Count, Goal) :-
    Count > 0,
    '$counter'(0, State),
    call(Goal),
    '$count'(State, Seen),
    ( Seen =:= Count -> ! ; true ).

offset(Count, Goal) :- call_nth(Goal, Nth), Nth > Count.

call_nth(Goal, Nth) :-
    '$counter'(0, State),
    call(Goal),
    '$count'(State, Seen),
    ( var(Nth) -> Nth = Seen ; Seen =:= Nth, ! ).

% A term for nb_setarg/3. It is made at run time, so no two calls share it.
'$counter'(Start, State) :- functor(State, count, 1), nb_setarg(1, State, Start).

'$count'(State, Count) :- arg(1, State, Before), Count is Before + 1, nb_setarg(1, State, Count).

distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :-
    '$counter'(t, Seen),
    call(Goal),
    copy_term_nat(Witness, Key),
    numbervars(Key, 0, _),
    '$add_new'(Seen, 1, Key).

% Adds a key to the search tree in an argument of Parent, or fails if it is there. The tree is
% ordered by hash first, so sorted keys do not make it a chain.
'$add_new'(Parent, Position, Term) :-
    term_hash(Term, Hash),
    '$add_key'(Parent, Position, Hash-Term).

'$add_key'(Parent, Position, Key) :-
    arg(Position, Parent, Tree),
    (   Tree = t(Own, _, _)
    ->  Own \== Key,
        ( Key @< Own -> '$add_key'(Tree, 2, Key) ; '$add_key'(Tree, 3, Key) )
    ;   nb_setarg(Position, Parent, t(Key, t, t))
    ).

order_by(Orders, Goal) :-
    must_be(list, Orders),
    findall(Orders-Goal, Goal, Rows),
    length(Orders, Count),
    '$order_rows'(Count, Orders, Rows, Sorted),
    member(Orders-Goal, Sorted).

% Sorts are stable, so the last key goes first.
'$order_rows'(0, _, Rows, Sorted) :- !, Sorted = Rows.
'$order_rows'(Position, Orders, Rows, Sorted) :-
    nth1(Position, Orders, Order),
    (   Order = asc(_) -> Direction = (@=<)
    ;   Order = desc(_) -> Direction = (@>=)
    ;   domain_error(order_specifier, Order)
    ),
    map_list_to_pairs('$order_key'(Position), Rows, Keyed),
    sort(1, Direction, Keyed, Pairs),
    pairs_values(Pairs, Next),
    Previous is Position - 1,
    '$order_rows'(Previous, Orders, Next, Sorted).

'$order_key'(Position, Keys-_, Key) :- nth1(Position, Keys, Key).

reduced(Goal) :- distinct(Goal).
reduced(Witness, Goal, _) :- distinct(Witness, Goal).

group_by(By, Template, Goal, Bag) :-
    term_variables(By-Template, Shown),
    term_variables(Shown-Goal, All),
    append(Shown, Hidden, All),
    bagof(Template, Hidden^Goal, Bag).
