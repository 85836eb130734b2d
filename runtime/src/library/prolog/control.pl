% Control predicates.

:- meta_predicate ','(0, 0), ';'(0, 0), '->'(0, 0), '*->'(0, 0), '\\+'(0), '^'(?, 0).
:- meta_predicate call(0), call(1, ?), call(2, ?, ?), call(3, ?, ?, ?), call(4, ?, ?, ?, ?).
:- meta_predicate call(5, ?, ?, ?, ?, ?), call(6, ?, ?, ?, ?, ?, ?), call(7, ?, ?, ?, ?, ?, ?, ?).
:- meta_predicate call(8, ?, ?, ?, ?, ?, ?, ?, ?), call(9, ?, ?, ?, ?, ?, ?, ?, ?, ?).
:- meta_predicate call(10, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?).
:- meta_predicate once(0), ignore(0), not(0), forall(0, 0), apply(:, ?), strip_module(:, ?, ?).
:- meta_predicate catch(0, ?, 0), catch_with_backtrace(0, ?, 0), call_cleanup(0, 0).
:- meta_predicate setup_call_cleanup(0, 0, 0), setup_call_catcher_cleanup(0, 0, ?, 0).
:- meta_predicate phrase(//, ?), phrase(//, ?, ?), call_dcg(//, ?, ?), call_det(0, ?).
:- meta_predicate with_mutex(?, 0), call_with_inference_limit(0, ?, ?).

once(Goal) :- call(Goal), !.

ignore(Goal) :- ( call(Goal) -> true ; true ).

not(Goal) :- \+ call(Goal).

forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

repeat.
repeat :- repeat.

% between/3 as native code copies it into a caller.
'$between'(Low, High, X) :-
    '$range'(Low, High, X, First, Last),
    compare(Order, First, Last),
    '$count_up'(Order, First, Last, X).

'$count_up'(_, X, _, X).
'$count_up'(<, N, Last, X) :- Next is N + 1, compare(Order, Next, Last), '$count_up'(Order, Next, Last, X).

'^'(_, Goal) :- call(Goal).

apply(Closure, Extra) :- '$extend'(Closure, Extra, Goal), call(Goal).

'$extend'(Closure, [], Closure) :- !.
'$extend'(Closure, Extra, Goal) :-
    '$split_module'(Closure, [], Module, Plain),
    must_be(callable, Plain),
    Plain =.. Parts,
    append(Parts, Extra, All),
    Extended =.. All,
    '$qualify'(Module, Extended, Goal).

% The module [] stands for none.
'$qualify'(Module, Term, Qualified) :- ( Module == [] -> Qualified = Term ; Qualified = Module:Term ).

strip_module(Term, Module, Plain) :- '$split_module'(Term, user, Module, Plain).

% catch/3 as native code copies it for a known goal. The catch ends where this clause does.
'$catch'(Goal, Catcher, Recovery) :- '$enter_catch'(Catcher, Recovery), call(Goal).

catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

setup_call_cleanup(Setup, Goal, Cleanup) :- setup_call_catcher_cleanup(Setup, Goal, _, Cleanup).

setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    once(Setup),
    must_be(callable, Cleanup),
    '$watch'(Catcher, Cleanup, Mark),
    call(Goal),
    '$unwatch'(Mark, IsDone),
    ( IsDone == true -> '$clean_up'(exit, Catcher, Cleanup) ; true ).

'$clean_up'(Reason, Catcher, Cleanup) :- ( Catcher = Reason, call(Cleanup) -> true ; true ).

phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :-
    strip_module(Body, _, Plain),
    ( string(Plain) -> true ; must_be(callable, Plain) ),
    '$phrase_list'(List),
    '$phrase_list'(Rest),
    (   '$is_nonterminal'(Plain)
    ->  call(Body, List, Rest)
    ;   '$grammar_body'(Body, Start, End, Goal),
        Start = List, End = Rest,
        call(Goal)
    ).

'$phrase_list'(List) :-
    ( ( var(List) ; List = [] ; List = [_|_] ) -> true ; type_error(list, List) ).

'$is_nonterminal'(Body) :-
    callable(Body),
    functor(Body, Name, _),
    \+ memberchk(Name, [',', ;, '|', ->, *->, \+, {}, !, [], '[|]', '.', call, :]).

call_dcg(Body, Before, After) :-
    '$grammar_body'(Body, Start, End, Goal),
    Start = Before, End = After,
    call(Goal).

call_det(Goal, IsDet) :-
    call_cleanup(Goal, Exited = true),
    ( Exited == true -> IsDet = true ; IsDet = false ).

% There is one thread, so no lock is ever held by another.
with_mutex(_, Goal) :- once(Goal).

% The limit is on steps, and holds for each answer anew.
call_with_inference_limit(Goal, Limit, Result) :-
    must_be(nonneg, Limit),
    '$new_alarm'(Alarm),
    catch('$within_steps'(Goal, Limit, Alarm, Outcome), Ball, true),
    (   var(Ball) -> Result = Outcome
    ;   '$clear_alarm'(Alarm),
        ( Ball == '$alarm'(Alarm) -> Result = inference_limit_exceeded ; throw(Ball) )
    ).

'$within_steps'(Goal, Limit, Alarm, Outcome) :-
    ( '$set_alarm'(Alarm, steps, Limit, '$alarm'(Alarm)) ; '$clear_alarm'(Alarm), fail ),
    call_det(Goal, IsDet),
    '$clear_alarm'(Alarm),
    (   IsDet == true -> !, Outcome = !
    ;   ( Outcome = true ; '$set_alarm'(Alarm, steps, Limit, '$alarm'(Alarm)), fail )
    ).

'$new_alarm'(Alarm) :- flag('$alarms', Alarm, Alarm + 1).

:- library(time).
:- meta_predicate call_with_time_limit(?, 0).

call_with_time_limit(Seconds, Goal) :-
    '$new_alarm'(Alarm),
    Milliseconds is max(0, ceiling(Seconds * 1000)),
    setup_call_cleanup(
        '$set_alarm'(Alarm, time, Milliseconds, time_limit_exceeded), once(Goal), '$clear_alarm'(Alarm)).
