% Flags, operators, global variables and terms.

length(List, Length) :-
    (   var(Length) -> true
    ;   integer(Length), Length >= 0 -> true
    ;   must_be(integer, Length), domain_error(not_less_than_zero, Length)
    ),
    '$skip_list'(List, Known, Tail),
    (   Tail == [] -> Length = Known
    ;   nonvar(Tail) -> type_error(list, List)
    ;   nonvar(Length) -> Missing is Length - Known, Missing >= 0, '$fresh_list'(Missing, Tail)
    ;   Tail == Length -> throw(error(resource_error(length), _))
    ;   '$longer'(Tail, Known, Length)
    ).

'$longer'([], Length, Length).
'$longer'([_|Tail], Known, Length) :- Next is Known + 1, '$longer'(Tail, Next, Length).

current_prolog_flag(Flag, Value) :-
    ( Flag == argv -> '$use_system' ; true ),
    '$flags'(Flags),
    (   var(Flag) -> member(Flag-Value, Flags)
    ;   must_be(atom, Flag), memberchk(Flag-Found, Flags) -> Value = Found
    ;   '$is_iso', domain_error(prolog_flag, Flag)
    ).

current_op(Priority, Kind, Qualified) :-
    strip_module(Qualified, Module, Name),
    (   ( var(Priority) ; integer(Priority), between(0, 1200, Priority) ) -> true
    ;   domain_error(operator_priority, Priority)
    ),
    (   ( var(Kind) ; memberchk(Kind, [xfx, xfy, yfx, fx, fy, xf, yf]) ) -> true
    ;   domain_error(operator_specifier, Kind)
    ),
    ( var(Name) -> true ; must_be(atom, Name) ),
    '$operators'(Module, All),
    member(op(Priority, Kind, Name), All).

nb_current(Name, Value) :-
    ( var(Name) -> '$globals'(Names), member(Name, Names) ; '$is_global'(Name) ),
    nb_getval(Name, Value).

flag(Key, Old, New) :-
    format(atom(Name), '$flag ~q', [Key]),
    ( nb_current(Name, Found) -> Old = Found ; Old = 0 ),
    ( atom(New) -> Value = New ; Value is New ),
    nb_setval(Name, Value).

% arg/3 as native code calls it with a new variable. Position 0 only checks the term.
'$any_arg'(Position, Term, Argument) :- ( compound(Term) -> true ; arg(0, Term, _) ), '$each_arg'(Position, Term, Argument).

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

term_variables(Term, Variables, Tail) :- term_variables(Term, Own), append(Own, Tail, Variables).

nonground(Term, Variable) :- term_variables(Term, [Variable|_]).

numbervars(Term, Start, End, Options) :-
    (   option(singletons(true), Options)
    ->  term_singletons(Term, Singletons), maplist(=('$VAR'('_')), Singletons)
    ;   true
    ),
    option(functor_name(Name), Options, '$VAR'),
    term_variables(Term, Variables),
    foldl('$number_variable'(Name), Variables, Start, End).

'$number_variable'(Name, Variable, Number, Next) :- Variable =.. [Name, Number], Next is Number + 1.

term_singletons(Term, Singletons) :-
    term_variables(Term, Variables),
    include('$occurs_once'(Term), Variables, Singletons).

'$occurs_once'(Term, Variable) :- occurrences_of_var(Variable, Term, 1).

functor(Term, Name, Arity, Type) :-
    functor(Term, Name, Arity),
    (   compound(Term) -> Type = compound
    ;   Type == callable -> atom(Term)
    ;   atom(Term) -> Type = atom
    ;   Type = atomic
    ).

is_callable(Term) :- callable(Term).

% There are no dicts, and an atom is the only kind of blob.
is_dict(_) :- fail.
blob(Term, text) :- atom(Term).

divmod(Dividend, Divisor, Quotient, Remainder) :-
    Quotient is Dividend div Divisor,
    Remainder is Dividend mod Divisor.

nth_integer_root_and_remainder(N, Integer, Root, Remainder) :-
    must_be(positive_integer, N),
    must_be(integer, Integer),
    (   Integer =:= 0 -> Found = 0
    ;   Integer < 0, N mod 2 =:= 0 -> throw(error(evaluation_error(undefined), _))
    ;   Size is abs(Integer), Above is 1 << (msb(Size) // N + 1),
        '$integer_root'(N, Size, Above, Positive),
        Found is sign(Integer) * Positive
    ),
    Root = Found,
    Remainder is Integer - Found ^ N.

% Newton's method, from above.
'$integer_root'(N, Integer, Guess, Root) :-
    Next is ((N - 1) * Guess + Integer // Guess ^ (N - 1)) // N,
    ( Next >= Guess -> Root = Guess ; '$integer_root'(N, Integer, Next, Root) ).

current_char_conversion(From, To) :-
    ( var(To) -> true ; char_code(To, _) ),
    ( var(From) -> between(0, 255, Code), char_code(From, Code) ; true ),
    '$converted'(From, To).

get_flag(Key, Value) :- flag(Key, Value, Value).
set_flag(Key, Value) :- flag(Key, _, Value).

% There is one thread, and no debugger.
thread_self(main).
notrace.
nodebug.
nospyall.
garbage_collect_atoms.
trim_stacks.
set_prolog_stack(_, _).
style_check(_).
prompt(Old, _) :- Old = '|: '.
prompt1(_).

:- library(statistics).
:- public statistics/2.
:- meta_predicate time(0).

time(Goal) :-
    Start is cputime,
    ( call(Goal) *-> '$report_time'(Start) ; '$report_time'(Start), fail ).

'$report_time'(Start) :-
    Seconds is cputime - Start,
    format(user_error, '% ~3f CPU seconds~n', [Seconds]).

statistics :- '$report_time'(0).
