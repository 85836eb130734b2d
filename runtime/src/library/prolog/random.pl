% Random numbers and choices.

:- library(random).

random(X) :- X is random_float.

random_between(Low, High, X) :- High >= Low, X is Low + random(High - Low + 1).

random(Low, High, X) :-
    (   integer(Low), integer(High) -> X is Low + random(High - Low)
    ;   must_be(number, Low), must_be(number, High), X is Low + (High - Low) * random_float
    ).

getrand(State) :- '$random_state'(State, State).
setrand(State) :- '$random_state'(_, State).

maybe :- random(2) =:= 0.
maybe(Probability) :- must_be(between(0.0, 1.0), Probability), random_float < Probability.
maybe(K, N) :- must_be(between(0, N), K), random(N) < K.

random_member(X, List) :-
    length(List, Length),
    Length > 0,
    Index is random(Length),
    nth0(Index, List, X).

random_select(X, List, Rest) :-
    ( is_list(List) -> length(List, Length) ; must_be(list, Rest), length([X|Rest], Length) ),
    Length > 0,
    Index is random(Length),
    nth0(Index, List, X, Rest).

random_subseq(List, Some, Others) :-
    (   is_list(List) -> partition('$coin', List, Some, Others)
    ;   length(Some, Left), length(Others, Right), '$random_merge'(Left, Right, Some, Others, List)
    ).

'$coin'(_) :- maybe.

'$random_merge'(Left, Right, Some, Others, List) :-
    (   Left + Right =:= 0 -> List = []
    ;   random(Left + Right) < Left
    ->  Some = [X|Xs], List = [X|Rest], Fewer is Left - 1, '$random_merge'(Fewer, Right, Xs, Others, Rest)
    ;   Others = [X|Xs], List = [X|Rest], Fewer is Right - 1, '$random_merge'(Left, Fewer, Some, Xs, Rest)
    ).

random_permutation(List, Shuffled) :-
    (   \+ is_list(List), is_list(Shuffled) -> random_permutation(Shuffled, List)
    ;   must_be(list, List),
        map_list_to_pairs('$random_key', List, Keyed),
        keysort(Keyed, Sorted),
        pairs_values(Sorted, Shuffled)
    ).

'$random_key'(_, Key) :- random(Key).

random_perm2(A, B, X, Y) :- ( maybe -> X = A, Y = B ; X = B, Y = A ).

random_numlist(Probability, Low, High, List) :- findall(N, ( between(Low, High, N), maybe(Probability) ), List).

% Floyd's method: one draw for each member.
randset(Count, Max, Set) :-
    must_be(nonneg, Count),
    Count =< Max,
    First is Max - Count + 1,
    findall(Bound, between(First, Max, Bound), Bounds),
    foldl('$draw', Bounds, t, Drawn),
    assoc_to_keys(Drawn, Set).

'$draw'(Bound, Before, After) :-
    random_between(1, Bound, Try),
    ( get_assoc(Try, Before, _) -> New = Bound ; New = Try ),
    put_assoc(New, Before, true, After).

randseq(Count, Max, List) :- randset(Count, Max, Set), random_permutation(Set, List).
