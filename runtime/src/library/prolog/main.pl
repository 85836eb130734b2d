% The command line of a script, as in library(main).

:- library(main).
:- meta_predicate argv_options(:, ?, ?), argv_options(:, ?, ?, ?), argv_usage(:).

% What initialization(main, main) runs in a script that defines main/1.
main :-
    (   current_predicate(main/1)
    ->  current_prolog_flag(argv, [_|Arguments]), Goal = main(Arguments), call(Goal)
    ;   existence_error(procedure, main/0)
    ).

argv_options(Arguments, Positional, Options) :- argv_options(Arguments, Positional, Options, []).

% With opt_type/3 in the caller's module, only the options that it lists are taken.
argv_options(Qualified, Positional, Options, Settings) :-
    strip_module(Qualified, Module, Arguments),
    (   '$is_defined'(Module:opt_type(_, _, _))
    ->  catch('$typed_options'(Arguments, Module, Settings, Positional, Options), error(opt_error(Error), Context),
              '$option_error'(error(opt_error(Error), Context), Settings))
    ;   '$untyped_options'(Arguments, Positional, Options)
    ).

'$option_error'(Error, Settings) :-
    (   option(on_error(halt(Status)), Settings, halt(1))
    ->  print_message(error, Error), halt(Status)
    ;   throw(Error)
    ).

'$untyped_options'([], [], []).
'$untyped_options'([Word|Words], Positional, Options) :-
    (   Word == (--) -> Positional = Words, Options = []
    ;   '$long_option'(Word, Name, Text)
    ->  (   nonvar(Text) -> ( atom_number(Text, Value) -> true ; Value = Text ), Own = Name
        ;   atom_concat(no_, Own, Name) -> Value = false
        ;   Own = Name, Value = true
        ),
        Option =.. [Own, Value], Options = [Option|Rest],
        '$untyped_options'(Words, Positional, Rest)
    ;   Positional = [Word|Others], '$untyped_options'(Words, Others, Options)
    ).

% `--some-name=Text`, whose text may be missing.
'$long_option'(Word, Name, Text) :-
    atom_concat(--, Rest, Word),
    (   sub_atom(Rest, Before, _, After, =) -> sub_atom(Rest, 0, Before, _, Given), sub_atom(Rest, _, After, 0, Text)
    ;   Given = Rest
    ),
    atomic_list_concat(Parts, -, Given),
    atomic_list_concat(Parts, '_', Name).

'$short_options'(Word, [First|Letters]) :- atom_chars(Word, [-, First|Letters]), char_type(First, alpha).

'$typed_options'([], _, _, [], []).
'$typed_options'([Word|Words], Module, Settings, Positional, Options) :-
    (   Word == (--) -> Positional = Words, Options = []
    ;   memberchk(Word, ['-h', '-?', '--help']), \+ Module:opt_type(_, help, _) -> argv_usage(Module:debug), halt(0)
    ;   '$long_option'(Word, Flag, Text)
    ->  Options = [Option|Rest],
        '$typed_option'(Flag, Text, Module, Words, Left, Option),
        '$typed_options'(Left, Module, Settings, Positional, Rest)
    ;   '$short_options'(Word, Letters)
    ->  '$typed_letters'(Letters, Module, Words, Left, Options, Rest),
        '$typed_options'(Left, Module, Settings, Positional, Rest)
    ;   option(options_after_arguments(false), Settings) -> Positional = [Word|Words], Options = []
    ;   Positional = [Word|Others], '$typed_options'(Words, Module, Settings, Others, Options)
    ).

'$typed_letters'([], _, Words, Words, Options, Options).
'$typed_letters'([Letter|Letters], Module, Words, Left, [Option|Options], Rest) :-
    (   Letters \== [], once(Module:opt_type(Letter, _, Type)), \+ functor(Type, boolean, _)
    ->  atom_chars(Text, Letters), '$typed_option'(Letter, Text, Module, Words, Left, Option), Options = Rest
    ;   '$typed_option'(Letter, _, Module, Words, Next, Option),
        '$typed_letters'(Letters, Module, Next, Left, Options, Rest)
    ).

