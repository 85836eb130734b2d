% Raising errors and checking types, as in library(error).

:- library(error).

instantiation_error(_) :- throw(error(instantiation_error, _)).
type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).
permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).

existence_error(Kind, Culprit, In) :- throw(error(existence_error(Kind, Culprit, In), _)).
uninstantiation_error(Culprit) :- throw(error(uninstantiation_error(Culprit), _)).
representation_error(Limit) :- throw(error(representation_error(Limit), _)).
resource_error(Resource) :- throw(error(resource_error(Resource), _)).
syntax_error(Message) :- throw(error(syntax_error(Message), _)).

must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; '$not_of_type'(Type, Term) ).

is_of_type(Type, _) :- var(Type), !, instantiation_error(Type).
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
is_of_type(between(Low, High), X) :-
    !,
    ( integer(Low), integer(High) -> integer(X) ; number(X) ),
    X >= Low, X =< High.
is_of_type(oneof(Values), X) :- !, nonvar(X), memberchk(X, Values).
is_of_type(bool, X) :- !, is_of_type(boolean, X).
is_of_type(constant, X) :- !, atomic(X).
is_of_type(symbol, X) :- !, atom(X).
is_of_type(rational, X) :- !, rational(X).
is_of_type(negative_integer, X) :- !, integer(X), X < 0.
is_of_type(char, X) :- !, atom(X), atom_length(X, 1).
is_of_type(code, X) :- !, integer(X), X >= 0, X =< 0x10ffff.
is_of_type(chars, X) :- !, is_of_type(list(char), X).
is_of_type(codes, X) :- !, is_of_type(list(code), X).
is_of_type(text, X) :- !, ( atom(X) ; string(X) ; is_of_type(chars, X) ; is_of_type(codes, X) ), !.
is_of_type(proper_list, X) :- !, is_list(X).
is_of_type(list_or_partial_list, X) :- !, '$skip_list'(X, _, Tail), ( var(Tail) -> true ; Tail == [] ).
is_of_type(cyclic, X) :- !, cyclic_term(X).
is_of_type(acyclic, X) :- !, acyclic_term(X).
is_of_type(stream, X) :- !, is_stream(X).
is_of_type(Type, X) :-
    (   '$defines'(error:has_type(_, _))
    ->  once(error:has_type(Type, X))
    ;   existence_error(type, Type)
    ).

'$not_of_type'(var, X) :- !, throw(error(uninstantiation_error(X), _)).
'$not_of_type'(Type, X) :- ( var(X) ; Type == ground ), !, instantiation_error(X).
'$not_of_type'(list(Type), X) :- !, must_be(list, X), member(Item, X), must_be(Type, Item), fail.
'$not_of_type'(list, X) :- '$skip_list'(X, _, Tail), var(Tail), !, instantiation_error(X).
'$not_of_type'(list_or_partial_list, X) :- !, type_error(list, X).
'$not_of_type'(proper_list, X) :- !, '$not_of_type'(list, X).
'$not_of_type'(chars, X) :- !, '$not_of_type'(list(char), X).
'$not_of_type'(codes, X) :- !, '$not_of_type'(list(code), X).
'$not_of_type'(Type, X) :-
    ( Type == cyclic ; Type == acyclic ), !,
    atom_concat(Type, '_term', Domain),
    domain_error(Domain, X).
'$not_of_type'(between(Low, High), X) :-
    !,
    must_be(number, X),
    (   integer(Low), integer(High), \+ integer(X) -> type_error(between(Low, High), X)
    ;   domain_error(between(Low, High), X)
    ).
'$not_of_type'(oneof(Values), X) :- !, domain_error(oneof(Values), X).
'$not_of_type'(Type, X) :- type_error(Type, X).
