% '$means'(Call, Goal): a call is replaced by the goal of the first fact that is as general.
% The compiler knows which variables are bound, so var/1 and ground/1 cost nothing at run time.
% Names with a `$` and no clauses here are its primitives.

:- discontiguous('$means'/2).

'$means'(otherwise, true).
'$means'(not(Goal), \+ call(Goal)).
'$means'(once(Goal), (call(Goal) -> true)).
'$means'(ignore(Goal), (call(Goal) -> true ; true)).
'$means'(forall(Each, Check), \+ (call(Each), \+ call(Check))).
'$means'(_ ^ Goal, call(Goal)).
'$means'(phrase(Body, List), phrase(Body, List, [])).
'$means'(halt, halt(0)).
'$means'(A \= B, \+ A = B).
'$means'(A \== B, \+ A == B).
'$means'(compare(Order, A, B), (A @< B -> Order = (<) ; A == B -> Order = (=) ; Order = (>))).

'$means'(nonvar(X), \+ var(X)).
'$means'(integer(X), '$is'(integer, X)).
'$means'(float(X), '$is'(float, X)).
'$means'(atom(X), '$is'(atom, X)).
'$means'(string(X), '$is'(string, X)).
'$means'(compound(X), '$is'(compound, X)).
'$means'(is_list(X), '$is'(list, X)).
'$means'(rational(X), integer(X)).
'$means'(number(X), (integer(X) -> true ; float(X))).
'$means'(atomic(X), (nonvar(X), \+ compound(X))).
'$means'(callable(X), (atom(X) -> true ; compound(X))).

'$means'(instantiation_error(_), throw(error(instantiation_error, _))).
'$means'(type_error(Type, X), throw(error(type_error(Type, X), _))).
'$means'(domain_error(Domain, X), throw(error(domain_error(Domain, X), _))).
'$means'(existence_error(Kind, X), throw(error(existence_error(Kind, X), _))).
'$means'(must_be(integer, X), '$require'(integer(X), integer, X)).
'$means'(must_be(number, X), '$require'(number(X), number, X)).
'$means'(must_be(atom, X), '$require'(atom(X), atom, X)).
'$means'(must_be(atomic, X), '$require'(atomic(X), atomic, X)).
'$means'(must_be(callable, X), '$require'(callable(X), callable, X)).
'$means'(must_be(list, X), '$require'(is_list(X), list, X)).
'$means'(must_be(nonneg, X), (must_be(integer, X), '$require'(X >= 0, nonneg, X))).
'$means'(must_be(positive_integer, X), (must_be(integer, X), '$require'(X > 0, positive_integer, X))).
'$means'('$require'(Test, Type, X),
    ( var(X) -> instantiation_error(X) ; call(Test) -> true ; type_error(Type, X) )).

'$means'(findall(Template, Goal, List), '$findall'(Template, Goal, List)).
'$means'(findall(Template, Goal, List, Tail), (findall(Template, Goal, Found), append(Found, Tail, List))).
'$means'(bagof(Template, Quantified, List),
    (   '$witness'(Template, Quantified, Goal, Witness),
        (   Witness == []
        ->  findall(Template, Goal, Found), Found = [_|_], List = Found
        ;   findall(Witness-Template, Goal, Pairs), keysort(Pairs, Sorted),
            group_pairs_by_key(Sorted, Groups), member(Group, Groups), Group = Witness-List
        )
    )).
'$means'(setof(Template, Goal, Set), (bagof(Template, Goal, Bag), sort(Bag, Sorted), Set = Sorted)).
'$means'(aggregate_all(count, Goal, Count), (findall(1, Goal, Ones), length(Ones, Count))).
'$means'(aggregate_all(sum(X), Goal, Sum), ('$values'(X, Goal, Values), sum_list(Values, Sum))).
'$means'(aggregate_all(max(X), Goal, Max), ('$values'(X, Goal, Values), max_list(Values, Max))).
'$means'(aggregate_all(min(X), Goal, Min), ('$values'(X, Goal, Values), min_list(Values, Min))).
'$means'(aggregate_all(max(X, Witness), Goal, Max),
    (   findall(Value-Witness, (call(Goal), Value is X), Pairs),
        sort(1, @>=, Pairs, Sorted), Sorted = [Best-Found|_], Max = max(Best, Found)
    )).
'$means'(aggregate_all(min(X, Witness), Goal, Min),
    (   findall(Value-Witness, (call(Goal), Value is X), Pairs),
        keysort(Pairs, Sorted), Sorted = [Best-Found|_], Min = min(Best, Found)
    )).
'$means'(aggregate_all(bag(X), Goal, Bag), findall(X, Goal, Bag)).
'$means'(aggregate_all(set(X), Goal, Set), (findall(X, Goal, Bag), sort(Bag, Set))).
'$means'('$values'(X, Goal, Values),
    ( '$static'(X) -> findall(Value, (call(Goal), Value is X), Values) ; findall(X, Goal, Values) )).

'$means'(succ(X, Y),
    ( var(X) -> must_be(nonneg, Y), Y > 0, X is Y - 1 ; must_be(nonneg, X), Y is X + 1 )).
'$means'(plus(X, Y, Z), ( var(X) -> X is Z - Y ; var(Y) -> Y is Z - X ; Z is X + Y )).
'$means'(between(Low, inf, X), ( var(X) -> '$from'(Low, X) ; X >= Low )).
'$means'(between(Low, infinite, X), between(Low, inf, X)).
'$means'(between(Low, High, X),
    (   must_be(integer, Low), must_be(integer, High),
        ( var(X) -> '$between'(Low, High, X) ; must_be(integer, X), X >= Low, X =< High )
    )).

'$between'(Low, High, X) :- Low =< High, ( X = Low ; Next is Low + 1, '$between'(Next, High, X) ).

'$from'(Low, Low).
'$from'(Low, X) :- Next is Low + 1, '$from'(Next, X).

'$means'(Term =.. Parts,
    ( var(Term) -> '$compose'(Parts, Term) ; '$parts'(Term, Parts) )).
'$means'(functor(Term, Name, Arity),
    (   var(Term) -> '$skeleton'(Name, Arity, Term)
    ;   '$parts'(Term, Parts), Parts = [Root|Arguments], '$count'(Arguments, Count), Name = Root, Arity = Count
    )).
'$means'(arg(Position, Term, Argument),
    ( '$require'(compound(Term), compound, Term), '$parts'(Term, Parts), Parts = [_|Arguments], '$at'(Position, Arguments, Argument) )).
'$means'('$count'([], Count), Count = 0).
'$means'('$count'([_|Rest], Count), ('$count'(Rest, Fewer), Count is Fewer + 1)).
'$means'('$count'(List, Count), length(List, Count)).
'$means'('$at'(Position, Arguments, Argument),
    ( var(Position) -> nth1(Position, Arguments, Argument) ; Position > 0, nth1(Position, Arguments, Argument) )).
