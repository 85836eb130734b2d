
'$means'(nl, '$format'('~n', [])).
'$means'(write(X), '$format'('~w', [X])).
'$means'(writeln(X), '$format'('~w~n', [X])).
'$means'(writeq(X), '$format'('~q', [X])).
'$means'(print(X), writeq(X)).
'$means'(put_char(X), write(X)).
'$means'(format(Template), '$format'(Template, [])).
'$means'(format(Template, Arguments), '$format'(Template, Arguments)).
'$means'(format(atom(Atom), Template, Arguments), ('$format'(Template, Arguments, Text), '$atom'(Text, Atom))).
'$means'(format(string(String), Template, Arguments), ('$format'(Template, Arguments, Text), '$string'(Text, String))).
'$means'(format(codes(Codes), Template, Arguments), ('$format'(Template, Arguments, Text), Codes = Text)).
'$means'(format(user_output, Template, Arguments), format(Template, Arguments)).
'$means'(write(user_output, X), write(X)).
'$means'(writeln(user_output, X), writeln(X)).
'$means'(nl(user_output), nl).
'$means'(flush_output(user_output), true).
'$means'(flush_output, true).
'$means'(tab(Expression), (Count is Expression, forall(between(1, Count, _), '$format'(' ', [])))).

'$means'(get_code(Code), ('$read_code'(Found), Code is Found)).
'$means'(get_char(Char), ('$read_code'(Code), ( Code < 0 -> Char = end_of_file ; '$atom'([Code], Char) ))).
'$means'(read_line_to_string(user_input, Line),
    ( '$read_code'(Code), ( Code < 0 -> Line = end_of_file ; '$line'(Code, Text), '$string'(Text, Line) ) )).
'$means'(read_line_to_codes(user_input, Line),
    ( '$read_code'(Code), ( Code < 0 -> Line = -1 ; '$line'(Code, Text), Line = Text ) )).

'$line'(Code, Text) :-
    (   ( Code < 0 ; Code =:= 10 ) -> Text = []
    ;   '$read_code'(Next),
        ( Code =:= 13, Next =:= 10 -> Text = [] ; Text = [Code|Rest], '$line'(Next, Rest) )
    ).

'$means'('$give_chars'(Text, Chars), ('$chars'(Text, Copy), Chars = Copy)).
'$means'('$atomic_text'(X, Text), (must_be(atomic, X), '$format'('~w', [X], Text))).
'$means'('$read_number'(From, Number),
    ( '$number'(From, Found) -> Number = Found ; throw(error(syntax_error(illegal_number), _)) )).

'$chars'([], []).
'$chars'([Code|Codes], [Char|Chars]) :- '$atom'([Code], Char), '$chars'(Codes, Chars).

'$means'(atom_codes(Atom, Codes),
    ( var(Atom) -> '$atom'(Codes, Atom) ; '$atomic_text'(Atom, Text), Codes = Text )).
'$means'(atom_chars(Atom, Chars),
    ( var(Atom) -> '$atom'(Chars, Atom) ; '$atomic_text'(Atom, Text), '$give_chars'(Text, Chars) )).
'$means'(string_codes(String, Codes),
    ( var(String) -> '$string'(Codes, String) ; '$text'(String, Text), Codes = Text )).
'$means'(string_chars(String, Chars),
    ( var(String) -> '$string'(Chars, String) ; '$text'(String, Text), '$give_chars'(Text, Chars) )).
'$means'(number_codes(Number, Codes),
    ( ground(Codes) -> '$read_number'(Codes, Number) ; atom_codes(Number, Codes) )).
'$means'(number_chars(Number, Chars),
    ( ground(Chars) -> '$read_number'(Chars, Number) ; atom_chars(Number, Chars) )).
'$means'(name(X, Codes),
    ( nonvar(X) -> atom_codes(X, Codes) ; '$number'(Codes, Number) -> X = Number ; '$atom'(Codes, X) )).
'$means'(char_code(Char, Code),
    ( var(Char) -> '$atom'([Code], Char) ; '$atomic_text'(Char, Text), Text = [Found], Code is Found )).
'$means'(atom_number(Atom, Number),
    ( var(Atom) -> '$atom'(Number, Atom) ; '$require'(\+ number(Atom), atom, Atom), '$number'(Atom, Number) )).
'$means'(number_string(Number, String),
    (   var(String) -> '$string'(Number, String)
    ;   '$text'(String, Text), '$strip'(Text, [32, 9, 10], Bare), '$number'(Bare, Number)
    )).
