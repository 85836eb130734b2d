% Runs one file of the INRIA ISO suite, whose sentences are `[Goal, Expected]`, and prints
% `pass` or `FAIL` for each on standard error. It runs in SWI-Prolog and in Hornpipe alike.

:- op(20, xfx, <--).
:- dynamic bar/1, foo/1.

run_tests(File) :-
    set_prolog_flag(double_quotes, codes),
    open(File, read, In),
    repeat,
    catch(read(In, Case), error(syntax_error(_), _), Case = [unreadable, success]),
    (   Case == end_of_file -> ! ; verdict(Case), fail ).

verdict([Goal, Expected]) :-
    \+ memberchk(Expected, [impl_def, undefined]),
    catch(findall(Goal, limit(100, Goal), Outcome), Ball, raised(Ball, Outcome)),
    (   agrees(Expected, Goal, Outcome)
    ->  format(user_error, 'pass~n', [])
    ;   numbervars(Goal-Expected-Outcome, 0, _),
        format(user_error, 'FAIL ~q: expected ~q, found ~q~n', [Goal, Expected, Outcome])
    ).

raised(Ball, Outcome) :- ( Ball = error(Outcome, _) -> true ; Outcome = unexpected_ball(Ball) ).

agrees(success, _, Outcome) :- !, Outcome = [_|_].
agrees(failure, _, Outcome) :- !, Outcome == [].
agrees(Answers, Goal, Outcome) :- is_list(Answers), !, maplist(is_answer(Goal), Answers, Outcome).
agrees(Error, _, Outcome) :- \+ Error \= Outcome.

is_answer(Goal, Substitution, Found) :-
    \+ \+ ( maplist(bind, Substitution), Goal =@= Found ).

bind(Variable <-- Variable).
