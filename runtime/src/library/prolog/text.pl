% The predicates on text that can have several answers, and conversions built on others.

:- meta_predicate with_output_to(?, 0).

atom_concat(Front, Back, Whole) :- '$concatenation'(atom, Front, Back, Whole).
string_concat(Front, Back, Whole) :- '$concatenation'(string, Front, Back, Whole).

text_concat(Front, Back, Whole) :-
    ( ( string(Front) ; string(Back) ; string(Whole) ) -> Form = string ; Form = atom ),
    '$concatenation'(Form, Front, Back, Whole).

'$concatenation'(Form, Front, Back, Whole) :-
    (   var(Front), var(Back)
    ->  '$text_length'(Form, Whole, [], [], Total),
        between(0, Total, Length),
        '$sub_text'(Form, Whole, 0, Length, Front),
        '$sub_text'(Form, Whole, Length, Total, Back)
    ;   '$concat'(Form, Front, Back, Whole)
    ).

sub_atom(Atom, Before, Length, After, Part) :- '$part'(atom, Atom, Before, Length, After, Part).
sub_string(Text, Before, Length, After, Part) :- '$part'(string, Text, Before, Length, After, Part).

'$part'(Form, Text, Before, Length, After, Part) :-
    (   nonvar(Before), nonvar(Length) -> true
    ;   nonvar(Before), nonvar(After) -> true
    ;   nonvar(Before), nonvar(Part) -> true
    ;   nonvar(After), nonvar(Length) -> true
    ;   nonvar(After), nonvar(Part) -> true
    ;   '$text_length'(Form, Text, t(Part), t(Before, Length, After), Total),
        '$integer_or_var'(Before), '$integer_or_var'(Length), '$integer_or_var'(After),
        '$place'(Text, Total, Before, Length, After, Part)
    ),
    '$placed_part'(Form, Text, Before, Length, After, Part).

% Binds enough to leave one part.
'$place'(Text, Total, Before, Length, After, Part) :-
    (   nonvar(Part) -> '$next_occurrence'(Text, Part, 0, First), '$occurrence'(Text, Part, First, Before)
    ;   nonvar(Length) -> Length >= 0, Last is Total - Length, between(0, Last, Before)
    ;   nonvar(After) -> After >= 0, Last is Total - After, between(0, Last, Before)
    ;   between(0, Total, Before), Rest is Total - Before, between(0, Rest, Length)
    ).

'$occurrence'(Text, Part, Found, Before) :-
    Start is Found + 1,
    (   '$next_occurrence'(Text, Part, Start, Next)
    ->  ( Before = Found ; '$occurrence'(Text, Part, Next, Before) )
    ;   Before = Found
    ).

'$integer_or_var'(Term) :- ( var(Term) -> true ; must_be(integer, Term) ).

char_type(Char, Class) :-
    (   nonvar(Char), nonvar(Class) -> true
    ;   ( var(Char) -> between(0, 255, Code), char_code(Char, Code) ; true ),
        '$character_class'(Class)
    ),
    '$char_type'(char, Char, Class).

code_type(Code, Class) :-
    (   nonvar(Code), nonvar(Class) -> true
    ;   ( var(Code) -> between(0, 255, Code) ; true ),
        '$character_class'(Class)
    ),
    '$char_type'(code, Code, Class).

'$character_class'(Class) :-
    (   nonvar(Class) -> true
    ;   member(Class, [alnum, alpha, csym, csymf, ascii, white, cntrl, digit, space, print, lower,
                       upper, punct, graph, end_of_line, newline, period, quote, paren, digit(_),
                       xdigit(_), lower(_), upper(_), to_lower(_), to_upper(_)])
    ).

term_to_atom(Term, Atom) :-
    ( var(Atom) -> format(atom(Atom), '~q', [Term]) ; read_term_from_atom(Atom, Term, []) ).

term_string(Term, Text) :-
    ( var(Text) -> format(string(Text), '~q', [Term]) ; read_term_from_atom(Text, Term, []) ).

atom_to_term(Atom, Term, Bindings) :- read_term_from_atom(Atom, Term, [variable_names(Bindings)]).

term_string(Term, Text, Options) :-
    (   var(Text) -> format(string(Text), '~W', [Term, [quoted(true)|Options]])
    ;   read_term_from_atom(Text, Term, Options)
    ).

sub_atom_icasechk(Atom, Start, Part) :-
    downcase_atom(Atom, Whole), downcase_atom(Part, Lower), sub_atom(Whole, Start, _, _, Lower), !.

get_string_code(Position, Text, Code) :-
    ( string_code(Position, Text, Found) -> Code = Found ; string_length(Text, Length), must_be(between(1, Length), Position) ).

atomic_concat(Front, Back, Whole) :- atomic_list_concat([Front, Back], Whole).

atomics_to_string(Parts, Separator, String) :- atomic_list_concat(Parts, Separator, Atom), atom_string(Atom, String).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

atomics_to_string(Parts, String) :- atomic_list_concat(Parts, Atom), atom_string(Atom, String).

normalize_space(Sink, Text) :-
    split_string(Text, " \t\r\n", " \t\r\n", Words),
    atomic_list_concat(Words, ' ', Normal),
    format(Sink, '~w', [Normal]).

with_output_to(Sink, Goal) :-
    '$begin_capture'(Sink),
    ( call(Goal) -> '$end_capture'(Sink) ; '$end_capture'(string(_)), fail ).

:- library(gensym).