'$means'(atom_string(Atom, String), ( var(Atom) -> '$atom'(String, Atom) ; '$string'(Atom, String) )).
'$means'(string_to_atom(String, Atom), ( var(String) -> '$string'(Atom, String) ; '$atom'(String, Atom) )).
'$means'(text_to_string(Text, String), '$string'(Text, String)).
'$means'(term_to_atom(Term, Atom), format(atom(Atom), '~q', [Term])).
'$means'(term_string(Term, String), format(string(String), '~q', [Term])).
'$means'(atom_length(Atom, Length), ('$atomic_text'(Atom, Text), length(Text, Length))).
'$means'(string_length(String, Length), ('$text'(String, Text), length(Text, Length))).
'$means'(string_code(Index, String, Code), ('$text'(String, Text), Index > 0, nth1(Index, Text, Found), Code is Found)).

'$means'(atom_concat(Front, Back, Whole), '$concat'('$atom', Front, Back, Whole)).
'$means'(string_concat(Front, Back, Whole), '$concat'('$string', Front, Back, Whole)).
'$means'('$concat'(Make, Front, Back, Whole),
    (   var(Whole) -> '$format'('~w~w', [Front, Back], Text), call(Make, Text, Whole)
    ;   '$atomic_text'(Whole, Text),
        '$known_text'(Front, Start), '$known_text'(Back, End),
        append(Start, End, Text),
        '$new_text'(Make, Start, Front), '$new_text'(Make, End, Back)
    )).
'$means'('$known_text'(X, Text), ( var(X) -> true ; '$atomic_text'(X, Text) )).
'$means'('$new_text'(Make, Text, X), ( var(X) -> call(Make, Text, X) ; true )).

'$means'(sub_atom(Atom, Before, Length, After, Part), '$part'('$atom', Atom, Before, Length, After, Part)).
'$means'(sub_string(String, Before, Length, After, Part), '$part'('$string', String, Before, Length, After, Part)).
'$means'('$part'(Make, Whole, Before, Length, After, Part),
    (   '$atomic_text'(Whole, Text), length(Text, Total),
        ( var(Part) -> true ; '$atomic_text'(Part, Wanted), length(Wanted, Length) ),
        (   nonvar(Before) -> true
        ;   nonvar(Length), nonvar(After) -> Before is Total - Length - After
        ;   between(0, Total, Before)
        ),
        Before >= 0, Rest is Total - Before,
        ( nonvar(After) -> Length is Rest - After ; true ),
        between(0, Rest, Length), After is Rest - Length,
        '$slice'(Text, Before, Length, Slice),
        ( var(Part) -> call(Make, Slice, Part) ; Slice = Wanted )
    )).

'$slice'(Text, Skip, Length, Slice) :-
    (   Length =:= 0 -> Slice = []
    ;   Text = [Code|Codes],
        (   Skip > 0 -> Fewer is Skip - 1, '$slice'(Codes, Fewer, Length, Slice)
        ;   Shorter is Length - 1, Slice = [Code|Rest], '$slice'(Codes, 0, Shorter, Rest)
        )
    ).

'$means'(atomic_list_concat(Parts, Atom), atomic_list_concat(Parts, '', Atom)).
'$means'(atomic_list_concat(Parts, Separator, Atom),
    (   '$atomic_text'(Separator, Between),
        (   ground(Parts) -> '$joined'(Parts, Between, Text),
            ( var(Atom) -> '$atom'(Text, Atom) ; '$atomic_text'(Atom, Text) )
        ;   Between == [] -> instantiation_error(Parts)
        ;   '$atomic_text'(Atom, Text), '$split_at'(Text, Between, Pieces),
            maplist('$atom', Pieces, Atoms), Parts = Atoms
        )
    )).
'$means'('$joined'([], _, Text), '$text'('', Text)).
'$means'('$joined'([Part], _, Text), '$atomic_text'(Part, Text)).
'$means'('$joined'([Part, Next|Parts], Between, Text),
    ('$joined'([Next|Parts], Between, Rest), '$format'('~w~s~s', [Part, Between, Rest], Text))).
'$means'('$joined'(Parts, Between, Text), '$join'(Parts, Between, Text)).

'$join'([], _, []).
'$join'([Part|Parts], Between, Text) :-
    (   Parts == [] -> '$atomic_text'(Part, Text)
    ;   '$join'(Parts, Between, Rest), '$format'('~w~s~s', [Part, Between, Rest], Text)
    ).

'$split_at'(Text, Between, Pieces) :-
    (   append(Between, Rest, Text) -> Pieces = [[]|Others], '$split_at'(Rest, Between, Others)
    ;   Text = [Code|Codes] -> '$split_at'(Codes, Between, Found), Found = [Piece|Others], Pieces = [[Code|Piece]|Others]
    ;   Pieces = [[]]
    ).

'$means'(split_string(String, Separators, Pad, Strings),
    (   '$text'(String, Text), '$text'(Separators, Between), '$text'(Pad, Padding),
        '$strip'(Text, Padding, Bare), '$fields'(Bare, Between, Padding, Fields),
        maplist('$string', Fields, Found), Strings = Found
    )).

