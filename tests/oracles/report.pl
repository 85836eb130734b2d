% Prints each answer of t/1 on a line. It runs in SWI-Prolog and in Hornpipe alike.

report :- forall(t(Answer), show(Answer)).

show(Term) :-
    (   acyclic_term(Term)
    ->  \+ \+ ( numbervars(Term, 0, _), writeq(Term) )
    ;   write(cyclic)
    ),
    nl.

% Outcome is the list of Goal's answers, or the formal part of its error.
all(Goal, Outcome) :- catch(findall(Goal, Goal, Outcome), error(Formal, _), Outcome = Formal).

% The same for at most Count answers.
some(Count, Goal, Outcome) :- findall(Goal, limit(Count, Goal), Outcome).

value(Expression, Expression = Value) :- catch(Value is Expression, error(Value, _), true).
