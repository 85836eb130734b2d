% Making, joining and splitting atoms.
step(I, Length) :-
    atom_concat(item_, I, Name), atomic_list_concat([usr, Name, I, txt], /, Path),
    atomic_list_concat([_, Part|_], /, Path), upcase_atom(Part, Upper),
    sub_atom(Upper, 5, _, 0, Digits), atom_number(Digits, I), atom_length(Path, Length).

loop(0, Sum, Sum) :- !.
loop(I, Sum0, Sum) :- step(I, Length), Sum1 is Sum0 + Length, J is I - 1, loop(J, Sum1, Sum).

bench(Sum) :- loop(400000, 0, Sum).
