%! size(+Xs:list(integer), -N:integer) is det.
size([], 0).
size([_|Xs], N) :- size(Xs, M), N is M + 1.

%! endless(+N:integer, -M:integer) is det.
endless(N, M) :- Next is N + 1, endless(Next, L), M is L + 1.

nested(0, 1) :- !.
nested(N, T + 1) :- M is N - 1, nested(M, T).

negated(0, _) :- !.
negated(N, -(T)) :- M is N - 1, negated(M, T).

conjunction(0, true) :- !.
conjunction(N, (G, true)) :- M is N - 1, conjunction(M, G).

cleanups :- setup_call_cleanup(true, true, cleanups).
