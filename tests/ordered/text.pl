% Atoms and strings as text, and terms as they are written.
shout(A, B) :- atom_chars(A, Cs), append(Cs, ['!'], Ds), atom_chars(B, Ds).

is_palindrome(A) :- atom_codes(A, Cs), reverse(Cs, Cs).

initials([], []).
initials([Word|Words], [First|Rest]) :- sub_atom(Word, 0, 1, _, First), initials(Words, Rest).

main :-
    shout(hey, Loud), writeq(Loud), nl,
    forall(member(W, [level, prolog]), ( is_palindrome(W) -> writeln(yes) ; writeln(no) )),
    initials([portable, network, graphics], Is), atomic_list_concat(Is, '.', Short), writeln(Short),
    upcase_atom(Short, Upper), atom_length(Upper, Length), format("~a has ~d~n", [Upper, Length]),
    atom_number('12', Twelve), Next is Twelve + 1, atom_concat(item_, Next, Item), writeq(Item), nl,
    split_string("a, b,c", ",", " ", Parts), writeq(Parts), nl,
    string_concat("naïve ", "1", Both), string_length(Both, Count), writeq(Count), nl,
    forall(atom_concat(Front, Back, ab), (writeq(Front + Back), nl)),
    writeq(f('A b', "s", [], [1, 2|x], {a, b}, 1 - (2 - 3), 1 - -1, - (1), (a :- b, c), a = b)), nl,
    format("~2f~n~s ~q~n", [2.675, `codes`, 'it''s']).
