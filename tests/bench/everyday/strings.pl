% Splitting, trimming and searching lines of a log.
step(I, Value) :-
    number_string(I, Id), string_concat("GET /index.html, user = Alice, id = ", Id, Line),
    split_string(Line, ",", " ", [Request, User, Last]),
    sub_string(Request, Before, _, _, "index"), !,
    string_upper(User, Upper), string_length(Upper, Length),
    split_string(Last, "=", " ", [_, Digits]), number_string(Number, Digits),
    string_code(1, Upper, Code), Value is Before + Length + Number + Code.

bench(Sum) :- aggregate_all(sum(Value), ( between(1, 400000, I), step(I, Value) ), Sum).
