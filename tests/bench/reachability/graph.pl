% Prints a ring of N nodes with two chords from each: `hornpipe run graph.pl -- N`.
% Node N leads into the ring and cannot be reached.

main :-
    current_prolog_flag(argv, Words),
    last(Words, Word),
    atom_number(Word, Size),
    forall(( between(0, Size, From), member(Factor-Offset, [1-1, 7-3, 13-5]) ),
           ( To is (From * Factor + Offset) mod Size, format("edge(~d, ~d).~n", [From, To]) )).
