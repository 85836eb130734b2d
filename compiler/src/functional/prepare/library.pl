% The library predicates that a translated program may call. Each is copied into the output when
% it is used. They call only themselves and helpers, for a program may redefine any other.

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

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

% sort/2, which no program may define.
'$sort'([], []).
'$sort'([X|Xs], Zs) :- '$sort'(Xs, Ys), '$insert_unique'(Ys, X, Zs).

'$insert_unique'([], X, [X]).
'$insert_unique'([Y|Ys], X, Zs) :-
    (   X @< Y -> Zs = [X,Y|Ys]
    ;   X == Y -> Zs = [Y|Ys]
    ;   '$insert_unique'(Ys, X, Rest), Zs = [Y|Rest]
    ).

pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).

pairs_keys([], []).
pairs_keys([K-_|Pairs], [K|Ks]) :- pairs_keys(Pairs, Ks).

pairs_values([], []).
pairs_values([_-V|Pairs], [V|Vs]) :- pairs_values(Pairs, Vs).

maplist(_, []).
maplist(P, [X|Xs]) :- call(P, X), maplist(P, Xs).

maplist(_, [], []).
maplist(P, [X|Xs], [Y|Ys]) :- call(P, X, Y), maplist(P, Xs, Ys).

maplist(_, [], [], []).
maplist(P, [X|Xs], [Y|Ys], [Z|Zs]) :- call(P, X, Y, Z), maplist(P, Xs, Ys, Zs).

maplist(_, [], [], [], []).
maplist(P, [W|Ws], [X|Xs], [Y|Ys], [Z|Zs]) :- call(P, W, X, Y, Z), maplist(P, Ws, Xs, Ys, Zs).

foldl(_, [], Acc, Acc).
foldl(P, [X|Xs], Acc, Result) :- call(P, X, Acc, Next), foldl(P, Xs, Next, Result).

foldl(_, [], [], Acc, Acc).
foldl(P, [X|Xs], [Y|Ys], Acc, Result) :- call(P, X, Y, Acc, Next), foldl(P, Xs, Ys, Next, Result).

include(_, [], []).
include(P, [X|Xs], Ys) :- ( call(P, X) -> Ys = [X|Rest], include(P, Xs, Rest) ; include(P, Xs, Ys) ).

exclude(_, [], []).
exclude(P, [X|Xs], Ys) :- ( call(P, X) -> exclude(P, Xs, Ys) ; Ys = [X|Rest], exclude(P, Xs, Rest) ).

partition(_, [], [], []).
partition(P, [X|Xs], Yes, No) :-
    partition(P, Xs, Ys, Ns),
    ( call(P, X) -> Yes = [X|Ys], No = Ns ; Yes = Ys, No = [X|Ns] ).
