% A report, written with format/2 and writeq/1.
line(I) :-
    Price is I / 7.0,
    format("~a ~d: ~w~t~30|~2f ~s~n", [row, I, item(I, kind), Price, "units"]),
    writeq(entry('A b', [I, x, "text"], I - 1)), nl.

page(Length) :-
    with_output_to(string(Text), forall(between(1, 1000, I), line(I))), string_length(Text, Length).

bench(Sum) :- aggregate_all(sum(Length), ( between(1, 250, _), page(Length) ), Sum).
