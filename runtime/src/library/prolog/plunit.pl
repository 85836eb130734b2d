% Running the units that the loader has listed. An outcome is passed, failed(Why) or skipped(Why).

:- library(plunit).

run_tests :- findall(Unit, '$unit'(Unit, _, _), Units), run_tests(Units).

run_tests(Selection) :-
    ( is_list(Selection) -> Specs = Selection ; Specs = [Selection] ),
    findall(Outcome, ( member(Spec, Specs), '$report_unit'(Spec, Outcome) ), Outcomes),
    maplist('$count_outcomes'(Outcomes), [passed, failed(_), skipped(_)], [Passed, Failed, Skipped]),
    format(user_error, '% ~d passed, ~d failed, ~d skipped~n', [Passed, Failed, Skipped]),
    Failed =:= 0.

load_test_files(_).
set_test_options(_).

'$count_outcomes'(Outcomes, Kind, Count) :- aggregate_all(count, member(Kind, Outcomes), Count).

% Each outcome of the chosen tests of a unit. A failure is also printed.
'$report_unit'(Spec, Outcome) :-
    ( Spec = Unit:Chosen -> true ; Unit = Spec ),
    ( '$unit'(Unit, _, _) -> true ; existence_error(unit_test, Unit) ),
    '$start_unit'(Unit, Start),
    (   '$case'(Unit, Name, File, Line, Number),
        ( is_list(Chosen) -> memberchk(Name, Chosen) ; \+ Name \= Chosen ),
        ( Start == passed -> '$run_case'(Number, shown, Results) ; Results = [result('', Start, '')] ),
        member(result(Instance, Outcome, _), Results),
        (   Outcome = failed(Why)
        ->  format(user_error, '~w:~d: test ~w:~w~w: ~w~n', [File, Line, Unit, Name, Instance, Why])
        ;   true
        )
    ;   Start == passed, '$end_unit'(Unit, Outcome), Outcome = failed(Why),
        format(user_error, 'unit ~w: ~w~n', [Unit, Why])
    ).

'$unit'(Unit, Module, Options) :-
    '$defines'('$test_unit'(_, _, _)),
    user:'$test_unit'(Unit, Module, Given),
    '$test_options'(Given, Options).

'$case'(Unit, Name, File, Line, Number) :-
    '$defines'('$test_case'(_, _, _, _)),
    user:'$test_case'(Unit, Name, File:Line, _:'$test'(Number, _)).

'$test_options'(Given, Options) :- ( is_list(Given) -> Options = Given ; Options = [Given] ).

'$start_unit'(Unit, Outcome) :-
    once('$unit'(Unit, Module, Options)),
    '$prepare'(Module, Options, Outcome).

'$end_unit'(Unit, Outcome) :-
    once('$unit'(Unit, Module, Options)),
    '$fixture'(cleanup, Module, Options, Outcome).

% Whether a unit or test is to run, after its setup.
'$prepare'(Module, Options, Outcome) :-
    (   ( memberchk(blocked(Why), Options) ; memberchk(fixme(Why), Options) )
    ->  '$outcome'(skipped, '~w', [Why], Outcome)
    ;   '$fixture'(condition, Module, Options, failed(Why))
    ->  Outcome = skipped(Why)
    ;   '$fixture'(setup, Module, Options, Outcome)
    ).

'$fixture'(Kind, Module, Options, Outcome) :-
    Option =.. [Kind, Goal],
    (   \+ memberchk(Option, Options) -> Found = passed
    ;   memberchk(Option, Options), catch(Module:Goal, Ball, true)
    ->  ( var(Ball) -> Found = passed ; '$outcome'(failed, 'its ~w raised ~p', [Kind, Ball], Found) )
    ;   '$outcome'(failed, 'its ~w failed', [Kind], Found)
    ),
    Outcome = Found.

'$outcome'(Kind, Format, Arguments, Outcome) :-
    copy_term_nat(Arguments, Named),
    numbervars(Named, 0, _, [singletons(true)]),
    format(atom(Why), Format, Named),
    Outcome =.. [Kind, Why].

