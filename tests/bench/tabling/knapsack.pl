% The knapsack problem for 200 items, by dynamic programming.
:- table best/3.

item(I, Weight, Value) :- Weight is I * 37 mod 41 + 1, Value is I * 53 mod 97.

best(0, _, 0) :- !.
best(I, Room, Best) :-
    J is I - 1, item(I, Weight, Value), best(J, Room, Without),
    (   Weight =< Room -> Left is Room - Weight, best(J, Left, Rest), Best is max(Without, Rest + Value)
    ;   Best = Without
    ).

bench(Best) :- best(200, 2000, Best).
