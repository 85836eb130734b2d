% Non-terminals over character codes, and for repetition.

:- library(dcg/basics).
:- alias(http/dcg_basics).

eos([], []).

remainder(Rest, Rest, []).

string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

string_without(End, Codes) -->
    { string(End) -> string_codes(End, Stops) ; Stops = End },
    '$string_without'(Stops, Codes).

'$string_without'(Stops, [Code|Codes]) --> [Code], { \+ memberchk(Code, Stops) }, !, '$string_without'(Stops, Codes).
'$string_without'(_, []) --> [].

white --> [Code], { nonvar(Code), code_type(Code, white) }.

whites --> white, !, whites.
whites --> [].

blank --> [Code], { nonvar(Code), code_type(Code, space) }.

blanks --> blank, !, blanks.
blanks --> [].

nonblank(Code) --> [Code], { code_type(Code, graph) }.

nonblanks([Code|Codes]) --> nonblank(Code), !, nonblanks(Codes).
nonblanks([]) --> [].

blanks_to_nl --> [10], !.
blanks_to_nl --> blank, !, blanks_to_nl.
blanks_to_nl --> eos.

eol --> [10], !.
eol --> [13, 10], !.
eol --> eos.

alpha_to_lower(Lower) -->
    [Code],
    {   var(Code) -> Lower = Code
    ;   code_type(Code, alpha), ( code_type(Code, upper(Own)) -> Lower = Own ; Lower = Code )
    }.

digit(Code) --> [Code], { code_type(Code, digit) }.

digits([Code|Codes]) --> digit(Code), !, digits(Codes).
digits([]) --> [].

integer(Integer, Before, After) :- nonvar(Integer), !, '$written'('~d', Integer, Before, After).
integer(Integer) --> '$signed_digits'(Codes), { number_codes(Integer, Codes) }.

'$signed_digits'([0'-, First|Codes]) --> "-", !, digit(First), digits(Codes).
'$signed_digits'([First|Codes]) --> ( "+" -> [] ; [] ), digit(First), digits(Codes).

float(Float, Before, After) :- float(Float), !, '$written'('~w', Float, Before, After).
float(Float) --> number(Number), { float(Number), Float = Number }.

number(Number, Before, After) :- nonvar(Number), !, '$written'('~w', Number, Before, After).
number(Number) -->
    '$signed_digits'(Whole),
    ( ".", digit(First) -> digits(More), { Fraction = [0'., First|More] } ; { Fraction = [] } ),
    ( ( "e" ; "E" ), '$signed_digits'(Power) -> { Exponent = [0'e|Power] } ; { Exponent = [] } ),
    { append([Whole, Fraction, Exponent], Codes), number_codes(Number, Codes) }.

xdigit(Weight) --> [Code], { code_type(Code, xdigit(Weight)) }.

xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

xinteger(Integer, Before, After) :- integer(Integer), !, '$written'('~16r', Integer, Before, After).
xinteger(Integer) --> xdigit(First), xdigits(Rest), { foldl('$add_xdigit', Rest, First, Integer) }.

'$add_xdigit'(Weight, Before, After) :- After is Before * 16 + Weight.

atom(Atom, Before, After) :- nonvar(Atom), '$written'('~w', Atom, Before, After).

prolog_var_name(Name) -->
    [First], { code_type(First, prolog_var_start) }, !,
    '$class_codes'(prolog_identifier_continue, Rest),
    { atom_codes(Name, [First|Rest]) }.

prolog_symbol(Symbol) -->
    [First], { code_type(First, prolog_symbol) }, !,
    '$class_codes'(prolog_symbol, Rest),
    { atom_codes(Symbol, [First|Rest]) }.

csym(Code) --> [Code], { nonvar(Code), code_type(Code, csym) }.

csyms(Codes) --> '$class_codes'(csym, Codes).

'$class_codes'(Class, [Code|Codes]) --> [Code], { code_type(Code, Class) }, !, '$class_codes'(Class, Codes).
'$class_codes'(_, []) --> [].

'$written'(Format, Value, Before, After) :- format(codes(Codes), Format, [Value]), append(Codes, After, Before).

:- library(dcg/high_order).
:- meta_predicate sequence(3, ?, ?, ?), sequence(3, //, ?, ?, ?), sequence(//, 3, //, //, ?, ?, ?).
:- meta_predicate optional(//, //, ?, ?), foreach(0, //, ?, ?), foreach(0, //, //, ?, ?).

sequence(Element, List) --> '$sequence'(List, Element).

'$sequence'([Item|Items], Element) --> call(Element, Item), '$sequence'(Items, Element).
'$sequence'([], _) --> [].

sequence(Element, Separator, List) --> '$separated'(List, Element, Separator).

% After a separator, an element must come.
'$separated'([Item|Items], Element, Separator) -->
    call(Element, Item),
    (   Separator, { Items = [_|_] }
    ->  !, '$separated'(Items, Element, Separator)
    ;   { Items = [] }
    ).
'$separated'([], _, _) --> [].

sequence(Start, Element, Separator, End, List) --> Start, '$separated'(List, Element, Separator), End, !.

optional(Match, Default) --> ( Match -> [] ; Default ).

foreach(Generator, Element) --> foreach(Generator, Element, []).

foreach(Generator, Element, Separator) -->
    {   term_variables(Generator, Own),
        findall(Own, Generator, Rows),
        term_variables(Own-Element-Separator, All),
        append(Own, Shared, All)
    },
    '$each_row'(Rows, Own-Shared-Element-Separator, Shared).

'$each_row'([], _, _) --> [].
'$each_row'([Row|Rows], Template, Shared) -->
    { copy_term_nat(Template, Row-Shared-Element-Separator) },
    Element,
    ( { Rows == [] } -> [] ; Separator, '$each_row'(Rows, Template, Shared) ).
