% Loading a file at run time. Its predicates become dynamic, and replace their earlier clauses.

consult(Files) :- is_list(Files), !, maplist(consult, Files).
consult(Name) :-
    atom_concat(Name, '.pl', Extended),
    ( exists_file(Extended) -> File = Extended ; File = Name ),
    open(File, read, In),
    empty_assoc(Seen),
    call_cleanup('$consult'(In, Seen, Goals), close(In)),
    maplist('$directive', Goals).

% Goals are those of initialization/1, which wait for the end of the file.
'$consult'(In, Seen, Goals) :-
    read(In, Term),
    must_be(callable, Term),
    (   Term == end_of_file -> Goals = []
    ;   Term = (:- initialization(Goal)) -> Goals = [Goal|Rest], '$consult'(In, Seen, Rest)
    ;   Term = (:- Goal) -> '$directive'(Goal), '$consult'(In, Seen, Goals)
    ;   ( dcg_translate_rule(Term, Clause) -> true ; Clause = Term ),
        '$add_consulted'(Clause, Seen, Next),
        '$consult'(In, Next, Goals)
    ).

'$directive'(discontiguous(_)) :- !.
'$directive'(use_module(library(_))) :- !.
'$directive'(Goal) :-
    ( call(Goal) -> true ; print_message(warning, format('the directive ~q failed', [Goal])) ).

'$add_consulted'(Clause, Seen, Next) :-
    ( Clause = (Head :- _) -> true ; Head = Clause ),
    functor(Head, Name, Arity),
    (   get_assoc(Name/Arity, Seen, _) -> Next = Seen
    ;   functor(General, Name, Arity),
        retractall(General),
        put_assoc(Name/Arity, Seen, true, Next)
    ),
    assertz(Clause).