'$fields'(Text, Between, Padding, [Field|Fields]) :-
    '$skip_all'(Text, Padding, Start),
    '$until'(Start, Between, Piece, Rest),
    '$strip'(Piece, Padding, Field),
    ( Rest = [_|Later] -> '$fields'(Later, Between, Padding, Fields) ; Fields = [] ).

'$until'(Text, Stops, Piece, Rest) :-
    (   Text = [Code|Codes], \+ memberchk(Code, Stops)
    ->  Piece = [Code|More], '$until'(Codes, Stops, More, Rest)
    ;   Piece = [], Rest = Text
    ).

'$strip'(Text, Padding, Bare) :-
    '$skip_all'(Text, Padding, Start), reverse(Start, Reversed),
    '$skip_all'(Reversed, Padding, End), reverse(End, Bare).

'$skip_all'(Text, Padding, Rest) :-
    ( Text = [Code|Codes], memberchk(Code, Padding) -> '$skip_all'(Codes, Padding, Rest) ; Rest = Text ).

'$means'(upcase_atom(Atom, Upper), '$recase'('$upper', '$atom', Atom, Upper)).
'$means'(downcase_atom(Atom, Lower), '$recase'('$lower', '$atom', Atom, Lower)).
'$means'(string_upper(String, Upper), '$recase'('$upper', '$string', String, Upper)).
'$means'(string_lower(String, Lower), '$recase'('$lower', '$string', String, Lower)).
'$means'('$recase'(Change, Make, From, To),
    ('$atomic_text'(From, Text), maplist(Change, Text, Changed), call(Make, Changed, To))).

% Letters are those of Latin-1. Any later character is an error, and not a guess.
'$upper'(Code, Upper) :- ( '$is_lower'(Code), Code =\= 223 -> Upper is Code - 32 ; Upper = Code ).
'$lower'(Code, Lower) :- ( '$is_upper'(Code) -> Lower is Code + 32 ; Lower = Code ).
'$is_lower'(Code) :- '$latin'(Code), ( Code >= 97, Code =< 122 -> true ; Code >= 223, Code =\= 247 ).
'$is_upper'(Code) :- '$latin'(Code), ( Code >= 65, Code =< 90 -> true ; Code >= 192, Code =< 222, Code =\= 215 ).
'$latin'(Code) :-
    ( Code < 128 -> true ; Code >= 192, Code < 255 -> true ; throw(error(representation_error(character), _)) ).

'$means'(code_type(Char, Class), ('$code_of'(Char, Code), '$class'(Class, '$same_code', Code))).
'$means'(char_type(Char, Class), ('$code_of'(Char, Code), '$class'(Class, '$code_char', Code))).
'$means'('$code_of'(Char, Code), ( integer(Char) -> Code is Char ; char_code(Char, Code) )).
'$means'('$same_code'(Code, Same), Same is Code).
'$means'('$code_char'(Code, Char), '$atom'([Code], Char)).
'$means'('$class'(digit, _, Code), (Code >= 48, Code =< 57)).
'$means'('$class'(digit(Weight), _, Code), (Code >= 48, Code =< 57, Weight is Code - 48)).
'$means'('$class'(xdigit(Weight), _, Code),
    (   Code >= 48, Code =< 57 -> Weight is Code - 48
    ;   Lower is Code \/ 32, Lower >= 97, Lower =< 102, Weight is Lower - 87
    )).
'$means'('$class'(space, _, Code), ( Code =:= 32 -> true ; Code >= 9, Code =< 13 )).
'$means'('$class'(white, _, Code), ( Code =:= 32 -> true ; Code =:= 9 )).
'$means'('$class'(end_of_line, _, Code), ( Code =:= 10 -> true ; Code =:= 13 )).
'$means'('$class'(lower, _, Code), '$is_lower'(Code)).
'$means'('$class'(upper, _, Code), '$is_upper'(Code)).
'$means'('$class'(lower(Upper), Give, Code), ('$is_lower'(Code), '$upper'(Code, Other), call(Give, Other, Upper))).
'$means'('$class'(upper(Lower), Give, Code), ('$is_upper'(Code), '$lower'(Code, Other), call(Give, Other, Lower))).
'$means'('$class'(alpha, _, Code), ( '$is_lower'(Code) -> true ; '$is_upper'(Code) )).
'$means'('$class'(csymf, Give, Code), ( Code =:= 95 -> true ; '$class'(alpha, Give, Code) )).
'$means'('$class'(csym, Give, Code), ( '$class'(digit, Give, Code) -> true ; '$class'(csymf, Give, Code) )).
'$means'('$class'(alnum, Give, Code), (Code =\= 95, '$class'(csym, Give, Code))).
'$means'('$class'(graph, _, Code), ('$latin'(Code), Code > 32, Code =\= 127)).
'$means'('$class'(punct, Give, Code), ('$class'(graph, Give, Code), \+ '$class'(alnum, Give, Code))).
'$means'('$class'(_, _, _), '$untranslatable'('this class of characters')).
