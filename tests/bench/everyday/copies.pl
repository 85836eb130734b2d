% Instantiating rule templates with copy_term/2.
template(0, X, _, leaf(X, [a, b])) :- !.
template(N, X, Y, node(L, Y, _, R)) :- M is N - 1, template(M, Y, X, L), template(M, X, Y, R).

loop(0, _, Sum, Sum) :- !.
loop(I, Rule, Sum0, Sum) :-
    copy_term(Rule, rule(I, 1, node(_, One, _, _))), Sum1 is Sum0 + One,
    J is I - 1, loop(J, Rule, Sum1, Sum).

bench(Sum) :- template(4, X, Y, Tree), loop(400000, rule(X, Y, Tree), 0, Sum).
