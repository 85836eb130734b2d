% Streams, Edinburgh input and output, and messages.

stream_property(Stream, Property) :-
    ( '$is_iso', nonvar(Property), \+ '$is_stream_property'(Property) -> domain_error(stream_property, Property) ; true ),
    ( var(Stream) -> '$streams'(All), member(Stream, All) ; true ),
    '$stream_properties'(Stream, Properties),
    ( ground(Property) -> memberchk(Property, Properties) ; member(Property, Properties) ).

'$is_stream_property'(Property) :-
    \+ \+ memberchk(Property, [input, output, file_name(_), mode(_), alias(_), position(_), end_of_stream(_),
                               eof_action(_), reposition(_), type(_), encoding(_)]).

stream_position_data(Field, '$stream_position'(Characters, Line, Column, Bytes), Value) :-
    member(Field-Value, [char_count-Characters, line_count-Line, line_position-Column, byte_count-Bytes]).

character_count(Stream, Count) :- '$position'(Stream, '$stream_position'(Count, _, _, _)).
line_count(Stream, Count) :- '$position'(Stream, '$stream_position'(_, Count, _, _)).
line_position(Stream, Column) :- '$position'(Stream, '$stream_position'(_, _, Column, _)).
byte_count(Stream, Count) :- '$position'(Stream, '$stream_position'(_, _, _, Count)).

copy_stream_data(From, To) :-
    (   stream_property(From, type(binary))
    ->  repeat, get_byte(From, Byte), ( Byte < 0 -> ! ; put_byte(To, Byte), fail )
    ;   read_string(From, _, Text), write(To, Text)
    ).

read_string(Stream, Separators, Padding, Separator, String) :-
    string_codes(Separators, Stops),
    string_codes(Padding, Skipped),
    '$read_unpadded'(Stream, Skipped, First),
    '$read_until'(First, Stream, Stops, Last, Codes),
    split_string(Codes, "", Padding, [Found]),
    Separator = Last,
    String = Found.

'$read_unpadded'(Stream, Skipped, Code) :-
    get_code(Stream, Next),
    ( memberchk(Next, Skipped) -> '$read_unpadded'(Stream, Skipped, Code) ; Code = Next ).

'$read_until'(Code, Stream, Stops, Last, Codes) :-
    (   ( Code < 0 ; memberchk(Code, Stops) ) -> Last = Code, Codes = []
    ;   Codes = [Code|Rest], get_code(Stream, Next), '$read_until'(Next, Stream, Stops, Last, Rest)
    ).

skip(Char) :- current_input(Stream), skip(Stream, Char).
skip(Stream, Char) :-
    ( integer(Char) -> Code = Char ; char_code(Char, Code) ),
    get_code(Stream, First),
    '$read_until'(First, Stream, [Code], _, _).

get_single_char(Code) :- get_code(user_input, Code).
put(Stream, Char) :- ( integer(Char) -> put_code(Stream, Char) ; put_char(Stream, Char) ).
get0(Stream, Code) :- get_code(Stream, Code).
get(Stream, Code) :- get_code(Stream, Next), ( between(0, 32, Next) -> get(Stream, Code) ; Code = Next ).
append(Sink) :- '$edinburgh'(Sink, append, user_output, Stream), set_output(Stream).

writeln(Term) :- write(Term), nl.
writeln(Stream, Term) :- write(Stream, Term), nl(Stream).

ttyflush :- flush_output(user_output).

put(Char) :- ( integer(Char) -> put_code(Char) ; put_char(Char) ).

get0(Code) :- get_code(Code).

get(Code) :- get_code(Next), ( between(0, 32, Next) -> get(Code) ; Code = Next ).

see(Source) :- '$edinburgh'(Source, read, user_input, Stream), set_input(Stream).
seeing(Stream) :- current_input(Stream).
seen :- current_input(Stream), close(Stream).

tell(Sink) :- '$edinburgh'(Sink, write, user_output, Stream), set_output(Stream).
telling(Stream) :- current_output(Stream).
told :- current_output(Stream), close(Stream).

'$edinburgh'(Name, Mode, User, Stream) :-
    (   Name == user -> Stream = User
    ;   is_stream(Name) -> Stream = Name
    ;   nonvar(Name), stream_property(Stream, file_name(Name)), stream_property(Stream, mode(Mode))
    ->  true
    ;   open(Name, Mode, Stream)
    ).

print_message(Kind, Message) :-
    (   '$message_lines'(Message, Lines) -> true
    ;   Message = format(Format, Arguments) -> Lines = [Format-Arguments]
    ;   Lines = ['~q'-[Message]]
    ),
    (   '$defines'(message_hook(_, _, _)), user:message_hook(Message, Kind, Lines) -> true
    ;   memberchk(Kind, [error, warning]) -> print_message_lines(user_error, kind(Kind), Lines)
    ;   true
    ).

'$message_lines'(Message, Lines) :-
    (   '$defines'(prolog:message(_, _, _)), prolog:message(Message, Lines, [])
    ;   Message = error(Formal, _), '$defines'(prolog:error_message(_, _, _)),
        prolog:error_message(Formal, Lines, [])
    ).

print_message_lines(Stream, Start, Lines) :-
    ( Start = kind(Kind) -> format(atom(Prefix), '~w: ', [Kind]) ; Prefix = Start ),
    format(Stream, Prefix, []),
    forall(member(Line, Lines), '$message_part'(Line, Stream, Prefix)),
    ( last(Lines, flush) -> true ; nl(Stream) ).

'$message_part'(Part, Stream, Prefix) :-
    (   Part == nl -> nl(Stream), format(Stream, Prefix, [])
    ;   Part == flush -> flush_output(Stream)
    ;   Part == at_same_line -> true
    ;   ( Part = Format-Arguments ; Part = ansi(_, Format, Arguments) ) -> format(Stream, Format, Arguments)
    ;   compound(Part) -> write(Stream, Part)
    ;   format(Stream, Part, [])
    ).

:- library(ansi_term).

% Colours are left out, as they are for any stream that is no terminal.
ansi_format(_, Format, Arguments) :- format(Format, Arguments).

:- library(debug).
:- meta_predicate assertion(0).

assertion(Goal) :-
    (   \+ \+ catch(Goal, _, fail) -> true
    ;   strip_module(Goal, Module, Plain), throw(error(assertion_failed(Module:Plain), _))
    ).

debug(Topic) :- '$debug_topics'(Topics), nb_setval('$debug_topics', [Topic|Topics]).

nodebug(Topic) :-
    '$debug_topics'(Topics),
    exclude(subsumes_term(Topic), Topics, Rest),
    nb_setval('$debug_topics', Rest).

debugging(Topic) :-
    '$debug_topics'(Topics),
    ( ground(Topic) -> \+ \+ memberchk(Topic, Topics) ; member(Topic, Topics) ).

debugging(Topic, State) :- ( debugging(Topic) *-> State = true ; State = false ).

debug(Topic, Format, Arguments) :-
    ( \+ \+ debugging(Topic) -> print_message_lines(user_error, '% ', [Format-Arguments]) ; true ).

list_debug_topics :- forall(debugging(Topic), format(user_error, '% ~q~n', [Topic])).

'$debug_topics'(Topics) :- ( nb_current('$debug_topics', Found) -> Topics = Found ; Topics = [] ).
