% Prints a line for each goal of goal/1: its answers, the error it raises, or `runs`.

print_answers(Limit) :-
    forall(goal(Goal), (outcome(Goal, Limit, Outcome), print(Outcome), nl)).

outcome(Goal, Limit, Outcome) :-
    catch(call_with_inference_limit(findall(Goal, Goal, Answers), Limit, Result),
          error(Error, _),
          Result = error(Error)),
    (   Result == inference_limit_exceeded
    ->  Outcome = runs
    ;   Result = error(_)
    ->  Outcome = error
    ;   Outcome = Answers,
        numbervars(Outcome, 0, _)
    ).

% Prints the inferences that all answers of Goal take.
print_inferences(Goal) :-
    statistics(inferences, Before),
    forall(Goal, true),
    statistics(inferences, After),
    Count is After - Before,
    writeln(Count).

% Inputs of size N.
comb(0, Leaf, Leaf) :- !.
comb(N, Leaf, t(Left, Leaf)) :- M is N - 1, comb(M, Leaf, Left).

copies(N, Item, List) :- findall(Item, between(1, N, _), List).
