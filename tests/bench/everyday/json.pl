% A grammar over codes.
value(Value) --> blanks, plain(Value), blanks.

plain(object(Pairs)) --> "{", !, pairs(Pairs), "}".
plain(Values) --> "[", !, values(Values), "]".
plain(Atom) --> "\"", !, letters(Codes), "\"", { atom_codes(Atom, Codes) }.
plain(Number) --> digits([D|Ds]), { number_codes(Number, [D|Ds]) }.

pairs([Key-Value|Pairs]) --> value(Key), ":", value(Value), ( "," -> pairs(Pairs) ; { Pairs = [] } ).
values([Value|Values]) --> value(Value), ( "," -> values(Values) ; { Values = [] } ).

letters([C|Cs]) --> [C], { code_type(C, csym) }, !, letters(Cs).
letters([]) --> [].
digits([C|Cs]) --> [C], { code_type(C, digit) }, !, digits(Cs).
digits([]) --> [].
blanks --> [C], { code_type(C, space) }, !, blanks.
blanks --> [].

record(I, Text) :- format(atom(Text), '{"id": ~d, "name": "user_~d", "scores": [1, 22, 333]}', [I, I]).

bench(Sum) :-
    numlist(1, 2000, Is), maplist(record, Is, Records), atomic_list_concat(Records, ', ', Body),
    format(codes(Codes), '[~a]', [Body]),
    aggregate_all(sum(N), ( between(1, 30, _), phrase(value(Json), Codes), length(Json, N) ), Sum).
