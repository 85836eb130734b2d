% Reflection on predicates, flags, operators, streams and terms; Edinburgh input and output.

retractall(Head) :-
    strip_module(Head, _, Plain),
    must_be(callable, Plain),
    functor(Plain, Name, Arity),
    '$make_dynamic'(Name/Arity),
    ( retract((Plain :- _)), fail ; true ).

dynamic(Indicators) :-
    (   nonvar(Indicators), ( Indicators = (First, Rest) ; Indicators = [First|Rest] )
    ->  dynamic(First), dynamic(Rest)
    ;   Indicators == [] -> true
    ;   '$make_dynamic'(Indicators)
    ).

current_predicate(Indicator) :-
    strip_module(Indicator, _, Plain),
    (   Plain = Qualified/Arity, strip_module(Qualified, _, Name),
        ( var(Name) ; atom(Name) ), ( var(Arity) ; integer(Arity) )
    ->  '$user_predicates'(Name, All), member(Name/Arity, All)
    ;   type_error(predicate_indicator, Indicator)
    ).

current_predicate(Name, Head) :-
    strip_module(Head, _, Plain),
    ( nonvar(Plain) -> functor(Plain, Name, Arity) ; true ),
    current_predicate(Name/Arity),
    functor(Plain, Name, Arity).

predicate_property(Head, Property) :-
    ( var(Head) -> current_predicate(_, Head) ; true ),
    '$predicate_properties'(Head, Properties),
    ( nonvar(Property) -> memberchk(Property, Properties) ; member(Property, Properties) ).

current_prolog_flag(Flag, Value) :-
    '$flags'(Flags),
    (   var(Flag) -> member(Flag-Value, Flags)
    ;   must_be(atom, Flag), memberchk(Flag-Found, Flags), Value = Found
    ).

current_op(Priority, Kind, Name) :-
    (   ( var(Priority) ; integer(Priority), between(0, 1200, Priority) ) -> true
    ;   domain_error(operator_priority, Priority)
    ),
    (   ( var(Kind) ; memberchk(Kind, [xfx, xfy, yfx, fx, fy, xf, yf]) ) -> true
    ;   domain_error(operator_specifier, Kind)
    ),
    ( var(Name) -> true ; must_be(atom, Name) ),
    '$operators'(All),
    member(op(Priority, Kind, Name), All).

stream_property(Stream, Property) :-
    ( var(Stream) -> '$streams'(All), member(Stream, All) ; true ),
    '$stream_properties'(Stream, Properties),
    member(Property, Properties).

nb_current(Name, Value) :- '$globals'(Names), member(Name, Names), nb_getval(Name, Value).

flag(Key, Old, New) :-
    format(atom(Name), '$flag ~q', [Key]),
    ( nb_current(Name, Found) -> Old = Found ; Old = 0 ),
    ( atom(New) -> Value = New ; Value is New ),
    nb_setval(Name, Value).

'$each_arg'(Position, Term, Argument) :-
    functor(Term, _, Arity),
    between(1, Arity, Position),
    arg(Position, Term, Argument).

compound_name_arity(Term, Name, Arity) :-
    ( var(Term) -> true ; must_be(compound, Term) ),
    functor(Term, Name, Arity).

compound_name_arguments(Term, Name, Arguments) :-
    ( var(Term) -> true ; must_be(compound, Term) ),
    Term =.. [Name|Arguments].

numbervars(Term) :- numbervars(Term, 0, _).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).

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
    (   \+ memberchk(Kind, [error, warning]) -> true
    ;   Message = format(Format, Arguments)
    ->  format(user_error, '~w: ', [Kind]), format(user_error, Format, Arguments), nl(user_error)
    ;   format(user_error, '~w: ~q~n', [Kind, Message])
    ).

time(Goal) :-
    Start is cputime,
    ( call(Goal) *-> '$report_time'(Start) ; '$report_time'(Start), fail ).

'$report_time'(Start) :-
    Seconds is cputime - Start,
    format(user_error, '% ~3f CPU seconds~n', [Seconds]).

% What initialization(main, main) runs in a script that defines main/1.
main :-
    (   current_predicate(main/1)
    ->  current_prolog_flag(argv, [_|Arguments]), Goal = main(Arguments), call(Goal)
    ;   existence_error(procedure, main/0)
    ).

copy_term(Term, Copy, []) :- copy_term(Term, Copy).

% No stream can be repositioned.
set_stream_position(Stream, Position) :-
    must_be(nonvar, Stream), must_be(nonvar, Position),
    ( is_stream(Stream) -> true ; existence_error(stream, Stream) ),
    permission_error(reposition, stream, Stream).

% The table is kept, but has no effect while the flag char_conversion is off, which is always.
char_conversion(From, To) :-
    char_code(From, _), char_code(To, _),
    '$char_conversions'(Table),
    nb_setval('$char_conversions', [From-To|Table]).

current_char_conversion(From, To) :-
    ( var(From) -> between(0, 255, Code), char_code(From, Code) ; char_code(From, _) ),
    '$char_conversions'(Table),
    ( memberchk(From-Found, Table) -> To = Found ; To = From ).

'$char_conversions'(Table) :- ( nb_current('$char_conversions', Found) -> Table = Found ; Table = [] ).
