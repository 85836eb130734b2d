% The sorting predicates, on numbers, pairs and records.
numbers(0, _, []) :- !.
numbers(N, X, [X|Xs]) :- Y is (X * 1103515245 + 12345) mod 2147483648, M is N - 1, numbers(M, Y, Xs).

record(X, Key-person(Name, X)) :- Key is X mod 1000, Letter is 0'a + X mod 26, char_code(Name, Letter).

by_size(Order, _-person(_, A), _-person(_, B)) :- compare(Order, A, B).

round(Seed, Value) :-
    numbers(50000, Seed, Xs), msort(Xs, [Least|_]), maplist(record, Xs, Records),
    keysort(Records, _), sort(Records, _), sort(2, @>=, Records, _),
    predsort(by_size, Records, [Key-_|_]), Value is Least + Key.

bench(Sum) :- aggregate_all(sum(Value), ( between(1, 4, Seed), round(Seed, Value) ), Sum).
