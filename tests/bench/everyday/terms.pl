% Terms to text and back.
step(I, Length) :-
    Term = order(I, 'Blue widget', [size-3, price-I], I * 2 + 1),
    term_to_atom(Term, Atom), term_to_atom(Back, Atom), Back == Term, atom_length(Atom, Length).

bench(Sum) :- aggregate_all(sum(Length), ( between(1, 150000, I), step(I, Length) ), Sum).
