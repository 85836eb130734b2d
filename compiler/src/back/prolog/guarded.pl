% What guarded clauses need, on SWI-Prolog's coroutining.

% Prints the answer to Goal, and halts with 0, with 1 if it fails, or with 3 if it deadlocks.
ghc_run(Goal, Names) :-
    (   call(Goal)
    ->  flag(ghc_suspended, Count, Count),
        (   Count =:= 0
        ->  copy_term(Names, Plain, _),
            term_variables(Plain, Variables),
            ghc_name(Variables, 0, Letters),
            ghc_answer(Plain, Letters)
        ;   format(user_error, "deadlock: ~d suspended~n", [Count]),
            halt(3)
        )
    ;   format("false~n"),
        halt(1)
    ).

ghc_name([], _, []).
ghc_name([Variable|Variables], Number, [Name = Variable|Names]) :-
    format(atom(Name), "_~W", ['$VAR'(Number), [numbervars(true)]]),
    Next is Number + 1,
    ghc_name(Variables, Next, Names).

ghc_answer([], _) :-
    format("true~n").
ghc_answer([Name = Value|Rest], Letters) :-
    Options = [quoted(true), numbervars(true), priority(699), variable_names(Letters)],
    format("~w = ~W", [Name, Value, Options]),
    (   Rest == []
    ->  nl
    ;   format(", "),
        ghc_answer(Rest, Letters)
    ).

ghc_assign(Result, Formula) :-
    (   ground(Formula)
    ->  Result is Formula
    ;   ghc_suspend(ground(Formula), Result is Formula)
    ).

ghc_holds(Comparison) :-
    ground(Comparison),
    catch(Comparison, error(_, _), fail).

ghc_differ(Left, Right) :-
    \+ unifiable(Left, Right, _).

ghc_suspend(Wake, Goal) :-
    flag(ghc_suspended, Count, Count + 1),
    (   Wake = nonvar(Variable)
    ->  freeze(Variable, ghc_resume(Goal))
    ;   when(Wake, ghc_resume(Goal))
    ).

ghc_resume(Goal) :-
    flag(ghc_suspended, Count, Count - 1),
    call(Goal).

% Some guard may yet succeed, and none can before the condition Wake holds.
ghc_blocked(Guards, Wake) :-
    ghc_guards(Guards, [], Conditions),
    sort(Conditions, [First|Others]),
    ghc_either(Others, First, Wake).

ghc_either([], Wake, Wake).
ghc_either([Next|Rest], First, (First ; Wake)) :-
    ghc_either(Rest, Next, Wake).

ghc_guards([], Conditions, Conditions).
ghc_guards([Guard|Guards], Conditions0, Conditions) :-
    (   ghc_guard(Guard, waits(Conditions0, [], []), waits(Conditions1, Values, Patterns)),
        unifiable(Values, Patterns, _)
    ->  ghc_guards(Guards, Conditions1, Conditions)
    ;   ghc_guards(Guards, Conditions0, Conditions)
    ).

% Adds what a guard waits for, and the terms that it needs to be equal. Fails if it is false.
ghc_guard([], Waits, Waits).
ghc_guard([Test|Tests], Waits0, Waits) :-
    ghc_test(Test, Waits0, Waits1),
    ghc_guard(Tests, Waits1, Waits).

ghc_test(match(Value, Pattern), Waits0, Waits) :-
    (   var(Pattern)
    ->  Pattern = Value,
        Waits = Waits0
    ;   var(Value)
    ->  ghc_wait(nonvar(Value), Value, Pattern, Waits0, Waits)
    ;   compound(Pattern)
    ->  compound(Value),
        compound_name_arguments(Pattern, Name, Patterns),
        compound_name_arguments(Value, Name, Values),
        ghc_matches(Values, Patterns, Waits0, Waits)
    ;   Value == Pattern,
        Waits = Waits0
    ).
ghc_test(same(Left, Right), Waits0, Waits) :-
    (   ?=(Left, Right)
    ->  Left == Right,
        Waits = Waits0
    ;   ghc_wait(?=(Left, Right), Left, Right, Waits0, Waits)
    ).
ghc_test(differ(Left, Right), Waits0, Waits) :-
    (   ?=(Left, Right)
    ->  Left \== Right,
        Waits = Waits0
    ;   ghc_wait(?=(Left, Right), [], [], Waits0, Waits)
    ).
ghc_test(bound(Value, Test), Waits0, Waits) :-
    (   var(Value)
    ->  ghc_wait(nonvar(Value), [], [], Waits0, Waits)
    ;   call(Test),
        Waits = Waits0
    ).
ghc_test(holds(Comparison), Waits0, Waits) :-
    (   ground(Comparison)
    ->  ghc_holds(Comparison),
        Waits = Waits0
    ;   ghc_wait(ground(Comparison), [], [], Waits0, Waits)
    ).

ghc_matches([], [], Waits, Waits).
ghc_matches([Value|Values], [Pattern|Patterns], Waits0, Waits) :-
    ghc_test(match(Value, Pattern), Waits0, Waits1),
    ghc_matches(Values, Patterns, Waits1, Waits).

ghc_wait(Condition, Value, Pattern, waits(Conditions, Values, Patterns),
         waits([Condition|Conditions], [Value|Values], [Pattern|Patterns])).
