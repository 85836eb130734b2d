% Random numbers and generated names.

random(X) :- X is random_float.

random_between(Low, High, X) :- High >= Low, X is Low + random(High - Low + 1).

random_member(X, List) :-
    length(List, Length),
    Length > 0,
    Index is random(Length),
    nth0(Index, List, X).

random_permutation(List, Shuffled) :-
    map_list_to_pairs('$random_key', List, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

'$random_key'(_, Key) :- random(Key).

gensym(Base, Atom) :-
    flag(gensym(Base), Before, Before + 1),
    Number is Before + 1,
    atom_concat(Base, Number, Atom).
