% Sets as sorted lists without duplicates, as in library(ordsets).

:- library(ordsets).

is_ordset(Set) :- is_list(Set), sort(Set, Sorted), Sorted == Set.

list_to_ord_set(List, Set) :- sort(List, Set).

ord_empty([]).

ord_seteq(Xs, Ys) :- Xs == Ys.

ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).

ord_add_element(Set, X, Larger) :- ord_union(Set, [X], Larger).

ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).

ord_selectchk(X, Set, Rest) :- ord_memberchk(X, Set), ord_del_element(Set, X, Rest).

ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

ord_union([], Ys, Union) :- !, Union = Ys.
ord_union(Xs, [], Union) :- !, Union = Xs.
ord_union([X|Xs], [Y|Ys], Union) :-
    compare(Order, X, Y),
    (   Order == (<) -> Union = [X|More], ord_union(Xs, [Y|Ys], More)
    ;   Order == (>) -> Union = [Y|More], ord_union([X|Xs], Ys, More)
    ;   Union = [X|More], ord_union(Xs, Ys, More)
    ).

ord_union(Xs, Ys, Union, New) :- ord_union(Xs, Ys, Union), ord_subtract(Ys, Xs, New).

ord_intersection([Set|Sets], Common) :- foldl('$ord_intersection', Sets, Set, Common).

'$ord_intersection'(Xs, Ys, Both) :- ord_intersection(Xs, Ys, Both).

ord_intersection([], _, Both) :- !, Both = [].
ord_intersection(_, [], Both) :- !, Both = [].
ord_intersection([X|Xs], [Y|Ys], Both) :-
    compare(Order, X, Y),
    (   Order == (<) -> ord_intersection(Xs, [Y|Ys], Both)
    ;   Order == (>) -> ord_intersection([X|Xs], Ys, Both)
    ;   Both = [X|More], ord_intersection(Xs, Ys, More)
    ).

ord_subtract([], _, Only) :- !, Only = [].
ord_subtract(Xs, [], Only) :- !, Only = Xs.
ord_subtract([X|Xs], [Y|Ys], Only) :-
    compare(Order, X, Y),
    (   Order == (<) -> Only = [X|More], ord_subtract(Xs, [Y|Ys], More)
    ;   Order == (>) -> ord_subtract([X|Xs], Ys, Only)
    ;   ord_subtract(Xs, Ys, Only)
    ).

ord_symdiff(Xs, Ys, Either) :-
    ord_subtract(Xs, Ys, Left),
    ord_subtract(Ys, Xs, Right),
    ord_union(Left, Right, Either).

ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).

ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).

ord_intersect(Xs, Ys) :- \+ ord_disjoint(Xs, Ys).

ord_intersect(Xs, Ys, Both) :- ord_intersection(Xs, Ys, Both).

ord_intersection(Xs, Ys, Both, Rest) :- ord_intersection(Xs, Ys, Both), ord_subtract(Ys, Xs, Rest).

:- library(oset).

oset_is(Set) :- is_ordset(Set).
oset_addel(Set, X, Larger) :- ord_add_element(Set, X, Larger).
oset_delel(Set, X, Smaller) :- ord_del_element(Set, X, Smaller).
oset_union(Xs, Ys, Union) :- ord_union(Xs, Ys, Union).
oset_int(Xs, Ys, Both) :- ord_intersection(Xs, Ys, Both).
oset_diff(Xs, Ys, Only) :- ord_subtract(Xs, Ys, Only).
oset_dunion(Sets, Union) :- ord_union(Sets, Union).
oset_dint(Sets, Common) :- ( Sets == [] -> Common = [] ; ord_intersection(Sets, Common) ).
oset_power(Set, Subsets) :- findall(Subset, subseq(Set, Subset, _), All), sort(All, Subsets).