gensym(Base, Atom) :-
    atom_concat('$gensym ', Base, Counter),
    ( nb_current(Counter, Last) -> Number is Last + 1 ; Number = 1 ),
    atom_concat(Base, Number, Atom),
    nb_setval(Counter, Number).

reset_gensym :- forall(( nb_current(Counter, _), atom_concat('$gensym ', _, Counter) ), nb_delete(Counter)).
reset_gensym(Base) :- atom_concat('$gensym ', Base, Counter), nb_delete(Counter).

:- library(strings).
:- meta_predicate indent_lines(1, ?, ?, ?), interpolate_string(:, ?, ?, ?).

string_lines(String, Lines) :-
    (   var(String)
    ->  foldl('$with_newline', Lines, Parts, []), atomics_to_string(Parts, String)
    ;   split_string(String, "\n", "\r", All),
        ( append(Front, [""], All) -> Lines = Front ; Lines = All )
    ).

'$with_newline'(Line, [Line, '\n'|Parts], Parts).

% Lines of only white space do not count towards the common indentation.
dedent_lines(Text, Dedented, Options) :-
    option(chars(Chars), Options, " \t"),
    option(tab(Width), Options, 0),
    string_codes(Chars, Blanks),
    split_string(Text, "\n", "", Lines),
    maplist('$split_indent'(Blanks, Width), Lines, Pairs),
    findall(Indent, member(Indent-[_|_], Pairs), Indents),
    ( Indents = [First|Others] -> foldl('$common_prefix', Others, First, Common) ; Common = [] ),
    maplist('$without_indent'(Common), Pairs, Short),
    atomics_to_string(Short, '\n', Dedented).

'$split_indent'(Blanks, Width, Line, Indent-Rest) :-
    string_codes(Line, Codes),
    append(Front, Rest, Codes),
    \+ ( Rest = [Next|_], memberchk(Next, Blanks) ),
    !,
    (   Width =:= 0 -> Indent = Front
    ;   foldl('$next_column'(Width), Front, 0, Column), length(Indent, Column), maplist(=(32), Indent)
    ).

'$next_column'(Width, Code, Before, After) :-
    ( Code =:= 9 -> After is (Before // Width + 1) * Width ; After is Before + 1 ).

'$common_prefix'(Xs, Ys, Common) :-
    ( Xs = [X|As], Ys = [X|Bs] -> Common = [X|Rest], '$common_prefix'(As, Bs, Rest) ; Common = [] ).

'$without_indent'(Common, Indent-Rest, Line) :-
    ( Rest == [] -> Codes = [] ; append(Common, Own, Indent), append(Own, Rest, Codes) ),
    string_codes(Line, Codes).

indent_lines(Prefix, Text, Indented) :- indent_lines('$has_text', Prefix, Text, Indented).

indent_lines(Filter, Prefix, Text, Indented) :-
    split_string(Text, "\n", "", Lines),
    maplist('$indent_line'(Filter, Prefix), Lines, Longer),
    atomics_to_string(Longer, '\n', Indented).

'$has_text'(Line) :- \+ split_string(Line, "", " \t", [""]).

'$indent_line'(Filter, Prefix, Line, Longer) :- ( call(Filter, Line) -> string_concat(Prefix, Line, Longer) ; Longer = Line ).

% Replaces each {Name} by its value in a list of Name = Value, and {Name,Default} likewise.
interpolate_string(Qualified, Result, Values, _) :-
    strip_module(Qualified, _, Text),
    string_codes(Text, Codes),
    '$interpolated'(Values, Parts, Codes, []),
    !,
    atomics_to_string(Parts, Result).

'$interpolated'(Values, [Part|Parts]) -->
    "{", '$class_codes'(csym, [First|Rest]), ( "," -> string_without("}", Default) ; [] ), "}",
    !,
    {   atom_codes(Name, [First|Rest]),
        (   memberchk(Name = Value, Values) -> format(string(Part), '~w', [Value])
        ;   nonvar(Default) -> string_codes(Part, Default)
        ;   existence_error(template_var, Name)
        )
    },
    '$interpolated'(Values, Parts).
'$interpolated'(Values, [Char|Parts]) --> [Code], !, { char_code(Char, Code) }, '$interpolated'(Values, Parts).
'$interpolated'(_, []) --> [].

:- library(utf8).

utf8_codes([Code|Codes]) --> '$utf8_code'(Code), !, utf8_codes(Codes).
utf8_codes([]) --> [].

'$utf8_code'(Code) -->
    { nonvar(Code) }, !,
    (   { Code < 0x80 } -> [Code]
    ;   {   ( Code < 0x800 -> More = 1 ; Code < 0x10000 -> More = 2 ; More = 3 ),
            First is (0xff80 >> More) /\ 0xff \/ (Code >> (6 * More))
        },
        [First], '$utf8_tail'(More, Code)
    ).
'$utf8_code'(Code) -->
    [First],
    (   { First < 0x80 } -> { Code = First }
    ;   { More is 6 - msb(First xor 0xff), Start is First /\ (0x3f >> More) }, '$utf8_rest'(More, Start, Code)
    ).

'$utf8_tail'(More, Code) -->
    (   { More =:= 0 } -> []
    ;   { Less is More - 1, Byte is 0x80 \/ ((Code >> (6 * Less)) /\ 0x3f) }, [Byte], '$utf8_tail'(Less, Code)
    ).

'$utf8_rest'(More, Before, Code) -->
    (   { More =:= 0 } -> { Code = Before }
    ;   [Byte], { Less is More - 1, After is (Before << 6) \/ (Byte /\ 0x3f) }, '$utf8_rest'(Less, After, Code)
    ).
