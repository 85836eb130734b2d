% What programs for older systems call.

:- library(backcomp).
:- public concat_atom/2, concat_atom/3, string_to_atom/2, sumlist/2.
:- meta_predicate checklist(1, ?), sublist(1, ?, ?), at_initialization(0), setup_and_call_cleanup(0, 0, 0).

concat(Front, Back, Whole) :- atom_concat(Front, Back, Whole).
string_to_list(String, Codes) :- string_codes(String, Codes).
substring(Text, Start, Length, Part) :- Before is Start - 1, sub_string(Text, Before, Length, _, Part).
sformat(String, Format) :- format(string(String), Format, []).
sformat(String, Format, Arguments) :- format(string(String), Format, Arguments).
write_ln(Term) :- writeln(Term).
displayq(Term) :- write_term(Term, [ignore_ops(true), quoted(true)]).
displayq(Stream, Term) :- write_term(Stream, Term, [ignore_ops(true), quoted(true)]).
flush :- flush_output.
checklist(Goal, List) :- maplist(Goal, List).
sublist(Goal, List, Kept) :- include(Goal, List, Kept).
proper_list(List) :- is_list(List).
merge_set(Xs, Ys, Union) :- ord_union(Xs, Ys, Union).
merge(Xs, Ys, Merged) :- append(Xs, Ys, Both), msort(Both, Merged).
free_variables(Term, Variables) :- term_variables(Term, Variables).
hash_term(Term, Hash) :- term_hash(Term, Hash).
feature(Flag, Value) :- current_prolog_flag(Flag, Value).
set_feature(Flag, Value) :- set_prolog_flag(Flag, Value).
at_initialization(Goal) :- initialization(Goal).
setup_and_call_cleanup(Setup, Goal, Cleanup) :- setup_call_cleanup(Setup, Goal, Cleanup).
read_variables(Term, Bindings) :- read_term(Term, [variable_names(Bindings)]).
read_variables(Stream, Term, Bindings) :- read_term(Stream, Term, [variable_names(Bindings)]).
convert_time(Stamp, Text) :- format_time(string(Text), '%+', Stamp).
'C'([Item|Rest], Item, Rest).

:- library(edinburgh).

display(Term) :- write_term(Term, [ignore_ops(true), quoted(true)]).
display(Stream, Term) :- write_term(Stream, Term, [ignore_ops(true), quoted(true)]).

unknown(Old, New) :-
    current_prolog_flag(unknown, Flag),
    ( Flag == error -> Old = trace ; Old = Flag ),
    ( New == trace -> set_prolog_flag(unknown, error) ; set_prolog_flag(unknown, New) ).

:- library(quintus).
:- meta_predicate on_exception(?, 0, 0).

abs(X, Y) :- Y is abs(X).
sign(X, Y) :- Y is sign(X).
sin(X, Y) :- Y is sin(X).
cos(X, Y) :- Y is cos(X).
tan(X, Y) :- Y is tan(X).
asin(X, Y) :- Y is asin(X).
acos(X, Y) :- Y is acos(X).
atan(X, Y) :- Y is atan(X).
atan2(X, Y, Z) :- Z is atan2(X, Y).
log(X, Y) :- Y is log(X).
log10(X, Y) :- Y is log10(X).
sqrt(X, Y) :- Y is sqrt(X).
pow(X, Y, Z) :- Z is X ** Y.
floor(X, Y) :- Y is floor(X).
ceiling(X, Y) :- Y is ceiling(X).
round(X, Y) :- Y is round(X).
genarg(Position, Term, Argument) :- arg(Position, Term, Argument).
simple(Term) :- \+ compound(Term).
atom_char(Char, Code) :- char_code(Char, Code).
prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).
on_exception(Ball, Goal, Recovery) :- catch(Goal, Ball, Recovery).
raise_exception(Ball) :- throw(Ball).
skip_line :- skip(10).
skip_line(Stream) :- skip(Stream, 10).
no_style_check(_).

:- library(ctypes).

is_alnum(Code) :- code_type(Code, alnum).
is_alpha(Code) :- code_type(Code, alpha).
is_ascii(Code) :- code_type(Code, ascii).
is_cntrl(Code) :- code_type(Code, cntrl).
is_csym(Code) :- code_type(Code, csym).
is_csymf(Code) :- code_type(Code, csymf).
is_digit(Code) :- code_type(Code, digit).
is_digit(Code, Base, Weight) :- code_type(Code, xdigit(Weight)), Weight < Base.
is_endfile(-1).
is_endline(Code) :- code_type(Code, end_of_line).
is_graph(Code) :- code_type(Code, graph).
is_lower(Code) :- code_type(Code, lower).
is_newline(10).
is_newpage(12).
is_paren(Open, Close) :- member([Open, Close], [`()`, `[]`, `{}`]).
is_period(Code) :- code_type(Code, period).
is_print(Code) :- code_type(Code, print).
is_punct(Code) :- code_type(Code, punct).
is_quote(Code) :- code_type(Code, quote).
is_space(Code) :- code_type(Code, space).
is_upper(Code) :- code_type(Code, upper).
is_white(Code) :- code_type(Code, white).
to_lower(Code, Lower) :- ( nonvar(Code) -> code_type(Code, to_upper(Own)), Lower = Own ; code_type(Lower, to_lower(Code)) ).
to_upper(Code, Upper) :- ( nonvar(Code) -> code_type(Code, to_lower(Own)), Upper = Own ; code_type(Upper, to_upper(Code)) ).
upper_lower(Upper, Lower) :- code_type(Upper, upper(Lower)).

