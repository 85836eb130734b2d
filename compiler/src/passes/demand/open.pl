% Answers a goal that the compiler has not seen. Shown lists the variables that get printed.
'$query'(Goal, Shown) :-
    (   '$pure_goals'(Goal, Goals, []) -> '$conjunction'(Goals, Shown) ; call(Goal) ).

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
