% A generator and counters in global variables.
draw(X) :- nb_getval(seed, Old), X is (Old * 75 + 74) mod 65537, nb_setval(seed, X).

loop(0) :- !.
loop(I) :-
    draw(X), b_getval(state, s(Count, Sum0)), Sum is Sum0 + X, Next is Count + 1,
    b_setval(state, s(Next, Sum)), J is I - 1, loop(J).

bench(State) :- nb_setval(seed, 1), b_setval(state, s(0, 0)), loop(2000000), b_getval(state, State).