:- library(codesio).
:- alias(charsio).
:- meta_predicate with_output_to_codes(0, ?), with_output_to_codes(0, ?, ?), with_output_to_chars(0, ?).

format_to_codes(Format, Arguments, Codes) :- format(codes(Codes), Format, Arguments).
format_to_codes(Format, Arguments, Codes, Tail) :- format(codes(Codes, Tail), Format, Arguments).
write_to_codes(Term, Codes) :- format(codes(Codes), '~w', [Term]).
write_to_codes(Term, Codes, Tail) :- format(codes(Codes, Tail), '~w', [Term]).
write_term_to_codes(Term, Codes, Options) :- format(codes(Codes), '~W', [Term, Options]).
read_from_codes(Codes, Term) :- read_term_from_atom(Codes, Term, []).
read_term_from_codes(Codes, Term, Options) :- read_term_from_atom(Codes, Term, Options).
open_codes_stream(Codes, Stream) :- open_string(Codes, Stream).
with_output_to_codes(Goal, Codes) :- with_output_to(codes(Codes), Goal).
with_output_to_codes(Goal, Codes, Tail) :- with_output_to(codes(Codes, Tail), Goal).

% These names date from when a character was its code.
format_to_chars(Format, Arguments, Codes) :- format_to_codes(Format, Arguments, Codes).
format_to_chars(Format, Arguments, Codes, Tail) :- format_to_codes(Format, Arguments, Codes, Tail).
write_to_chars(Term, Codes) :- write_to_codes(Term, Codes).
atom_to_chars(Atom, Codes) :- write_to_codes(Atom, Codes).
number_to_chars(Number, Codes) :- write_to_codes(Number, Codes).
read_from_chars(Codes, Term) :- read_from_codes(Codes, Term).
read_term_from_chars(Codes, Term, Options) :- read_term_from_codes(Codes, Term, Options).
open_chars_stream(Codes, Stream) :- open_string(Codes, Stream).
with_output_to_chars(Goal, Codes) :- with_output_to_codes(Goal, Codes).

:- library(writef).

writef(Format) :- writef(Format, []).
writef(Format, Arguments) :- text_to_string(Format, Text), string_codes(Text, Codes), '$writef'(Arguments, Codes, []), !.
swritef(String, Format) :- swritef(String, Format, []).
swritef(String, Format, Arguments) :- with_output_to(string(String), writef(Format, Arguments)).

'$writef'(Arguments) -->
    (   "%", '$writef_directive'(Arguments, Rest) -> '$writef'(Rest)
    ;   "\\", '$writef_escape'(Code) -> { put_code(Code) }, '$writef'(Arguments)
    ;   [Code] -> { put_code(Code) }, '$writef'(Arguments)
    ;   []
    ).

'$writef_directive'([Term|Rest], Rest) --> ( "w" ; "d" ), { write(Term) }.
'$writef_directive'([Term|Rest], Rest) --> ( "p" ; "t" ), { print(Term) }.
'$writef_directive'([Term|Rest], Rest) --> "q", { writeq(Term) }.
'$writef_directive'([Code|Rest], Rest) --> "n", { put(Code) }.
'$writef_directive'([Codes|Rest], Rest) --> "s", { format('~s', [Codes]) }.
'$writef_directive'([Term, Count|Rest], Rest) --> "r", { forall(between(1, Count, _), write(Term)) }.
'$writef_directive'(Rest, Rest) --> "f", { ttyflush }.
'$writef_directive'([Term|Rest], Rest) -->
    digit(First), digits(More), [Side],
    {   number_codes(Width, [First|More]),
        format(atom(Text), '~w', [Term]), atom_length(Text, Length), Room is max(0, Width - Length),
        ( memberchk(Side, `lL`) -> Left = 0 ; memberchk(Side, `rR`) -> Left = Room ; memberchk(Side, `cC`), Left is Room // 2 ),
        tab(Left), write(Text), tab(Room - Left)
    }.

'$writef_escape'(Code) --> [Letter], { memberchk(Letter-Code, [0'n-10, 0'l-10, 0'r-13, 0't-9, 0'%-0'%, 0'\\-0'\\]) }.
'$writef_escape'(Code) --> { member(Count, [3, 2, 1]) }, '$fixed_digits'(Count, Code).

% These name what is built in here.
:- library(dialect).
:- alias(between, dcgs, format, iso_ext, system, prolog_stack).
:- public exists_source/1.
