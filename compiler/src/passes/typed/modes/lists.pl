
'$means'(length(List, Length),
    ( ground(List) -> '$length'(List, 0, Count), Length = Count ; '$shaped'(List, Length) )).
'$means'('$shaped'(List, 0), List = []).
'$means'('$shaped'(List, Length),
    (   nonvar(List), List = [_|Rest] -> length(Rest, Fewer), Length is Fewer + 1
    ;   '$static'(Length) -> '$skeleton'(list, Length, Term), '$parts'(Term, [_|List])
    ;   '$unbound_list'(List, Length)
    )).

'$length'([], Count, Count).
'$length'([_|Xs], Before, Count) :- After is Before + 1, '$length'(Xs, After, Count).

'$unbound_list'([], 0).
'$unbound_list'([_|Xs], Length) :- '$unbound_list'(Xs, Fewer), Length is Fewer + 1.

member(X, [X|_]).
member(X, [_|Xs]) :- member(X, Xs).

'$means'(reverse(List, Reversed),
    (   ground(List) -> '$reverse'(List, [], Found), Reversed = Found
    ;   is_list(List) -> '$reverse'(List, [], Reversed)
    ;   '$reverse'(Reversed, [], Found), List = Found
    )).
'$means'(append(Lists, All), ( ground(Lists) -> '$concat'(Lists, Found), All = Found ; '$append_all'(Lists, All) )).
'$means'(permutation(Xs, Ys),
    ( ground(Xs) -> '$permutation'(Xs, Found), Ys = Found ; same_length(Ys, Xs), '$permutation'(Xs, Ys) )).

'$concat'([], []).
'$concat'([List|Lists], All) :- '$concat'(Lists, Rest), append(List, Rest, All).

'$means'(msort(List, Sorted), ('$sort'(@=<, List, Found), Sorted = Found)).
'$means'(sort(List, Sorted), ('$sort'(@=<, List, Found), '$distinct'(==, Found, Set), Sorted = Set)).
'$means'(keysort(Pairs, Sorted), ('$sort'('$by_key'(@=<), Pairs, Found), Sorted = Found)).
'$means'(sort(0, @=<, List, Sorted), msort(List, Sorted)).
'$means'(sort(0, @<, List, Sorted), sort(List, Sorted)).
'$means'(sort(0, @>=, List, Sorted), ('$sort'(@>=, List, Found), Sorted = Found)).
'$means'(sort(0, @>, List, Sorted), ('$sort'(@>=, List, Found), '$distinct'(==, Found, Set), Sorted = Set)).
'$means'(sort(Key, @=<, List, Sorted), ('$sort'('$by_argument'(Key, @=<), List, Found), Sorted = Found)).
'$means'(sort(Key, @>=, List, Sorted), ('$sort'('$by_argument'(Key, @>=), List, Found), Sorted = Found)).
'$means'(sort(Key, @<, List, Sorted),
    (sort(Key, @=<, List, Found), '$distinct'('$by_argument'(Key, ==), Found, Set), Sorted = Set)).
'$means'(sort(Key, @>, List, Sorted),
    (sort(Key, @>=, List, Found), '$distinct'('$by_argument'(Key, ==), Found, Set), Sorted = Set)).
'$means'('$by_key'(Order, A, B), (A = X-_, B = Y-_, call(Order, X, Y))).
'$means'('$by_argument'(Key, Order, A, B), (arg(Key, A, X), arg(Key, B, Y), call(Order, X, Y))).

% A merge sort that keeps equal elements in order.
'$sort'(Order, List, Sorted) :- '$singletons'(List, Runs), '$merge_all'(Order, Runs, Sorted).

'$singletons'([], []).
'$singletons'([X|Xs], [[X]|Runs]) :- '$singletons'(Xs, Runs).

'$merge_all'(_, [], []).
'$merge_all'(_, [Run], Run).
'$merge_all'(Order, [First, Second|Runs], Sorted) :-
    '$merge_pairs'(Order, [First, Second|Runs], Fewer),
    '$merge_all'(Order, Fewer, Sorted).

'$merge_pairs'(_, [], []).
'$merge_pairs'(_, [Run], [Run]).
'$merge_pairs'(Order, [First, Second|Runs], [Run|Merged]) :-
    '$merge'(Order, First, Second, Run),
    '$merge_pairs'(Order, Runs, Merged).

'$merge'(_, [], Ys, Ys).
'$merge'(_, [X|Xs], [], [X|Xs]).
'$merge'(Order, [X|Xs], [Y|Ys], Merged) :-
    (   call(Order, X, Y) -> Merged = [X|Rest], '$merge'(Order, Xs, [Y|Ys], Rest)
    ;   Merged = [Y|Rest], '$merge'(Order, [X|Xs], Ys, Rest)
    ).

% The first of each run of neighbours that are the same.
'$distinct'(_, [], []).
'$distinct'(Same, [X|Xs], [X|Set]) :- '$distinct_after'(Same, Xs, X, Set).

'$distinct_after'(_, [], _, []).
'$distinct_after'(Same, [X|Xs], Last, Set) :-
    (   call(Same, X, Last) -> '$distinct_after'(Same, Xs, Last, Set)
    ;   Set = [X|Rest], '$distinct_after'(Same, Xs, X, Rest)
    ).
