% Comma-separated values (RFC 4180). A row is a compound, row(Field, ...) unless an option says otherwise.

:- library(csv).

csv(Rows) --> csv(Rows, []).

csv(Rows, Options) -->
    { csv_options(Format, Options) },
    (   { ground(Rows) } -> '$csv_write_rows'(Rows, Format)
    ;   '$csv_header'(Options), '$csv_rows'(Found, Format), { Rows = Found }
    ).

csv_options(csv(Separator, Quotes, Strips, Converts, Case, Name, Arity, Matches), Options) :-
    option(separator(Separator), Options, 0',),
    option(ignore_quotes(Quotes), Options, false),
    option(strip(Strips), Options, false),
    option(convert(Converts), Options, true),
    option(case(Case), Options, preserve),
    option(functor(Name), Options, row),
    option(match_arity(Matches), Options, true),
    ignore(option(arity(Arity), Options)).

'$csv_header'(Options) -->
    (   { option(skip_header(Lead), Options), atom_codes(Lead, Codes) }, Codes
    ->  string_without("\n", _), eol, '$csv_header'(Options)
    ;   { option(skip_header(_), Options) }, \+ eos, eol -> '$csv_header'(Options)
    ;   []
    ).

'$csv_rows'(Rows, Format) -->
    ( eos -> { Rows = [] } ; '$csv_row'(Row, Format), { Rows = [Row|Rest] }, '$csv_rows'(Rest, Format) ).

'$csv_row'(Row, Format) -->
    '$csv_fields'(Fields, Format),
    {   Format = csv(_, _, _, _, _, Name, Arity, Matches),
        Row =.. [Name|Fields],
        length(Fields, Count),
        ( ( Arity = Count ; Matches == false ) -> true ; domain_error(row_arity(Arity), Count) )
    }.

'$csv_fields'([Field|Fields], Format) -->
    { Format = csv(Separator, IgnoresQuotes, Strips, _, _, _, _, _) },
    ( { Strips == true } -> '$csv_blanks'(Separator) ; [] ),
    (   { IgnoresQuotes == false }, "\""
    ->  '$csv_quoted'(Codes), ( { Strips == true } -> '$csv_blanks'(Separator) ; [] )
    ;   '$string_without'([Separator, 10, 13], Raw),
        { Strips == true -> split_string(Raw, "", " \t", [Text]), string_codes(Text, Codes) ; Codes = Raw }
    ),
    { '$csv_value'(Codes, Format, Field) },
    ( [Separator] -> '$csv_fields'(Fields, Format) ; ( eol -> [] ; [13] ), { Fields = [] } ).

'$csv_blanks'(Separator) --> ( \+ [Separator], white -> '$csv_blanks'(Separator) ; [] ).

'$csv_quoted'(Codes) -->
    [Code],
    (   { Code =\= 0'" } -> { Codes = [Code|Rest] }, '$csv_quoted'(Rest)
    ;   "\"" -> { Codes = [Code|Rest] }, '$csv_quoted'(Rest)
    ;   { Codes = [] }
    ).

'$csv_value'(Codes, csv(_, _, _, Converts, Case, _, _, _), Value) :-
    atom_codes(Atom, Codes),
    (   Converts == true, atom_number(Atom, Number) -> Value = Number
    ;   Case == down -> downcase_atom(Atom, Value)
    ;   Case == up -> upcase_atom(Atom, Value)
    ;   Value = Atom
    ).

'$csv_write_rows'([], _) --> [].
'$csv_write_rows'([Row|Rows], Format) -->
    { Row =.. [_|Fields], arg(1, Format, Separator) },
    '$csv_write_fields'(Fields, Separator),
    [13, 10],
    '$csv_write_rows'(Rows, Format).

'$csv_write_fields'([], _) --> [].
'$csv_write_fields'([Field|Fields], Separator) -->
    { format(codes(Codes), '~w', [Field]) },
    (   { member(Code, Codes), memberchk(Code, [Separator, 0'", 10, 13]) }
    ->  "\"", foldl('$csv_escaped', Codes), "\""
    ;   string(Codes)
    ),
    ( { Fields == [] } -> [] ; [Separator], '$csv_write_fields'(Fields, Separator) ).

'$csv_escaped'(Code) --> ( { Code =:= 0'" } -> [Code, Code] ; [Code] ).

% A file whose name ends in .tsv has tabs between its fields.
'$csv_file_options'(File, Given, Options) :-
    ( atomic(File), file_name_extension(_, tsv, File) -> append(Given, [separator(9)], Options) ; Options = Given ).

csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Given) :-
    '$csv_file_options'(File, Given, Options),
    '$with_file'(File, Options, Stream, system:csv_read_stream(Stream, Rows, Options)).

csv_read_stream(Stream, Rows, Options) :-
    read_stream_to_codes(Stream, Codes),
    csv(Found, Options, Codes, []),
    Rows = Found.

csv_read_file_row(File, Row, Options) :-
    csv_read_file(File, Rows, Options),
    ignore(option(line(Line), Options)),
    nth1(Line, Rows, Row).

csv_read_row(Stream, Row, Format) :-
    ( at_end_of_stream(Stream) -> Row = end_of_file ; '$csv_record'(Stream, [], Format, Found), Row = Found ).

% A quoted field may hold line breaks, so a record may take several lines.
'$csv_record'(Stream, Before, Format, Row) :-
    read_line_to_codes(Stream, Line, []),
    append(Before, Line, Codes),
    (   '$csv_row'(Row, Format, Codes, []) -> true
    ;   Line \== [], '$csv_record'(Stream, Codes, Format, Row)
    ).

csv_write_file(File, Rows) :- csv_write_file(File, Rows, []).

csv_write_file(File, Rows, Given) :-
    '$csv_file_options'(File, Given, Options),
    setup_call_cleanup(open(File, write, Stream), csv_write_stream(Stream, Rows, Options), close(Stream)).

csv_write_stream(Stream, Rows, Options) :-
    csv_options(Format, Options),
    forall(member(Row, Rows), ( '$csv_write_rows'([Row], Format, Codes, []), format(Stream, '~s', [Codes]) )).
