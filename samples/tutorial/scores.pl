%! size(+Xs:list(integer), -N:integer) is det.
size([], 0).
size([_|Xs], N) :- size(Xs, M), N is M + 1.

%! first_over(+Limit:integer, +Xs:list(integer), -X:integer) is semidet.
first_over(Limit, Xs, X) :- member(X, Xs), X > Limit, !.
