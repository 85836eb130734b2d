:- include(legs).

%! trip(+From:atom, -To:atom, -Hours:integer) is nondet.
trip(From, To, Hours) :- leg(From, To, Hours).
trip(From, To, Hours) :- leg(From, Via, First), trip(Via, To, Rest), Hours is First + Rest.

%! total(+Xs:list(integer), -Sum:integer) is det.
total([], 0).
total([X|Xs], Sum) :- total(Xs, Rest), Sum is X + Rest.
