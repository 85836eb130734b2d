:- dynamic '$cut_off'/0.

% Enumerates the rounds. One follows another only if that was cut off somewhere.
'$round'(Old, Limit, Limit, round(Fresh, _)) :- retractall('$cut_off'), Fresh is Limit - Old.
'$round'(_, Limit, Depth, Round) :-
    '$cut_off', Next is Limit + 1 + Limit // 8, '$round'(Limit, Next, Depth, Round).

% Goes one call deeper. The last Fresh levels are those that the round before could not reach.
'$deeper'(Depth, round(Fresh, Reached), Rest) :-
    (   Depth > Fresh -> true
    ;   Depth > 0 -> Reached = true
    ;   '$cut_off' -> fail
    ;   assertz('$cut_off'), fail
    ),
    Rest is Depth - 1.

'$is_new'(round(_, Reached)) :- nonvar(Reached).
