% Prints what SWI-Prolog reads from each file: a line `file`, then a line for each term, in a
% notation that needs no reader. A file's own operators and double_quotes flag are obeyed.

dump_files(ListFile) :-
    read_file_to_string(ListFile, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Files),
    forall(member(File, Files), dump_file(File)).

dump_file(File) :-
    writeln(file),
    gensym(scope, Module),
    setup_call_cleanup(open(File, read, In, [encoding(utf8), bom(true)]),
                       dump_terms(In, Module),
                       close(In)).

dump_terms(In, Module) :-
    (   peek_string(In, 2, "#!")
    ->  skip(In, 0'\n)
    ;   true
    ),
    repeat,
    (   catch(read_term(In, Term, [module(Module)]), error(syntax_error(_), _), fail)
    ->  (   Term == end_of_file
        ->  !
        ;   ignore(catch(obey(Term, In, Module), _, true)),
            term_variables(Term, Variables),
            foldl(mark, Variables, 0, _),
            dump(Term),
            nl,
            fail
        )
    ;   writeln(error),
        fail
    ).

obey(Term, In, Module) :-
    subsumes_term((:- _), Term),
    Term = (:- Directive),
    nonvar(Directive),
    (   Directive = op(Priority, Specifier, Names)
    ->  strip_module(Names, _, Plain),
        op(Priority, Specifier, Module:Plain)
    ;   Directive = module(_, Exports)
    ->  forall(member(op(P, S, N), Exports), obey((:- op(P, S, N)), In, Module))
    ;   Directive = set_prolog_flag(double_quotes, Value)
    ->  set_prolog_flag(Module:double_quotes, Value)
    ;   Directive = encoding(Encoding)
    ->  set_stream(In, encoding(Encoding))
    ).

mark(Variable, Number, Next) :-
    put_attr(Variable, number, Number),
    Next is Number + 1.

dump(Term) :-
    (   get_attr(Term, number, Number)
    ->  format("v~d ", [Number])
    ;   integer(Term)
    ->  format("i~d ", [Term])
    ;   float(Term)
    ->  format("f~w ", [Term])
    ;   string(Term)
    ->  text(s, Term)
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        text(Arity, Name),
        maplist(dump, Arguments)
    ;   text(0, Term)
    ).

text(Tag, Text) :-
    format(codes(Codes), "~w", [Text]),
    format("~w~w ", [Tag, Codes]).
