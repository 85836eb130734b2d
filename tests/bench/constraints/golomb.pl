% The shortest Golomb ruler with 8 marks.
:- use_module(library(clpfd)).

ruler(N, Marks) :-
    length(Marks, N), Most is N * N, Marks ins 0..Most, Marks = [0|_],
    chain(Marks, #<),
    distances(Marks, Distances), all_different(Distances),
    last(Marks, Length),
    labeling([min(Length)], Marks).

distances([], []).
distances([Mark|Marks], All) :- maplist(distance(Mark), Marks, Own), append(Own, Rest, All), distances(Marks, Rest).

distance(A, B, D) :- D #= B - A, D #> 0.

bench(Marks) :- once(ruler(8, Marks)).
