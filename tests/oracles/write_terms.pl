% For each line of standard input, prints what writeq/1, write/1 and write_canonical/1 make of it.

write_lines :-
    repeat,
    read_line_to_string(user_input, Line),
    (   Line == end_of_file
    ->  !
    ;   catch(term_string(Term, Line), error(syntax_error(_), _), (writeln(error), fail)),
        format("~q @@ ~w @@ ~k~n", [Term, Term, Term]),
        fail
    ).
