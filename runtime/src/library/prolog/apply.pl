% Applying a closure to the elements of lists, as in library(apply).

:- library(apply).
:- alias(apply_macros).
:- meta_predicate maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?).
:- meta_predicate maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?).
:- meta_predicate foldl(3, ?, ?, ?), foldl(4, ?, ?, ?, ?), foldl(5, ?, ?, ?, ?, ?).
:- meta_predicate scanl(3, ?, ?, ?), scanl(4, ?, ?, ?, ?), scanl(5, ?, ?, ?, ?, ?).
:- meta_predicate foldl(6, ?, ?, ?, ?, ?, ?), scanl(6, ?, ?, ?, ?, ?, ?).
:- meta_predicate include(1, ?, ?), exclude(1, ?, ?), convlist(2, ?, ?).
:- meta_predicate partition(1, ?, ?, ?), partition(2, ?, ?, ?, ?).

maplist(_, []).
maplist(Goal, [X|Xs]) :- call(Goal, X), maplist(Goal, Xs).

maplist(_, [], []).
maplist(Goal, [X|Xs], [Y|Ys]) :- call(Goal, X, Y), maplist(Goal, Xs, Ys).

maplist(_, [], [], []).
maplist(Goal, [X|Xs], [Y|Ys], [Z|Zs]) :- call(Goal, X, Y, Z), maplist(Goal, Xs, Ys, Zs).

maplist(_, [], [], [], []).
maplist(Goal, [X|Xs], [Y|Ys], [Z|Zs], [W|Ws]) :-
    call(Goal, X, Y, Z, W),
    maplist(Goal, Xs, Ys, Zs, Ws).

foldl(_, [], Value, Value).
foldl(Goal, [X|Xs], Acc, Value) :- call(Goal, X, Acc, Next), foldl(Goal, Xs, Next, Value).

foldl(_, [], [], Value, Value).
foldl(Goal, [X|Xs], [Y|Ys], Acc, Value) :-
    call(Goal, X, Y, Acc, Next),
    foldl(Goal, Xs, Ys, Next, Value).

foldl(_, [], [], [], Value, Value).
foldl(Goal, [X|Xs], [Y|Ys], [Z|Zs], Acc, Value) :-
    call(Goal, X, Y, Z, Acc, Next),
    foldl(Goal, Xs, Ys, Zs, Next, Value).

scanl(_, [], Value, [Value]).
scanl(Goal, [A|As], Before, [Before|Values]) :-
    call(Goal, A, Before, After),
    scanl(Goal, As, After, Values).

include(_, [], []).
include(Test, [X|Xs], Kept) :-
    ( call(Test, X) -> Kept = [X|More] ; Kept = More ),
    include(Test, Xs, More).

exclude(_, [], []).
exclude(Test, [X|Xs], Kept) :-
    ( call(Test, X) -> Kept = More ; Kept = [X|More] ),
    exclude(Test, Xs, More).

convlist(_, [], []).
convlist(Goal, [X|Xs], Results) :-
    ( call(Goal, X, Y) -> Results = [Y|More] ; Results = More ),
    convlist(Goal, Xs, More).

partition(_, [], [], []).
partition(Test, [X|Xs], In, Out) :-
    (   call(Test, X) -> In = [X|More], partition(Test, Xs, More, Out)
    ;   Out = [X|More], partition(Test, Xs, In, More)
    ).

partition(_, [], [], [], []).
partition(Classify, [X|Xs], Less, Equal, Greater) :-
    call(Classify, X, Order),
    (   Order = (<) -> Less = [X|More], partition(Classify, Xs, More, Equal, Greater)
    ;   Order = (=) -> Equal = [X|More], partition(Classify, Xs, Less, More, Greater)
    ;   Order = (>), Greater = [X|More], partition(Classify, Xs, Less, Equal, More)
    ).

maplist(_, [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es]) :-
    call(Goal, A, B, C, D, E),
    maplist(Goal, As, Bs, Cs, Ds, Es).

maplist(_, [], [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs]) :-
    call(Goal, A, B, C, D, E, F),
    maplist(Goal, As, Bs, Cs, Ds, Es, Fs).

foldl(_, [], [], [], [], Value, Value).
foldl(Goal, [X|Xs], [Y|Ys], [Z|Zs], [W|Ws], Acc, Value) :-
    call(Goal, X, Y, Z, W, Acc, Next),
    foldl(Goal, Xs, Ys, Zs, Ws, Next, Value).

scanl(_, [], [], Value, [Value]).
scanl(Goal, [A|As], [B|Bs], Before, [Before|Values]) :-
    call(Goal, A, B, Before, After),
    scanl(Goal, As, Bs, After, Values).

scanl(_, [], [], [], Value, [Value]).
scanl(Goal, [A|As], [B|Bs], [C|Cs], Before, [Before|Values]) :-
    call(Goal, A, B, C, Before, After),
    scanl(Goal, As, Bs, Cs, After, Values).

scanl(_, [], [], [], [], Value, [Value]).
scanl(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], Before, [Before|Values]) :-
    call(Goal, A, B, C, D, Before, After),
    scanl(Goal, As, Bs, Cs, Ds, After, Values).
