
% Inputs like those of Pettorossi and Proietti's Table 1. `timed(Input, Goal)` prints the
% processor seconds of Goal, then a hash of its answer.
timed(Input, Goal) :-
    set_random(seed(1)),
    once(Input),
    statistics(cputime, Start),
    forall(between(2, 5, _), once(Goal)),
    once(Goal),
    statistics(cputime, End),
    Seconds is (End - Start) / 5,
    term_hash(Goal, Hash),
    format('~6f~n~w~n', [Seconds, Hash]).

all_deepest(Tree, Labels) :- findall(Label, deepest(Tree, Label), All), sort(All, Labels).

% A random tree of Size leaves, labelled by numerals up to Most. With `inner`, its nodes are too.
random_tree(1, Most, _, l(Label)) :- !, numeral(Most, Label).
random_tree(Size, Most, Kind, Tree) :-
    Left is 1 + random(Size - 1), Right is Size - Left,
    random_tree(Left, Most, Kind, L), random_tree(Right, Most, Kind, R),
    ( Kind == inner -> numeral(Most, Label), Tree = t(L, Label, R) ; Tree = t(L, R) ).

numeral(Most, Numeral) :- N is random(Most + 1), successors(N, Numeral).

successors(N, S) :- ( N =:= 0 -> S = 0 ; M is N - 1, S = s(T), successors(M, T) ).

random_string(Length, String) :-
    findall(C, ( between(1, Length, _), C is 2 * random(2) ), String, [0, 1]).

random_rows(Count, Length, Rows) :-
    findall(Row, ( between(1, Count, _), findall(X, ( between(1, Length, _), X is random(100000) ), Row) ), Rows).
