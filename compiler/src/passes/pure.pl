% Library predicates without cuts, type tests or errors, for narrowing and for rewrite programs. Where
% the runtime's definition is like that already, `library.rs` names it. They call only themselves and
% helpers, for a program may redefine any other.

append([], []).
append([Xs|Xss], Zs) :- '$concat_onto'(Xs, Ys, Zs), append(Xss, Ys).

'$concat_onto'([], Ys, Ys).
'$concat_onto'([X|Xs], Ys, [X|Zs]) :- '$concat_onto'(Xs, Ys, Zs).

member(X, [X|_]).
member(X, [_|Xs]) :- member(X, Xs).

memberchk(X, [Y|Ys]) :- ( X == Y -> true ; memberchk(X, Ys) ).

length([], 0).
length([_|Xs], N) :- length(Xs, M), N is M + 1.

reverse(Xs, Ys) :- '$reverse_onto'(Xs, [], Ys).

'$reverse_onto'([], Ys, Ys).
'$reverse_onto'([X|Xs], Ys, Zs) :- '$reverse_onto'(Xs, [X|Ys], Zs).

:- function nth0/3: [].
nth0(0, [X|_], X).
nth0(N, [_|Xs], X) :- nth0(M, Xs, X), N is M + 1.

:- function nth1/3: [].
nth1(1, [X|_], X).
nth1(N, [_|Xs], X) :- nth1(M, Xs, X), N is M + 1.

last([X], X).
last([_,Y|Ys], X) :- last([Y|Ys], X).

select(X, [X|Xs], Xs).
select(X, [Y|Ys], [Y|Zs]) :- select(X, Ys, Zs).

selectchk(X, [Y|Ys], Zs) :- ( X == Y -> Zs = Ys ; selectchk(X, Ys, Rest), Zs = [Y|Rest] ).

permutation(Xs, Ys) :- '$same_length'(Xs, Ys), '$permute'(Xs, Ys).

:- function '$same_length'/2: [].
'$same_length'([], []).
'$same_length'([_|Xs], [_|Ys]) :- '$same_length'(Xs, Ys).

:- function '$permute'/2: [].
'$permute'([], []).
'$permute'(Xs, [Y|Ys]) :- '$pick'(Y, Xs, Rest), '$permute'(Rest, Ys).

'$pick'(X, [X|Xs], Xs).
'$pick'(X, [Y|Ys], [Y|Zs]) :- '$pick'(X, Ys, Zs).

delete([], _, []).
delete([Y|Ys], X, Zs) :- delete(Ys, X, Rest), ( X == Y -> Zs = Rest ; Zs = [Y|Rest] ).

subtract([], _, []).
subtract([X|Xs], Ys, Zs) :- subtract(Xs, Ys, Rest), ( '$occurs'(X, Ys) -> Zs = Rest ; Zs = [X|Rest] ).

intersection([], _, []).
intersection([X|Xs], Ys, Zs) :-
    intersection(Xs, Ys, Rest), ( '$occurs'(X, Ys) -> Zs = [X|Rest] ; Zs = Rest ).

union([], Ys, Ys).
union([X|Xs], Ys, Zs) :- union(Xs, Ys, Rest), ( '$occurs'(X, Ys) -> Zs = Rest ; Zs = [X|Rest] ).

'$occurs'(X, [Y|Ys]) :- ( X == Y -> true ; '$occurs'(X, Ys) ).

sum_list([], 0).
sum_list([X|Xs], Sum) :- sum_list(Xs, Rest), Sum is X + Rest.

sumlist([], 0).
sumlist([X|Xs], Sum) :- sumlist(Xs, Rest), Sum is X + Rest.

% The last steps of aggregate_all/3, bagof/3 and setof/3.
'$total'([], 0).
'$total'([X|Xs], Sum) :- '$total'(Xs, Rest), Sum is X + Rest.

'$greatest'([X], X).
'$greatest'([X,Y|Ys], Max) :- Z is max(X, Y), '$greatest'([Z|Ys], Max).

'$least'([X], X).
'$least'([X,Y|Ys], Min) :- Z is min(X, Y), '$least'([Z|Ys], Min).

'$nonempty'([X|Xs], [X|Xs]).

'$nonempty_set'([X|Xs], Set) :- '$sort'([X|Xs], Set).

succ(X, Y) :- X >= 0, Y is X + 1.

plus(X, Y, Z) :- Z is X + Y.

% The definitions for other directions, which `directions.rs` picks.
:- function '$of_length'/2: [].
'$of_length'([], 0).
'$of_length'([_|Xs], N) :- N > 0, M is N - 1, '$of_length'(Xs, M).

