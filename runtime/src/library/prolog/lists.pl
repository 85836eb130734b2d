% Lists, as in library(lists).

:- library(lists).
:- meta_predicate max_member(2, ?, ?), min_member(2, ?, ?).

is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

member(X, [First|Rest]) :- '$member'(Rest, First, X).

% Looking one cell ahead leaves no choice point at the last element.
'$member'(_, X, X).
'$member'([Next|Rest], _, X) :- '$member'(Rest, Next, X).

memberchk(X, [First|Rest]) :- ( X = First -> true ; memberchk(X, Rest) ).

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

append(Lists, All) :- must_be(list, Lists), '$append_all'(Lists, All).

'$append_all'([], []).
'$append_all'([List|Lists], All) :- append(List, Rest, All), '$append_all'(Lists, Rest).

prefix(Part, Whole) :- append(Part, _, Whole).

select(X, [First|Rest], Others) :- '$select'(Rest, First, X, Others).

'$select'(Rest, X, X, Rest).
'$select'([Next|Rest], First, X, [First|Others]) :- '$select'(Rest, Next, X, Others).

selectchk(X, List, Others) :- select(X, List, Found), !, Others = Found.

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [First|Xs], Y, [First|Ys]) :- select(X, Xs, Y, Ys).

nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|Rest]) :- nextto(X, Y, Rest).

last([First|Rest], Last) :- '$last'(Rest, First, Last).

'$last'([], Last, Last).
'$last'([Next|Rest], _, Last) :- '$last'(Rest, Next, Last).

reverse(List, Reversed) :-
    ( is_list(List) -> true ; same_length(List, Reversed) ),
    '$reverse'(List, [], Reversed).

'$reverse'([], Reversed, Reversed).
'$reverse'([X|Xs], Done, Reversed) :- '$reverse'(Xs, [X|Done], Reversed).

nth0(Index, List, X) :- '$nth'(0, Index, List, X).
nth1(Index, List, X) :- '$nth'(1, Index, List, X).

'$nth'(Base, Index, List, X) :-
    (   var(Index) -> List = [First|Rest], '$each_element'(Rest, First, X, Base, Index)
    ;   integer(Index), Index >= 0 -> Skip is Index - Base, Skip >= 0, '$skip'(Skip, List, X)
    ;   must_be(integer, Index), type_error(nonneg, Index)
    ).

'$skip'(Skip, [First|Rest], X) :-
    ( Skip =:= 0 -> X = First ; Next is Skip - 1, '$skip'(Next, Rest, X) ).

'$each_element'(_, X, X, Index, Index).
'$each_element'([Next|Rest], _, X, At, Index) :-
    After is At + 1,
    '$each_element'(Rest, Next, X, After, Index).

nth0(Index, List, X, Others) :- '$nth'(0, Index, List, X, Others).
nth1(Index, List, X, Others) :- '$nth'(1, Index, List, X, Others).

'$nth'(Base, Index, List, X, Others) :-
    (   var(Index) -> '$each_removal'(List, X, Others, Base, Index)
    ;   must_be(nonneg, Index), Skip is Index - Base, Skip >= 0, '$skip'(Skip, List, X, Others)
    ).

'$skip'(Skip, [First|Rest], X, Others) :-
    (   Skip =:= 0 -> X = First, Others = Rest
    ;   Others = [First|More], Next is Skip - 1, '$skip'(Next, Rest, X, More)
    ).

'$each_removal'([X|Rest], X, Rest, Index, Index).
'$each_removal'([First|Rest], X, [First|Others], At, Index) :-
    After is At + 1,
    '$each_removal'(Rest, X, Others, After, Index).

delete([], _, []).
delete([X|Xs], Unwanted, Kept) :-
    ( X \= Unwanted -> Kept = [X|More] ; Kept = More ),
    delete(Xs, Unwanted, More).

subtract([], _, Kept) :- !, Kept = [].
subtract([X|Xs], Unwanted, Kept) :-
    ( memberchk(X, Unwanted) -> Kept = More ; Kept = [X|More] ),
    subtract(Xs, Unwanted, More).

intersection([], _, Both) :- !, Both = [].
intersection([X|Xs], Ys, Both) :-
    ( memberchk(X, Ys) -> Both = [X|More] ; Both = More ),
    intersection(Xs, Ys, More).

