% Searching, mapping and numbering terms.

:- library(occurs).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).

sub_var(Part, Term) :- contains_var(Part, Term).
contains_term(Part, Term) :- sub_term(Part, Term), !.
contains_var(Part, Term) :- sub_term(Own, Term), Own == Part, !.
free_of_term(Part, Term) :- \+ contains_term(Part, Term).
free_of_var(Part, Term) :- \+ contains_var(Part, Term).
occurrences_of_term(Part, Term, Count) :- aggregate_all(count, sub_term(Part, Term), Count).
occurrences_of_var(Part, Term, Count) :- aggregate_all(count, ( sub_term(Own, Term), Own == Part ), Count).

sub_term_shared_variables(Part, Term, Shared) :-
    term_variables(Part, Variables),
    sort(Variables, Sorted),
    include('$occurs_outside'(Part, Term), Sorted, Shared).

'$occurs_outside'(Part, Term, Variable) :-
    occurrences_of_var(Variable, Part, Inside),
    \+ occurrences_of_var(Variable, Term, Inside).

:- library(terms).
:- public term_hash/2, term_variables/3, cyclic_term/1.
:- meta_predicate mapargs(2, ?, ?), mapsubterms(2, ?, ?), mapsubterms_var(2, ?, ?).
:- meta_predicate foldsubterms(3, ?, ?, ?), foldsubterms(4, ?, ?, ?, ?).

variant(A, B) :- A =@= B.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).
subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

variant_hash(Term, Hash) :- copy_term_nat(Term, Copy), numbervars(Copy, 0, _), term_hash(Copy, Hash).

term_hash(Term, Depth, Range, Hash) :-
    '$top_levels'(Depth, Term, Top),
    term_hash(Top, Whole),
    ( var(Whole) -> true ; Hash is Whole mod Range ).

'$top_levels'(Depth, Term, Top) :-
    (   Depth =:= 0 -> Top = []
    ;   compound(Term) -> Less is Depth - 1, mapargs('$top_levels'(Less), Term, Top)
    ;   Top = Term
    ).

% The cells that a term without sharing takes in SWI-Prolog.
term_size(Term, Size) :-
    aggregate_all(sum(Cells), ( sub_term(Part, Term), '$own_cells'(Part, Cells) ), Size).

'$own_cells'(Term, Cells) :-
    (   compound(Term) -> functor(Term, _, Arity), Cells is Arity + 1
    ;   float(Term) -> Cells = 3
    ;   string(Term) -> string_length(Term, Length), Cells is 3 + (Length + 1) // 8
    ;   Cells = 0
    ).

same_functor(A, B) :- same_functor(A, B, _, _).
same_functor(A, B, Arity) :- same_functor(A, B, _, Arity).
same_functor(A, B, Name, Arity) :-
    ( nonvar(A) -> functor(A, Name, Arity), functor(B, Name, Arity) ; functor(B, Name, Arity), functor(A, Name, Arity) ).

mapargs(Goal, A, B) :- same_functor(A, B), A =.. [_|As], B =.. [_|Bs], maplist(Goal, As, Bs).

mapsubterms(Goal, A, B) :-
    (   nonvar(A), call(Goal, A, Mapped) -> B = Mapped
    ;   compound(A) -> mapargs(mapsubterms(Goal), A, B)
    ;   B = A
    ).

mapsubterms_var(Goal, A, B) :-
    (   call(Goal, A, Mapped) -> B = Mapped
    ;   compound(A) -> mapargs(mapsubterms_var(Goal), A, B)
    ;   B = A
    ).

foldsubterms(Goal, Term, Before, After) :-
    (   nonvar(Term), call(Goal, Term, Before, Next) -> After = Next
    ;   compound(Term) -> Term =.. [_|Parts], foldl(foldsubterms(Goal), Parts, Before, After)
    ;   After = Before
    ).

foldsubterms(Goal, A, B, Before, After) :-
    (   nonvar(A), call(Goal, A, Mapped, Before, Next) -> B = Mapped, After = Next
    ;   compound(A)
    ->  same_functor(A, B), A =.. [_|As], B =.. [_|Bs], foldl(foldsubterms(Goal), As, Bs, Before, After)
    ;   B = A, After = Before
    ).

% The least general term that subsumes both. Equal pairs of parts get one variable.
term_subsumer(A, B, General) :- '$subsumer'(A, B, General, t, _).