'$at0'(0, [X|_], X).
'$at0'(N, [_|Xs], X) :- N > 0, M is N - 1, '$at0'(M, Xs, X).

'$at1'(1, [X|_], X).
'$at1'(N, [_|Xs], X) :- N > 1, M is N - 1, '$at1'(M, Xs, X).

:- function '$predecessor'/2: [1].
'$predecessor'(X, Y) :- Y > 0, X is Y - 1.

:- function '$plus_first'/3: [1].
'$plus_first'(X, Y, Z) :- X is Z - Y.

:- function '$plus_second'/3: [2].
'$plus_second'(X, Y, Z) :- Y is Z - X.

:- function '$compare'/3: [1].
'$compare'(Order, X, Y) :- ( X @< Y -> Order = (<) ; X @> Y -> Order = (>) ; Order = (=) ).

'$keysort'([], []).
'$keysort'([Pair|Pairs], Sorted) :- '$keysort'(Pairs, Rest), '$insert_pair'(Rest, Pair, Sorted).

'$insert_pair'([], K-V, [K-V]).
'$insert_pair'([L-W|Pairs], K-V, Sorted) :-
    (   K @=< L -> Sorted = [K-V,L-W|Pairs]
    ;   '$insert_pair'(Pairs, K-V, Rest), Sorted = [L-W|Rest]
    ).

list_to_set(Xs, Set) :- '$unseen'(Xs, [], Set).

'$unseen'([], _, []).
'$unseen'([X|Xs], Seen, Set) :-
    ( '$occurs'(X, Seen) -> '$unseen'(Xs, Seen, Set) ; '$unseen'(Xs, [X|Seen], Rest), Set = [X|Rest] ).

subset([], _).
subset([X|Xs], Ys) :- '$occurs'(X, Ys), subset(Xs, Ys).

:- function same_length/2: [].
same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

flatten(Tree, Leaves) :- '$flatten_onto'(Tree, [], Flat), Leaves = Flat.

'$flatten_onto'(Tree, Rest, Leaves) :-
    (   Tree = [] -> Leaves = Rest
    ;   Tree = [X|Xs] -> '$flatten_onto'(Xs, Rest, Ys), '$flatten_onto'(X, Ys, Leaves)
    ;   Leaves = [Tree|Rest]
    ).

max_list([X], X).
max_list([X,Y|Ys], Max) :- Z is max(X, Y), max_list([Z|Ys], Max).

min_list([X], X).
min_list([X,Y|Ys], Min) :- Z is min(X, Y), min_list([Z|Ys], Min).

numlist(Low, High, Ns) :-
    Low =< High,
    ( Low =:= High -> Ns = [Low] ; Next is Low + 1, numlist(Next, High, Rest), Ns = [Low|Rest] ).

:- function between/3.
between(Low, High, Low) :- Low =< High.
between(Low, High, N) :- Low < High, Next is Low + 1, between(Next, High, N).

msort([], []).
msort([X|Xs], Zs) :- msort(Xs, Ys), '$insert_sorted'(Ys, X, Zs).

'$insert_sorted'([], X, [X]).
'$insert_sorted'([Y|Ys], X, Zs) :-
    ( X @=< Y -> Zs = [X,Y|Ys] ; '$insert_sorted'(Ys, X, Rest), Zs = [Y|Rest] ).

% sort/2, which no program may define. Nor may it define compare/3 or keysort/2.
'$sort'([], []).
'$sort'([X|Xs], Zs) :- '$sort'(Xs, Ys), '$insert_unique'(Ys, X, Zs).

'$insert_unique'([], X, [X]).
'$insert_unique'([Y|Ys], X, Zs) :-
    (   X @< Y -> Zs = [X,Y|Ys]
    ;   X == Y -> Zs = [Y|Ys]
    ;   '$insert_unique'(Ys, X, Rest), Zs = [Y|Rest]
    ).

include(_, [], []).
include(P, [X|Xs], Ys) :- ( call(P, X) -> Ys = [X|Rest], include(P, Xs, Rest) ; include(P, Xs, Ys) ).

exclude(_, [], []).
exclude(P, [X|Xs], Ys) :- ( call(P, X) -> exclude(P, Xs, Ys) ; Ys = [X|Rest], exclude(P, Xs, Rest) ).

partition(_, [], [], []).
partition(P, [X|Xs], Yes, No) :-
    partition(P, Xs, Ys, Ns),
    ( call(P, X) -> Yes = [X|Ys], No = Ns ; Yes = Ys, No = [X|Ns] ).
