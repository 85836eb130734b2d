% Answers a goal that the compiler has not seen. Shown lists the variables that get printed.
'$query'(Goal, Shown) :-
    (   '$pure_goals'(Goal, Goals, []), Goals = [_, _|_]
    ->  '$signatures'(Goals, Strict, [], Typed),
        ( '$well_typed'(Typed) -> '$conjunction'(Goals, Shown) ; call(Strict) )
    ;   call(Goal)
    ).

'$signatures'([], true, Typed, Typed).
'$signatures'([Goal|Goals], (First, Rest), Before, Typed) :-
    (   '$signature'(Goal, First, Before, Next) -> true
    ;   Goal = (A = B) -> First = Goal, Next = [A-T, B-T|Before]
    ;   First = Goal, Next = [Goal-any|Before]
    ),
    '$signatures'(Goals, Rest, Next, Typed).

% The first round lets the goals agree on their parameters. Those that it leaves open take any term.
'$well_typed'(Typed) :- '$fits'(Typed), '$close_types'(Typed), '$fits'(Typed).

'$close_types'([]).
'$close_types'([_-Type|Typed]) :-
    term_variables(Type, Parameters), '$make_any'(Parameters), '$close_types'(Typed).

'$make_any'([]).
'$make_any'([any|Parameters]) :- '$make_any'(Parameters).

'$pure_goals'(Goal, Goals, Rest) :-
    nonvar(Goal),
    (   Goal = (First, Second)
    ->  '$pure_goals'(First, Goals, Middle), '$pure_goals'(Second, Middle, Rest)
    ;   '$pure'(Goal, _) -> Goals = [Goal|Rest]
    ).

% Goals run by their entries, up to the first that gains from waiting for those after it.
'$conjunction'([Goal|Goals], Shown) :-
    (   Goals == []
    ->  call(Goal)
    ;   '$delayed'(Goal, Result, Call, Generates),
        '$unshared'(Result, Call),
        ( Generates == true -> true ; \+ ground(Call) )
    ->  copy_term([Goal|Goals]-Shown, Copies-Values),
        '$lazily'(Copies, []),
        '$nf'(Values, Evaluated),
        Shown = Evaluated
    ;   call(Goal),
        '$conjunction'(Goals, Shown)
    ).

'$lazily'([], _).
'$lazily'([Goal|Goals], Before) :-
    (   '$delayed'(Goal, Result, Call, _), '$unshared'(Result, Call-Before)
    ->  Result = '$thunk'(Call, _)
    ;   '$pure'(Goal, Lazy) -> call(Lazy)
    ),
    '$lazily'(Goals, [Goal|Before]).

'$evaluated'(Goal) :- '$nf'(Goal, Value), call(Value).

'$pure'(A = B, '$unify'(A, B)).
'$pure'(A is B, '$evaluated'(A is B)).
'$pure'(A < B, '$evaluated'(A < B)).
'$pure'(A > B, '$evaluated'(A > B)).
'$pure'(A =< B, '$evaluated'(A =< B)).
'$pure'(A >= B, '$evaluated'(A >= B)).
'$pure'(A =:= B, '$evaluated'(A =:= B)).
'$pure'(A =\= B, '$evaluated'(A =\= B)).
