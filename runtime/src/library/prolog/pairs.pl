% Lists of Key-Value, as in library(pairs), and sorting by a predicate.

:- library(pairs).
:- meta_predicate map_list_to_pairs(2, ?, ?).

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    pairs_keys_values(Pairs, Keys, Values).

pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Flipped, Values, Keys),
    keysort(Flipped, Transposed).

map_list_to_pairs(Function, Values, Pairs) :-
    maplist(Function, Values, Keys),
    pairs_keys_values(Pairs, Keys, Values).

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$same_key'(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

'$same_key'(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|More], Next == Key
    ->  Values = [Value|Others], '$same_key'(More, Key, Others, Rest)
    ;   Values = [], Rest = Pairs
    ).

:- library(sort).
:- meta_predicate predsort(3, ?, ?).

% A merge sort. An element that compares equal to another is dropped.
predsort(Compare, List, Sorted) :-
    length(List, Length),
    '$predsort'(Length, Compare, List, _, Found),
    !,
    Sorted = Found.

'$predsort'(0, _, Rest, Rest, []) :- !.
'$predsort'(1, _, [X|Rest], Rest, [X]) :- !.
'$predsort'(Length, Compare, List, Rest, Sorted) :-
    Front is Length // 2,
    Back is Length - Front,
    '$predsort'(Front, Compare, List, Middle, Xs),
    '$predsort'(Back, Compare, Middle, Rest, Ys),
    '$predmerge'(Xs, Ys, Compare, Sorted).

'$predmerge'([], Ys, _, Ys) :- !.
'$predmerge'(Xs, [], _, Xs) :- !.
'$predmerge'([X|Xs], [Y|Ys], Compare, Merged) :-
    call(Compare, Order, X, Y),
    (   Order = (<) -> Merged = [X|More], '$predmerge'(Xs, [Y|Ys], Compare, More)
    ;   Order = (>) -> Merged = [Y|More], '$predmerge'([X|Xs], Ys, Compare, More)
    ;   Order = (=), Merged = [X|More], '$predmerge'(Xs, Ys, Compare, More)
    ).
