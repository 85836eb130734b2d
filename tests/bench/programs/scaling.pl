% Work that must take time in proportion to its size. Each case gives a number to check.
:- dynamic cell/2.

text(Unit, N, Atom) :- length(Units, N), maplist(=(Unit), Units), atomic_list_concat(Units, Atom).

count(N, I, Goal, Count) :- aggregate_all(count, ( between(1, N, I), Goal ), Count).

terms(Stream, Count0, Count) :-
    read(Stream, Term), ( Term == end_of_file -> Count = Count0 ; Count1 is Count0 + 1, terms(Stream, Count1, Count) ).

case(read, N, R) :- text('f(x). ', N, Text), open_string(Text, Stream), terms(Stream, 0, R).
case(atom_length, N, R) :- text('\xe9\', N, Text), count(N, _, atom_length(Text, N), R).
case(sub_atom, N, R) :- text('a\xe9\', N, Text), count(N, I, sub_atom(Text, I, 1, _, a), R).
case(sub_string, N, R) :- text('a\xe9\', N, Atom), atom_string(Atom, Text), count(N, I, sub_string(Text, I, 1, _, "a"), R).
case(string_code, N, R) :- text('a\xe9\', N, Atom), atom_string(Atom, Text), count(N, I, string_code(I, Text, 0'a), R).
case(inner_key, N, R) :-
    count(N, I, ( X is I // 500, Y is I mod 500, assertz(cell(at(X, Y), I)) ), _),
    count(N, I, ( X is I // 500, Y is I mod 500, cell(at(X, Y), V), V == I ), R).
case(findnsols, N, R) :- once(findnsols(N, I, between(1, N, I), Is)), length(Is, R).
case(atoms, N, R) :- atoms(N, 0, R).
case(b_setval, N, R) :- updates(N), b_getval(last, f(R)).

atoms(0, Sum, Sum) :- !.
atoms(N, Sum0, Sum) :- atom_concat(name, N, Atom), atom_length(Atom, L), Sum1 is Sum0 + L, M is N - 1, atoms(M, Sum1, Sum).

updates(0) :- !.
updates(N) :- b_setval(last, f(N)), M is N - 1, updates(M).
