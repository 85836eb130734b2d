% Counting keys in an AVL tree.
:- use_module(library(assoc)).

count(0, Counts, Counts) :- !.
count(I, Counts0, Counts) :-
    Key is I * I mod 20011,
    ( get_assoc(Key, Counts0, Old) -> New is Old + 1 ; New = 1 ),
    put_assoc(Key, Counts0, New, Counts1), J is I - 1, count(J, Counts1, Counts).

bench(Most) :-
    empty_assoc(Empty), count(250000, Empty, Counts), assoc_to_values(Counts, Values), max_list(Values, Most).
