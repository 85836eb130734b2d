% Printing clauses.

:- library(listing).
:- meta_predicate listing('$indicator').

listing :- listing(_).

listing(Qualified) :-
    '$split_module'(Qualified, [], Module, Spec),
    (   is_list(Spec) -> forall(member(Own, Spec), '$list_matching'(Module, Own))
    ;   '$list_matching'(Module, Spec)
    ).

'$list_matching'(Module, Spec) :-
    ( Spec = Name/Arity -> true ; Spec = Name//Shown -> Arity is Shown + 2 ; Name = Spec ),
    '$qualify'(Module, Name/Arity, Indicator),
    ( current_predicate(Indicator), '$list_predicate'(Module, Name, Arity), fail ; true ).

'$list_predicate'(Module, Name, Arity) :-
    functor(Head, Name, Arity),
    '$qualify'(Module, Head, Whole),
    ( predicate_property(Whole, dynamic) -> format(':- dynamic ~q.~n~n', [Name/Arity]) ; true ),
    ( clause(Whole, Body), portray_clause((Head :- Body)), fail ; nl ).

portray_clause(Out, Clause, _) :- portray_clause(Out, Clause).

portray_clause(Clause) :- current_output(Out), portray_clause(Out, Clause).

portray_clause(Out, Clause) :-
    \+ \+ ( copy_term_nat(Clause, Copy), '$name_variables'(Copy), '$portray_clause'(Copy, Out), write(Out, '.\n') ).

'$name_variables'(Term) :-
    '$variable_occurrences'(Term, [], All),
    msort(All, Sorted),
    clumped(Sorted, Counts),
    maplist('$hide_singleton', Counts),
    numbervars(Term).

'$variable_occurrences'(Term, Before, After) :-
    (   var(Term) -> After = [Term|Before]
    ;   compound(Term) -> Term =.. [_|Parts], foldl('$variable_occurrences', Parts, Before, After)
    ;   After = Before
    ).

'$hide_singleton'(Variable-Count) :- ( Count =:= 1 -> Variable = '$VAR'('_') ; true ).

'$portray_clause'((:- Goal), Out) :- !, write(Out, ':- '), '$portray_body'(Goal, 3, Out).
'$portray_clause'((Head :- true), Out) :- !, '$portray'(Head, 1199, Out).
'$portray_clause'((Head :- Body), Out) :-
    !,
    '$portray'(Head, 1199, Out),
    write(Out, ' :-'),
    '$new_line'(4, Out),
    '$portray_body'(Body, 4, Out).
'$portray_clause'(Term, Out) :- '$portray'(Term, 1200, Out).

'$portray_body'((First, Rest), Indent, Out) :-
    !,
    '$portray_body'(First, Indent, Out),
    write(Out, ','),
    '$new_line'(Indent, Out),
    '$portray_body'(Rest, Indent, Out).
'$portray_body'(Goal, Indent, Out) :-
    ( Goal = (_ ; _) ; '$conditional'(Goal, _, _, _) ),
    !,
    write(Out, '(   '),
    '$portray_branches'(Goal, Indent, Out),
    '$new_line'(Indent, Out),
    write(Out, ')').
'$portray_body'(\+ Goal, _, Out) :- !, write(Out, '\\+ '), '$portray'(Goal, 900, Out).
'$portray_body'(Goal, _, Out) :- '$portray'(Goal, 999, Out).

'$conditional'((Condition -> Then), '->  ', Condition, Then).
'$conditional'((Condition *-> Then), '*-> ', Condition, Then).

'$portray_branches'(Goal, Indent, Out) :-
    (   Goal = (Left ; Right)
    ->  '$portray_branch'(Left, Indent, Out),
        '$new_line'(Indent, Out),
        write(Out, ';   '),
        '$portray_branches'(Right, Indent, Out)
    ;   '$portray_branch'(Goal, Indent, Out)
    ).

'$portray_branch'(Goal, Indent, Out) :-
    Inner is Indent + 4,
    (   '$conditional'(Goal, Arrow, Condition, Then)
    ->  '$portray_body'(Condition, Inner, Out),
        '$new_line'(Indent, Out),
        write(Out, Arrow),
        '$portray_body'(Then, Inner, Out)
    ;   '$portray_body'(Goal, Inner, Out)
    ).

'$new_line'(Indent, Out) :- nl(Out), tab(Out, Indent).

'$portray'(Term, Level, Out) :-
    write_term(Out, Term, [quoted(true), numbervars(true), spacing(next_argument), priority(Level)]).
