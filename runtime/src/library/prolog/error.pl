% Raising errors and checking types, as in library(error).

instantiation_error(_) :- throw(error(instantiation_error, _)).
type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).
permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).

must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; '$not_of_type'(Type, Term) ).

is_of_type(any, _) :- !.
is_of_type(atom, X) :- !, atom(X).
is_of_type(atomic, X) :- !, atomic(X).
is_of_type(callable, X) :- !, callable(X).
is_of_type(compound, X) :- !, compound(X).
is_of_type(var, X) :- !, var(X).
is_of_type(nonvar, X) :- !, nonvar(X).
is_of_type(ground, X) :- !, ground(X).
is_of_type(integer, X) :- !, integer(X).
is_of_type(nonneg, X) :- !, integer(X), X >= 0.
is_of_type(positive_integer, X) :- !, integer(X), X > 0.
is_of_type(float, X) :- !, float(X).
is_of_type(number, X) :- !, number(X).
is_of_type(string, X) :- !, string(X).
is_of_type(boolean, X) :- !, ( X == true -> true ; X == false ).
is_of_type(pair, X) :- !, nonvar(X), X = _-_.
is_of_type(list, X) :- !, is_list(X).
is_of_type(list(Type), X) :- !, is_list(X), \+ ( member(Item, X), \+ is_of_type(Type, Item) ).
is_of_type(between(Low, High), X) :- !, number(X), X >= Low, X =< High.
is_of_type(oneof(Values), X) :- !, nonvar(X), memberchk(X, Values).
is_of_type(Type, _) :- existence_error(type, Type).

'$not_of_type'(var, X) :- !, throw(error(uninstantiation_error(X), _)).
'$not_of_type'(Type, X) :- ( var(X) ; Type == ground ), !, instantiation_error(X).
'$not_of_type'(list(Type), X) :- !, must_be(list, X), member(Item, X), must_be(Type, Item), fail.
'$not_of_type'(list, X) :- '$skip_list'(X, _, Tail), var(Tail), !, instantiation_error(X).
'$not_of_type'(between(Low, High), X) :- !, must_be(number, X), domain_error(between(Low, High), X).
'$not_of_type'(oneof(Values), X) :- !, domain_error(oneof(Values), X).
'$not_of_type'(Type, X) :- type_error(Type, X).

assertion(Goal) :-
    ( \+ \+ catch(Goal, _, fail) -> true ; throw(error(assertion_failed(user:Goal), _)) ).
