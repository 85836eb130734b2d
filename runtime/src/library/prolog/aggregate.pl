% Sums, counts and extremes of a goal's answers, as in library(aggregate).

:- library(aggregate).
:- meta_predicate aggregate_all(?, 0, ?), aggregate_all(?, ?, 0, ?), foreach(0, 0).
:- meta_predicate aggregate(?, ^, ?), aggregate(?, ?, ^, ?).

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

foreach(Generator, Goal) :-
    term_variables(Generator, Own),
    findall(Own, Generator, Rows),
    term_variables(Own-Goal, All),
    append(Own, Shared, All),
    '$foreach'(Rows, Own-Shared-Goal, Shared).

'$foreach'([], _, _).
'$foreach'([Row|Rows], Template, Shared) :-
    copy_term_nat(Template, Row-Shared-Goal),
    call(Goal),
    '$foreach'(Rows, Template, Shared).

free_variables(Goal, Template, Before, After) :-
    '$free_variables'(Template-Before, Goal, _, Free),
    reverse(Free, Reversed),
    append(Reversed, Before, After).
