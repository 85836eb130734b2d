% The predicates on text that can have several answers, and conversions built on others.

atom_concat(Front, Back, Whole) :- '$concatenation'(atom, Front, Back, Whole).
string_concat(Front, Back, Whole) :- '$concatenation'(string, Front, Back, Whole).

text_concat(Front, Back, Whole) :-
    ( ( string(Front) ; string(Back) ; string(Whole) ) -> Form = string ; Form = atom ),
    '$concatenation'(Form, Front, Back, Whole).

'$concatenation'(Form, Front, Back, Whole) :-
    (   var(Front), var(Back)
    ->  atom_length(Whole, Total),
        between(0, Total, Length),
        '$sub_text'(Form, Whole, 0, Length, Front),
        '$sub_text'(Form, Whole, Length, Total, Back)
    ;   '$concat'(Form, Front, Back, Whole)
    ).

sub_atom(Atom, Before, Length, After, Part) :- '$part'(atom, Atom, Before, Length, After, Part).
sub_string(Text, Before, Length, After, Part) :- '$part'(string, Text, Before, Length, After, Part).

'$part'(Form, Text, Before, Length, After, Part) :-
    atom_length(Text, Total),
    '$integer_or_var'(Before), '$integer_or_var'(Length), '$integer_or_var'(After),
    ( nonvar(Part) -> atom_length(Part, Length) ; true ),
    (   nonvar(Before) -> true
    ;   nonvar(Length), nonvar(After) -> Before is Total - Length - After
    ;   nonvar(Part) -> '$occurrences'(Text, Part, Places), member(Before, Places)
    ;   between(0, Total, Before)
    ),
    Before >= 0,
    Rest is Total - Before,
    ( nonvar(After) -> Length is Rest - After ; true ),
    between(0, Rest, Length),
    After is Rest - Length,
    '$sub_text'(Form, Text, Before, Length, Part).

'$integer_or_var'(Term) :- ( var(Term) -> true ; must_be(integer, Term) ).

char_type(Char, Class) :-
    ( var(Char) -> between(0, 255, Code), char_code(Char, Code) ; true ),
    '$character_class'(Class),
    '$char_type'(char, Char, Class).

code_type(Code, Class) :-
    ( var(Code) -> between(0, 255, Code) ; true ),
    '$character_class'(Class),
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
