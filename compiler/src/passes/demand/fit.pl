% Each Term-Type of Typed is well typed, and no variable is used at two types.
'$fits'(Typed) :-
    acyclic_term(Typed), '$holes'(Typed, Holes), keysort(Holes, Sorted), '$agree'(Sorted).

% Holes has the pairs within Typed whose term or type is still unbound.
'$holes'([], []).
'$holes'([Term-Type|Typed], Holes) :-
    (   ( var(Term) ; var(Type) )
    ->  Holes = [Term-Type|More], Rest = Typed
    ;   Type == any
    ->  Holes = More, term_variables(Term, Variables), '$untyped'(Variables, Typed, Rest)
    ;   '$fields'(Term, Type, Typed, Rest)
    ->  Holes = More
    ;   '$open'(Type), Holes = More, Rest = [Term-any|Typed]
    ),
    '$holes'(Rest, More).

'$untyped'([], Typed, Typed).
'$untyped'([Variable|Variables], Typed, [Variable-any|Rest]) :- '$untyped'(Variables, Typed, Rest).

'$agree'([]).
'$agree'([A-S|Holes]) :-
    ( Holes = [B-T|_], A == B -> unify_with_occurs_check(S, T) ; true ),
    '$agree'(Holes).

% Every instance of Typed is well typed.
'$settled'(Typed) :- '$holes'(Typed, Holes), '$all_any'(Holes).

'$all_any'([]).
'$all_any'([_-any|Holes]) :- '$all_any'(Holes).

'$open'(any).

'$fields'([], list(_), Typed, Typed).
'$fields'([X|Xs], list(T), Typed, [X-T, Xs-list(T)|Typed]).