union(Xs, Ys, Either) :- subtract(Xs, Ys, Only), append(Only, Ys, Either).

subset([], _) :- !.
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

list_to_set(List, Set) :-
    must_be(list, List),
    '$numbered'(List, 0, Numbered),
    sort(1, @<, Numbered, Firsts),
    sort(2, @<, Firsts, InOrder),
    pairs_keys(InOrder, Set).

'$numbered'([], _, []).
'$numbered'([X|Xs], At, [X-At|Pairs]) :- Next is At + 1, '$numbered'(Xs, Next, Pairs).

permutation(Xs, Ys) :-
    ( is_list(Xs) -> same_length(Xs, Ys) ; same_length(Ys, Xs) ),
    '$permutation'(Xs, Ys).

'$permutation'([], []).
'$permutation'([X|Xs], [Y|Ys]) :- '$select'(Xs, X, Y, Others), '$permutation'(Others, Ys).

flatten(Nested, Flat) :- '$flatten'(Nested, [], Found), Flat = Found.

'$flatten'(Term, Tail, Flat) :-
    (   var(Term) -> Flat = [Term|Tail]
    ;   Term == [] -> Flat = Tail
    ;   Term = [First|Rest] -> '$flatten'(Rest, Tail, After), '$flatten'(First, After, Flat)
    ;   Flat = [Term|Tail]
    ).

clumped([], []).
clumped([X|Xs], [X-Count|Counts]) :- '$run'(Xs, X, 1, Count, Rest), clumped(Rest, Counts).

'$run'(List, X, Seen, Count, Rest) :-
    (   List = [Next|More], Next == X -> Now is Seen + 1, '$run'(More, X, Now, Count, Rest)
    ;   Count = Seen, Rest = List
    ).

sumlist(Numbers, Sum) :- sum_list(Numbers, Sum).
sum_list(Numbers, Sum) :- '$sum'(Numbers, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([X|Xs], Before, Sum) :- After is Before + X, '$sum'(Xs, After, Sum).

max_list([X|Xs], Max) :- '$max'(Xs, X, Max).

'$max'([], Max, Max).
'$max'([X|Xs], Before, Max) :- After is max(Before, X), '$max'(Xs, After, Max).

min_list([X|Xs], Min) :- '$min'(Xs, X, Min).

'$min'([], Min, Min).
'$min'([X|Xs], Before, Min) :- After is min(Before, X), '$min'(Xs, After, Min).

max_member(Max, [X|Xs]) :- '$best'(Xs, >, X, Max).
min_member(Min, [X|Xs]) :- '$best'(Xs, <, X, Min).

'$best'([], _, Best, Best).
'$best'([X|Xs], Wanted, Before, Best) :-
    compare(Order, X, Before),
    ( Order == Wanted -> '$best'(Xs, Wanted, X, Best) ; '$best'(Xs, Wanted, Before, Best) ).

numlist(Low, High, List) :-
    must_be(integer, Low),
    must_be(integer, High),
    Low =< High,
    '$numlist'(Low, High, List).

'$numlist'(At, High, [At|Rest]) :-
    ( At =:= High -> Rest = [] ; Next is At + 1, '$numlist'(Next, High, Rest) ).

proper_length(List, Length) :- is_list(List), length(List, Length).

selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys), !.

max_member(AtMost, Max, [X|Xs]) :- '$max_by'(Xs, AtMost, X, Max).

'$max_by'([], _, Max, Max).
'$max_by'([X|Xs], AtMost, Before, Max) :-
    ( call(AtMost, X, Before) -> '$max_by'(Xs, AtMost, Before, Max) ; '$max_by'(Xs, AtMost, X, Max) ).

min_member(AtMost, Min, [X|Xs]) :- '$min_by'(Xs, AtMost, X, Min).

'$min_by'([], _, Min, Min).
'$min_by'([X|Xs], AtMost, Before, Min) :-
    ( call(AtMost, Before, X) -> '$min_by'(Xs, AtMost, Before, Min) ; '$min_by'(Xs, AtMost, X, Min) ).

subseq([], [], []).
subseq([X|Xs], Some, [X|Others]) :- subseq(Xs, Some, Others).
subseq([X|Xs], [X|Some], Others) :- subseq(Xs, Some, Others).
