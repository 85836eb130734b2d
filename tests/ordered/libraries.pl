% The libraries for maps, pairs, sets and grammars, and balls.
:- use_module(library(assoc)).
:- use_module(library(dcg/basics)).

count(Word, Old, New) :-
    ( get_assoc(Word, Old, N) -> M is N + 1 ; M = 1 ),
    put_assoc(Word, Old, M, New).

numbers([N|Ns]) --> blanks, integer(N), ( "," -> numbers(Ns) ; { Ns = [] } ).

quotient(_, 0, _) :- throw(by_zero).
quotient(A, B, Q) :- Q is A // B.

main :-
    empty_assoc(Empty), foldl(count, [to, be, or, not, to, be], Empty, Counts),
    assoc_to_list(Counts, Pairs), pairs_keys_values(Pairs, Keys, Values), print(Keys-Values), nl,
    list_to_ord_set([3, 1, 2, 1], Set), ord_union(Set, [2, 5], Union), print(Union), nl,
    phrase(numbers(Ns), `1, 22,-3`), print(Ns), nl,
    forall(member(B, [2, 0]), catch((quotient(7, B, Q), print(Q), nl), Ball, (print(Ball), nl))),
    catch((Z is 1 // 0, print(Z)), error(Formal, _), (print(Formal), nl)).