'$subsumer'(A, B, General, Before, After) :-
    (   A == B -> General = A, After = Before
    ;   compound(A), compound(B), same_functor(A, B)
    ->  same_functor(A, General), A =.. [_|As], B =.. [_|Bs], General =.. [_|Parts],
        foldl('$subsumer', As, Bs, Parts, Before, After)
    ;   get_assoc(A-B, Before, Known) -> General = Known, After = Before
    ;   put_assoc(A-B, Before, General, After)
    ).

% Each compound that occurs more than once becomes a variable.
term_factorized(Term, Skeleton, Bindings) :-
    '$count_parts'(Term, t, Counts),
    assoc_to_list(Counts, Pairs),
    convlist('$repeated_part', Pairs, Repeated),
    ord_list_to_assoc(Repeated, Variables),
    mapsubterms('$targets'(Variables), Term, Skeleton),
    maplist('$factor_binding'(Variables), Repeated, Bindings).

'$count_parts'(Term, Before, After) :-
    (   \+ compound(Term) -> After = Before
    ;   get_assoc(Term, Before, _) -> put_assoc(Term, Before, many, After)
    ;   put_assoc(Term, Before, one, Next), Term =.. [_|Parts], foldl('$count_parts', Parts, Next, After)
    ).

'$repeated_part'(Part-many, Part-_).

'$factor_binding'(Variables, Part-Variable, Variable = Value) :-
    mapargs(mapsubterms('$targets'(Variables)), Part, Value).

:- library(varnumbers).
:- public numbervars/1.

varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).
varnumbers(Term, Start, Copy) :- foldsubterms('$numbered_variable'(Start), Term, Copy, t, _).

'$numbered_variable'(Start, '$VAR'(Number), Variable, Before, After) :-
    must_be(integer, Number),
    Number >= Start,
    '$named_variable'('$VAR'(Number), Variable, Before, After).

'$named_variable'('$VAR'(Name), Variable, Before, After) :-
    ( get_assoc(Name, Before, Known) -> Variable = Known, After = Before ; put_assoc(Name, Before, Variable, After) ).

varnumbers_names(Term, Copy, Bindings) :-
    foldsubterms('$named_variable', Term, Copy, t, Variables),
    assoc_to_list(Variables, Pairs),
    maplist('$pair_binding', Pairs, Bindings).

'$pair_binding'(Name-Variable, Name = Variable).

max_var_number(Term, Start, Max) :- foldsubterms('$larger_number', Term, Start, Max).

'$larger_number'('$VAR'(Number), Before, After) :- integer(Number), After is max(Before, Number).

:- library(prolog_code).

comma_list(Term, Items) :- '$operand_list'(',', Term, Items).
semicolon_list(Term, Items) :- '$operand_list'(;, Term, Items).

'$operand_list'(Name, Term, Items) :-
    (   var(Term), is_list(Items) -> Items = [First|Rest], '$join_operands'(Rest, First, Name, Term)
    ;   '$operands'(Name, Term, Items, [])
    ).

'$join_operands'([], Last, _, Last).
'$join_operands'([Next|Rest], First, Name, Term) :- Term =.. [Name, First, Tail], '$join_operands'(Rest, Next, Name, Tail).

'$operands'(Name, Term) -->
    ( { compound(Term), Term =.. [Name, Left, Right] } -> '$operands'(Name, Left), '$operands'(Name, Right) ; [Term] ).

mkconj(A, B, Both) :- ( A == true -> Both = B ; B == true -> Both = A ; Both = (A, B) ).
mkdisj(A, B, Either) :-
    ( ( A == false ; A == fail ) -> Either = B ; ( B == false ; B == fail ) -> Either = A ; Either = (A ; B) ).

extend_goal(Goal, Extra, Extended) :-
    ( var(Goal) -> Extended =.. [call, Goal|Extra] ; '$extend'(Goal, Extra, Extended) ).

pi_head(Indicator, Head) :-
    (   ( nonvar(Indicator), Indicator = _:_ ; nonvar(Head), Head = _:_ )
    ->  Indicator = Module:Plain, Head = Module:Own, pi_head(Plain, Own)
    ;   nonvar(Indicator), Indicator = Name//Shown -> Arity is Shown + 2, functor(Head, Name, Arity)
    ;   Indicator = Name/Arity, functor(Head, Name, Arity)
    ).

most_general_goal(Goal, General) :- pi_head(Indicator, Goal), pi_head(Indicator, General).
