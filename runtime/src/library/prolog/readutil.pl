% Reading whole lines, streams and files, and parsing them.

:- library(readutil).
:- public read_line_to_string/2, read_line_to_codes/2.

read_line_to_codes(Stream, Codes, Tail) :-
    get_code(Stream, First),
    '$read_until'(First, Stream, [10], Last, Line),
    ( Last < 0 -> Tail = [], Codes = Line ; append(Line, [10|Tail], Codes) ).

read_stream_to_codes(Stream, Codes) :- read_stream_to_codes(Stream, Codes, []).

read_stream_to_codes(Stream, Codes, Tail) :-
    (   stream_property(Stream, type(binary))
    ->  get_byte(Stream, First), '$read_bytes'(First, Stream, Found)
    ;   read_string(Stream, _, Text), string_codes(Text, Found)
    ),
    ( Tail == [] -> Codes = Found ; append(Found, Tail, Codes) ).

'$read_bytes'(Byte, Stream, Bytes) :-
    (   Byte < 0 -> Bytes = []
    ;   Bytes = [Byte|Rest], get_byte(Stream, Next), '$read_bytes'(Next, Stream, Rest)
    ).

read_file_to_codes(File, Codes, Options) :-
    option(tail(Tail), Options, []),
    '$with_file'(File, Options, Stream, system:read_stream_to_codes(Stream, Codes, Tail)).

read_file_to_string(File, String, Options) :-
    '$with_file'(File, Options, Stream, system:read_string(Stream, _, String)).

read_file_to_terms(File, Terms, Options) :-
    option(tail(Tail), Options, []),
    '$with_file'(File, Options, Stream, '$read_terms'(Stream, Terms, Tail)).

'$read_terms'(Stream, Terms, Tail) :-
    read(Stream, Term),
    ( Term == end_of_file -> Terms = Tail ; Terms = [Term|Rest], '$read_terms'(Stream, Rest, Tail) ).

'$with_file'(Source, Options, Stream, Goal) :-
    absolute_file_name(Source, File, [access(read)|Options]),
    include('$is_open_option', Options, Own),
    setup_call_cleanup(open(File, read, Stream, Own), once(Goal), close(Stream)).

'$is_open_option'(encoding(_)).
'$is_open_option'(type(_)).

% The whole input is read first, so these are not for streams without an end.
:- library(pure_input).
:- alias(pio).
:- meta_predicate phrase_from_file(//, ?), phrase_from_file(//, ?, ?), phrase_from_stream(//, ?).

phrase_from_file(Grammar, File) :- phrase_from_file(Grammar, File, []).
phrase_from_file(Grammar, File, Options) :- read_file_to_codes(File, Codes, Options), '$parse_input'(Grammar, Codes).
phrase_from_stream(Grammar, Stream) :- read_stream_to_codes(Stream, Codes), '$parse_input'(Grammar, Codes).
stream_to_lazy_list(Stream, Codes) :- read_stream_to_codes(Stream, Codes).

'$parse_input'(Grammar, Codes) :- b_setval('$input', Codes), phrase(Grammar, Codes).

lazy_list_character_count(Count, Rest, Rest) :-
    length(Rest, Left),
    ( nb_current('$input', All), length(All, Total), Total >= Left -> Count is Total - Left ; Count = end_of_file-Left ).

lazy_list_location(Location, Rest, Rest) :-
    lazy_list_character_count(Count, Rest, _),
    (   integer(Count), nb_current('$input', All)
    ->  length(Read, Count), append(Read, _, All), split_string(Read, "\n", "", Lines),
        length(Lines, Line), last(Lines, Last), string_length(Last, Column),
        Location = stream(_, Line, Column, Count)
    ;   Location = Count
    ).

syntax_error(Message) --> lazy_list_location(Location), { throw(error(syntax_error(Message), Location)) }.