% A result(Instance, Outcome, Output) for each instance of a test. Output is shown or captured.
'$run_case'(Number, Output, Results) :-
    once(user:'$test_case'(_, _, _, Module:'$test'(Number, Given))),
    '$test_options'(Given, Options),
    Run = '$run_instance'(Module, '$test'(Number, Given), Options, Output, Outcome, Text),
    (   memberchk(forall(Generator), Options), \+ memberchk(blocked(_), Options)
    ->  term_variables(Generator, Variables),
        catch(findall(result(Instance, Outcome, Text),
                      ( Module:Generator, format(atom(Instance), ' ~p', [Variables]), call(Run) ),
                      Results),
              Ball,
              ( '$outcome'(failed, 'its generator raised ~p', [Ball], Failure), Results = [result('', Failure, '')] ))
    ;   call(Run), Results = [result('', Outcome, Text)]
    ).

'$run_instance'(Module, Body, Options, Output, Outcome, Text) :-
    (   Output == captured
    ->  with_output_to(atom(Text), '$run_test'(Module, Body, Options, Outcome))
    ;   Text = '', once('$run_test'(Module, Body, Options, Outcome))
    ).

'$run_test'(Module, Body, Options, Outcome) :-
    '$prepare'(Module, Options, Start),
    (   Start == passed
    ->  ( member(Option, Options), '$expectation'(Option, Expected) -> true ; Expected = true ),
        catch('$judge'(Expected, Module, Body, Options, Verdict), Ball, '$judge_ball'(Expected, Ball, Verdict)),
        '$fixture'(cleanup, Module, Options, End),
        ( Verdict == passed -> Outcome = End ; Outcome = Verdict )
    ;   Outcome = Start
    ).

'$expectation'(fail, fail).
'$expectation'(false, fail).
'$expectation'(throws(Ball), throws(Ball)).
'$expectation'(exception(Ball), throws(Ball)).
'$expectation'(error(Formal), throws(error(Formal, _))).
'$expectation'(error(Formal, Context), throws(error(Formal, Context))).
'$expectation'(all(Comparison), all(Comparison)).
'$expectation'(set(Comparison), set(Comparison)).

'$judge'(true, Module, Body, Options, Verdict) :-
    (   Module:Body
    ->  convlist('$test_condition', Options, Conditions),
        '$judge_conditions'(Conditions, Module, Verdict)
    ;   Verdict = failed(failed)
    ).
'$judge'(fail, Module, Body, _, Verdict) :-
    ( Module:Body -> Verdict = failed('succeeded, but must fail') ; Verdict = passed ).
'$judge'(throws(Ball), Module, Body, _, Verdict) :-
    ( Module:Body -> Did = succeeded ; Did = failed ),
    '$outcome'(failed, '~w, but must raise ~p', [Did, Ball], Verdict).
'$judge'(all(Comparison), Module, Body, _, Verdict) :-
    Comparison =.. [Name, Template, Expected],
    findall(Template, Module:Body, Found),
    '$judge_lists'(Name, Found, Expected, Verdict).
'$judge'(set(Comparison), Module, Body, _, Verdict) :-
    Comparison =.. [Name, Template, Given],
    findall(Template, Module:Body, All),
    sort(All, Found),
    sort(Given, Expected),
    '$judge_lists'(Name, Found, Expected, Verdict).

'$test_condition'(Option, Condition) :-
    (   Option = true(Condition) -> true
    ;   functor(Option, Name, 2), memberchk(Name, [=, ==, =:=, =@=]), Condition = Option
    ).

'$judge_conditions'([], _, passed).
'$judge_conditions'([Condition|Conditions], Module, Verdict) :-
    (   Module:Condition -> '$judge_conditions'(Conditions, Module, Verdict)
    ;   '$test_condition'(Condition, _), Condition =.. [_, Found, Expected]
    ->  '$outcome'(failed, 'expected ~p, found ~p', [Expected, Found], Verdict)
    ;   '$outcome'(failed, '~p does not hold', [Condition], Verdict)
    ).

'$judge_lists'(Name, Found, Expected, Verdict) :-
    (   maplist(Name, Found, Expected) -> Verdict = passed
    ;   '$outcome'(failed, 'expected ~p, found ~p', [Expected, Found], Verdict)
    ).

'$judge_ball'(Expected, Ball, Verdict) :-
    (   Expected \= throws(_) -> '$outcome'(failed, 'raised ~p', [Ball], Verdict)
    ;   Expected = throws(Pattern), subsumes_term(Pattern, Ball) -> Verdict = passed
    ;   Expected = throws(Pattern), '$outcome'(failed, 'raised ~p, but must raise ~p', [Ball, Pattern], Verdict)
    ).
