% Collecting all solutions.

findall(Template, Goal, List) :-
    '$open_bag'(Bag),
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
        '$share_witness_variables'(Pairs, _),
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

aggregate_all(Operation, _, _) :- var(Operation), !, instantiation_error(Operation).
aggregate_all(count, Goal, Count) :- !, aggregate_all(sum(1), Goal, Count).
aggregate_all(sum(Expression), Goal, Sum) :-
    !,
    '$counter'(0, State),
    (   call(Goal),
        arg(1, State, Before), After is Before + Expression, nb_setarg(1, State, After),
        fail
    ;   arg(1, State, Sum)
    ).
aggregate_all(Operation, Goal, Result) :-
    '$aggregated'(Operation, Template),
    findall(Template, Goal, Values),
    '$aggregate'(Operation, Values, Result).

aggregate_all(Operation, Discriminator, Goal, Result) :-
    '$aggregated'(Operation, Template),
    findall(Discriminator-Template, Goal, Pairs),
    sort(Pairs, Sorted),
    pairs_values(Sorted, Values),
    '$aggregate'(Operation, Values, Result).

aggregate(Operation, Goal, Result) :-
    '$aggregated'(Operation, Template),
    bagof(Template, Goal, Values),
    '$aggregate'(Operation, Values, Result).

aggregate(Operation, Discriminator, Goal, Result) :-
    '$aggregated'(Operation, Template),
    setof(Discriminator-Template, Goal, Pairs),
    pairs_values(Pairs, Values),
    '$aggregate'(Operation, Values, Result).

'$aggregated'(Operation, Template) :-
    must_be(callable, Operation),
    (   '$aggregate_template'(Operation, Known)
    ->  Template = Known
    ;   compound(Operation)
    ->  Operation =.. [_|Parts], maplist('$aggregated', Parts, Template)
    ;   type_error(aggregate_template, Operation)
    ).

'$aggregate_template'(count, 1).
'$aggregate_template'(sum(X), X).
'$aggregate_template'(bag(X), X).
'$aggregate_template'(set(X), X).
'$aggregate_template'(max(X), X).
'$aggregate_template'(min(X), X).
'$aggregate_template'(max(X, Witness), X-Witness).
'$aggregate_template'(min(X, Witness), X-Witness).

'$aggregate'(count, Values, Count) :- !, length(Values, Count).
'$aggregate'(sum(_), Values, Sum) :- !, sum_list(Values, Sum).
'$aggregate'(bag(_), Values, Bag) :- !, Bag = Values.
'$aggregate'(set(_), Values, Set) :- !, sort(Values, Set).
'$aggregate'(max(_), Values, Max) :- !, '$comparable'(Values, Keys), max_member(Max, Keys).
'$aggregate'(min(_), Values, Min) :- !, '$comparable'(Values, Keys), min_member(Min, Keys).
'$aggregate'(max(_, _), Pairs, Max) :- !, '$extreme'(@>=, Pairs, X, Witness), Max = max(X, Witness).
'$aggregate'(min(_, _), Pairs, Min) :- !, '$extreme'(@=<, Pairs, X, Witness), Min = min(X, Witness).
'$aggregate'(Operation, Rows, Result) :-
    Operation =.. [Name|Parts],
    '$aggregate_columns'(Parts, Rows, Results),
    Result =.. [Name|Results].

'$aggregate_columns'([], _, []).
'$aggregate_columns'([Part|Parts], Rows, [Result|Results]) :-
    maplist('$head_and_tail', Rows, Column, Rests),
    '$aggregate'(Part, Column, Result),
    '$aggregate_columns'(Parts, Rests, Results).

'$head_and_tail'([Head|Tail], Head, Tail).

% Expressions compare by their values; if any term is not one, all compare in the standard order.
'$comparable'(Terms, Keys) :- catch('$values'(Terms, Keys), error(_, _), Keys = Terms).

'$values'([], []).
'$values'([Term|Terms], [Value|Values]) :- Value is Term, '$values'(Terms, Values).

'$extreme'(Order, Pairs, Key, Witness) :-
    pairs_keys_values(Pairs, Terms, Witnesses),
    '$comparable'(Terms, Keys),
    pairs_keys_values(Keyed, Keys, Witnesses),
    sort(1, Order, Keyed, [Key-Witness|_]).
