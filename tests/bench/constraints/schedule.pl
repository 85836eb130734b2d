% The shortest schedule of 8 tasks that share a resource.
:- use_module(library(clpfd)).

schedule(End) :-
    Durations = [3, 2, 4, 2, 3, 1, 2, 3], Needs = [2, 3, 2, 1, 3, 4, 2, 1],
    same_length(Starts, Durations), Starts ins 0..12,
    maplist(task, Starts, Durations, Needs, Tasks),
    cumulative(Tasks, [limit(5)]),
    foldl(later, Tasks, 0, End),
    Starts = [A, B, _, D, E|_], A + 3 #=< B, D + 2 #=< E,
    labeling([ff, min(End)], Starts).

task(Start, Duration, Need, task(Start, Duration, _, Need, _)).

later(task(_, _, End, _, _), Before, After) :- After #= max(Before, End).

bench(End) :- once(schedule(End)).
