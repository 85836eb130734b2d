% Quicksort and merge sort of pseudo-random numbers. bench(200000, R) gives their median twice.
numbers(0, _, []).
numbers(N, Seed, [X|Xs]) :-
    N > 0, X is Seed * 48271 mod 2147483647, M is N - 1, numbers(M, X, Xs).

quicksort([], Rest, Rest).
quicksort([X|Xs], Sorted, Rest) :-
    divide(Xs, X, Low, High), quicksort(Low, Sorted, [X|Upper]), quicksort(High, Upper, Rest).

divide([], _, [], []).
divide([X|Xs], Pivot, [X|Low], High) :- X =< Pivot, divide(Xs, Pivot, Low, High).
divide([X|Xs], Pivot, Low, [X|High]) :- X > Pivot, divide(Xs, Pivot, Low, High).

merge_sort([], []).
merge_sort([X], [X]).
merge_sort([X,Y|Zs], Sorted) :-
    deal([X,Y|Zs], As, Bs), merge_sort(As, Cs), merge_sort(Bs, Ds), zip(Cs, Ds, Sorted).

deal([], [], []).
deal([X|Xs], [X|As], Bs) :- deal(Xs, Bs, As).

zip([], Ys, Ys).
zip([X|Xs], [], [X|Xs]).
zip([X|Xs], [Y|Ys], [Z|Zs]) :-
    ( X =< Y -> Z = X, zip(Xs, [Y|Ys], Zs) ; Z = Y, zip([X|Xs], Ys, Zs) ).

bench(N, A-B) :-
    numbers(N, 1, Xs), Middle is N // 2,
    quicksort(Xs, As, []), nth0(Middle, As, A),
    merge_sort(Xs, Bs), nth0(Middle, Bs, B).
