% Priority queues as pairing heaps. A heap is heap(Tree, Size), and a tree is nil or
% t(Key, Priority, Subtrees). Priorities are compared in the standard order.

:- library(heaps).

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

is_heap(Heap) :- nonvar(Heap), Heap = heap(Tree, Size), integer(Size), nonvar(Tree).

heap_size(heap(_, Size), Size).

add_to_heap(heap(Before, Size), Priority, Key, heap(After, Larger)) :-
    '$meld'(Before, t(Key, Priority, []), After),
    Larger is Size + 1.

merge_heaps(heap(A, M), heap(B, N), heap(Both, Size)) :- '$meld'(A, B, Both), Size is M + N.

'$meld'(A, B, Both) :-
    (   A == nil -> Both = B
    ;   B == nil -> Both = A
    ;   A = t(J, P, As), B = t(K, Q, Bs),
        ( P @< Q -> Both = t(J, P, [B|As]) ; Both = t(K, Q, [A|Bs]) )
    ).

'$meld_all'([], nil).
'$meld_all'([A|Trees], Tree) :-
    (   Trees = [B|Rest] -> '$meld'(A, B, Pair), '$meld_all'(Rest, Others), '$meld'(Pair, Others, Tree)
    ;   Tree = A
    ).

get_from_heap(heap(t(Key, Priority, Subtrees), Size), Priority, Key, heap(Rest, Smaller)) :-
    '$meld_all'(Subtrees, Rest),
    Smaller is Size - 1.

min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

min_of_heap(Heap, Priority, Key, NextPriority, NextKey) :-
    get_from_heap(Heap, Priority, Key, Rest),
    min_of_heap(Rest, NextPriority, NextKey).

delete_from_heap(Before, Priority, Key, After) :-
    get_from_heap(Before, First, Own, Rest),
    (   Own-First = Key-Priority -> After = Rest
    ;   delete_from_heap(Rest, Priority, Key, Without), add_to_heap(Without, First, Own, After)
    ).

list_to_heap(Pairs, Heap) :- foldl('$add_pair', Pairs, heap(nil, 0), Heap).

'$add_pair'(Priority-Key, Before, After) :- add_to_heap(Before, Priority, Key, After).

heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Key, Rest) -> Pairs = [Priority-Key|More], heap_to_list(Rest, More)
    ;   Pairs = []
    ).

% A set of terms, up to variance, that backtracking leaves as it is. It is a search tree by hash.
:- library(nb_set).

empty_nb_set(Set) :-
    ( var(Set) -> functor(Set, nb_set, 2), nb_setarg(1, Set, t), nb_setarg(2, Set, 0) ; Set = nb_set(t, 0) ).

add_nb_set(Term, Set) :- add_nb_set(Term, Set, _).

add_nb_set(Term, Set, IsNew) :-
    variant_hash(Term, Hash),
    '$nb_place'(Set, 1, Hash, Term, Place),
    (   Place = Parent-Position
    ->  IsNew = true,
        nb_setarg(Position, Parent, t(Hash, Term, t, t)),
        arg(2, Set, Size), Larger is Size + 1, nb_setarg(2, Set, Larger)
    ;   IsNew = false
    ).

'$nb_place'(Parent, Position, Hash, Term, Place) :-
    arg(Position, Parent, Tree),
    (   Tree = t(Own, Member, _, _)
    ->  (   Hash < Own -> '$nb_place'(Tree, 3, Hash, Term, Place)
        ;   Hash =:= Own, Member =@= Term -> Place = taken
        ;   '$nb_place'(Tree, 4, Hash, Term, Place)
        )
    ;   Place = Parent-Position
    ).

size_nb_set(nb_set(_, Size), Size).

nb_set_to_list(nb_set(Tree, _), Sorted) :- '$nb_members'(Tree, Members, []), sort(Members, Sorted).

'$nb_members'(t) --> [].
'$nb_members'(t(_, Member, Left, Right)) --> [Member], '$nb_members'(Left), '$nb_members'(Right).

gen_nb_set(Set, Member) :- nb_set_to_list(Set, Members), member(Member, Members).