'$typed_option'(Flag, Text, Module, Words, Left, Option) :-
    (   Module:opt_type(Flag, Name, Type)
    ->  (   var(Text), ( Type == boolean -> Value = true ; Type = boolean(Value) ) -> Left = Words
        ;   ( nonvar(Text) -> Left = Words ; Words = [Text|Left] )
        ->  (   '$option_value'(Type, Text, Value) -> true
            ;   throw(error(opt_error(value_type(Flag, Type, Text)), _))
            )
        ;   throw(error(opt_error(missing_value(Flag, Type)), _))
        )
    ;   member(No, [no_, no]), atom_concat(No, Positive, Flag), Module:opt_type(Positive, Name, Type),
        ( Type == boolean ; Type == boolean(true) )
    ->  Value = false, Left = Words
    ;   throw(error(opt_error(unknown_option(Module:Flag)), _))
    ),
    Option =.. [Name, Value].

'$option_value'('|'(First, Second), Text, Value) :-
    ( '$option_value'(First, Text, Value) -> true ; '$option_value'(Second, Text, Value) ).
'$option_value'(boolean, Text, Value) :-
    downcase_atom(Text, Word),
    ( memberchk(Word, [true, yes, on, '1']) -> Value = true ; memberchk(Word, [false, no, off, '0']), Value = false ).
'$option_value'(boolean(_), Text, Value) :- '$option_value'(boolean, Text, Value).
'$option_value'(number, Text, Value) :- atom_number(Text, Value).
'$option_value'(integer, Text, Value) :- atom_number(Text, Value), integer(Value).
'$option_value'(nonneg, Text, Value) :- '$option_value'(integer, Text, Value), Value >= 0.
'$option_value'(natural, Text, Value) :- '$option_value'(integer, Text, Value), Value >= 1.
'$option_value'(float, Text, Value) :- atom_number(Text, Number), Value is float(Number).
'$option_value'(between(Low, High), Text, Value) :-
    ( integer(Low), integer(High) -> Type = integer ; Type = float ),
    '$option_value'(Type, Text, Value), Value >= Low, Value =< High.
'$option_value'(atom, Text, Text).
'$option_value'(oneof(Values), Text, Text) :- memberchk(Text, Values).
'$option_value'(string, Text, Value) :- atom_string(Text, Value).
'$option_value'(file, Text, Text).
'$option_value'(file(Access), Text, Text) :- ( Text == (-) -> true ; access_file(Text, Access) ).
'$option_value'(directory, Text, Text).
'$option_value'(term, Text, Value) :- term_to_atom(Value, Text).

argv_usage(Qualified) :-
    strip_module(Qualified, Module, _),
    current_prolog_flag(argv, Words),
    ( Words = [Program|_] -> true ; Program = program ),
    ( '$option_help'(Module, help(header), Header) -> format(user_error, '~w~n~n', [Header]) ; true ),
    ( '$option_help'(Module, help(usage), Usage) -> true ; Usage = ' [options]' ),
    format(user_error, 'Usage: ~w~w~n~nOptions:~n', [Program, Usage]),
    forall(( '$is_defined'(Module:opt_type(_, _, _)), distinct(Name, Module:opt_type(_, Name, _)) ),
           '$describe_option'(Module, Name)),
    ( '$option_help'(Module, help(footer), Footer) -> format(user_error, '~n~w~n', [Footer]) ; true ).

'$option_help'(Module, Name, Help) :- '$is_defined'(Module:opt_help(_, _)), Module:opt_help(Name, Help).

'$describe_option'(Module, Name) :-
    findall(Spelling,
            (   Module:opt_type(Flag, Name, _),
                atomic_list_concat(Parts, '_', Flag),
                ( atom_length(Flag, 1) -> Dashes = [''] ; Dashes = ['', ''] ),
                append(Dashes, Parts, All), atomic_list_concat(All, -, Spelling)
            ),
            Spellings),
    atomic_list_concat(Spellings, ', ', Flags),
    ( '$option_help'(Module, Name, Help) -> true ; Help = '' ),
    format(user_error, '~w ~t~24|~w~n', [Flags, Help]).
