% Collecting all solutions.

:- meta_predicate findall(?, 0, ?), findall(?, 0, ?, ?), bagof(?, ^, ?), setof(?, ^, ?).
:- meta_predicate findnsols(?, ?, 0, ?), findnsols(?, ?, 0, ?, ?).

findall(Template, Goal, List) :-
    '$open_bag'(List, Bag),
    (   call(Goal), '$add_to_bag'(Bag, Template), fail
    ;   '$close_bag'(Bag, List)
    ).

findall(Template, Goal, List, Tail) :- findall(Template, Goal, Found), append(Found, Tail, List).

bagof(Template, Quantified, List) :-
    '$partial_list'(List),
    '$free_variables'(Template, Quantified, Goal, Free),
    (   Free == []
    ->  findall(Template, Goal, Found),
        Found \== [],
        List = Found
    ;   findall(Free-Template, Goal, Pairs),
        ( ground(Pairs) -> true ; '$share_witness_variables'(Pairs, _) ),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Free-List, Groups)
    ).

% Makes witnesses that are variants of each other identical.
'$share_witness_variables'([], _).
'$share_witness_variables'([Witness-_|Pairs], Shared) :-
    term_variables(Witness, Variables),
    append(Variables, _, Shared),
    '$share_witness_variables'(Pairs, Shared).

setof(Template, Goal, Set) :- '$partial_list'(Set), bagof(Template, Goal, List), sort(List, Set).

'$partial_list'(List) :-
    '$skip_list'(List, _, Tail),
    ( ( var(Tail) ; Tail == [] ) -> true ; type_error(list, List) ).

findnsols(Size, Template, Goal, Chunk) :-
    must_be(nonneg, Size),
    copy_term(Template-Goal, Item-Copy),
    '$counter'(0, Seen),
    '$counter'([], Found),
    (   Size > 0,
        call(Copy),
        '$nb_push'(Found, Item),
        '$count'(Seen, Count),
        Count mod Size =:= 0
    ;   arg(1, Seen, Count),
        ( Count =:= 0 -> true ; Count mod Size > 0 )
    ),
    arg(1, Found, Reversed),
    nb_setarg(1, Found, []),
    reverse(Reversed, Chunk).

findnsols(Size, Template, Goal, Chunk, Tail) :-
    findnsols(Size, Template, Goal, Found),
    append(Found, Tail, Chunk).
