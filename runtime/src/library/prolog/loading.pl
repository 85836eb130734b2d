% Loading files while the program runs, and what the loader itself calls.

:- meta_predicate consult(:), reconsult(:), ensure_loaded(:), use_module(:), use_module(:, ?).
:- meta_predicate reexport(:), load_files(:), load_files(:, ?), '[|]'(:, ?), import(:), export(:).
:- meta_predicate discontiguous(:), multifile(:), meta_predicate(:).
:- meta_predicate initialization(0), initialization(0, ?).

consult(Files) :- '$load'(consult, Files, []).
reconsult(Files) :- '$load'(consult, Files, []).
ensure_loaded(Files) :- '$load'(ensure_loaded, Files, []).
use_module(Files) :- '$load'(use_module, Files, []).
use_module(File, Imports) :- '$load'(use_module, File, [Imports]).
reexport(Files) :- '$load'(reexport, Files, []).
load_files(Files) :- '$load'(consult, Files, []).
load_files(Files, Options) :- '$load'(load_files, Files, [Options]).
'[|]'(Qualified, Files) :- strip_module(Qualified, Module, File), consult(Module:[File|Files]).
discontiguous(Indicators) :- '$load'(discontiguous, Indicators, []).
multifile(Indicators) :- '$load'(multifile, Indicators, []).
meta_predicate(Heads) :- '$load'(meta_predicate, Heads, []).
export(Indicators) :- '$load'(export, Indicators, []).
import(Indicator) :- '$directive'(user:import(Indicator), '.').

'$load'(Name, Qualified, Rest) :-
    strip_module(Qualified, Module, First),
    must_be(nonvar, First),
    Directive =.. [Name, First|Rest],
    ( prolog_load_context(directory, Folder) -> true ; Folder = '.' ),
    '$directive'(Module:Directive, Folder).

% Once the program runs, there is nothing to wait for.
initialization(Goal) :- ignore(Goal).
initialization(Goal, _) :- ignore(Goal).

'$set_load_context'(Pairs) :- b_setval('$load_context', Pairs).

prolog_load_context(Key, Value) :-
    nb_current('$load_context', Pairs),
    ( nonvar(Key) -> memberchk(Key-Found, Pairs), Value = Found ; member(Key-Value, Pairs) ).

source_location(File, Line) :- prolog_load_context(file, File), prolog_load_context(line, Line).

'$source_module'(Module) :- ( prolog_load_context(module, Own) -> Module = Own ; Module = user ).

exists_source(library(Name)) :- format(atom(Text), '~w', [Name]), '$is_provided'(Text), !.
exists_source(Source) :-
    absolute_file_name(Source, _, [file_type(prolog), access(read), file_errors(fail)]).

% What the program's hooks say that a path alias means.
'$alias_values'(Alias, Values) :- findall(Value, '$alias_value'(Alias, Value), Values).

'$alias_value'(Alias, Value) :- '$defines'(file_search_path(_, _)), user:file_search_path(Alias, Value).
'$alias_value'(library, Value) :- '$defines'(library_directory(_)), user:library_directory(Value).

expand_term(Term, Expanded) :-
    '$term_expansions'(Term, Result),
    ( is_list(Result) -> maplist('$expand_clause', Result, Expanded) ; '$expand_clause'(Result, Expanded) ).

% As expand_term/2, but always a list. A grammar rule whose goals stay is left for the loader.
'$expansions'(Term, Expanded) :-
    '$term_expansions'(Term, Result),
    ( is_list(Result) -> Terms = Result ; Terms = [Result] ),
    maplist('$expand_if_changed', Terms, Expanded).

'$expand_if_changed'(Term, Expanded) :-
    (   nonvar(Term), Term = (_ --> _)
    ->  (   catch(dcg_translate_rule(Term, Plain), error(_, _), fail),
            '$expand_clause'(Plain, Clause), Clause \== Plain
        ->  Expanded = Clause
        ;   Expanded = Term
        )
    ;   '$expand_clause'(Term, Expanded)
    ).

% The hook of each module sees what that of the one before has made.
'$term_expansions'(Term, Result) :-
    '$source_module'(Module),
    '$hook_modules'(Module, Modules),
    foldl('$expand_in', Modules, Term, Result).

'$hook_modules'(Module, Modules) :-
    (   Module == user -> Modules = [user, system]
    ;   '$module_facts'(Module, Facts), memberchk(parent(Parent), Facts)
    ->  Modules = [Module|Rest], '$hook_modules'(Parent, Rest)
    ;   Modules = [Module, user, system]
    ).

'$expand_in'(Module, Term, Result) :-
    (   is_list(Term) -> foldl('$expand_member'(Module), Term, Result, [])
    ;   nonvar(Term), '$call_hook'(Module, term_expansion, Term, Own) -> Result = Own
    ;   Result = Term
    ).

'$expand_member'(Module, Term, All, Rest) :-
    '$expand_in'(Module, Term, Result),
    ( is_list(Result) -> append(Result, Rest, All) ; All = [Result|Rest] ).

'$call_hook'(Module, Name, Term, Result) :-
    ( Hook =.. [Name, Term, _, Result, _] ; Hook =.. [Name, Term, Result] ),
    '$defines'(Module:Hook),
    Module:Hook.

'$expand_clause'(Term, Clause) :- '$source_module'(Module), '$expand_clause'(Term, Module, Clause).

'$expand_clause'(Term, _, Clause) :- var(Term), !, Clause = Term.
'$expand_clause'('$source_location'(_, _):Term, Module, Clause) :- !, '$expand_clause'(Term, Module, Clause).
'$expand_clause'(Module:Term, _, Module:Clause) :- atom(Module), !, '$expand_clause'(Term, Module, Clause).
'$expand_clause'((Head --> Body), Module, Clause) :-
    !,
    dcg_translate_rule((Head --> Body), Plain),
    '$expand_clause'(Plain, Module, Clause).
'$expand_clause'((Head :- Body), Module, (Head :- Goal)) :- !, '$expand_goal'(Body, Module, [], Goal).
'$expand_clause'((Head => Body), Module, (Head => Goal)) :- !, '$expand_goal'(Body, Module, [], Goal).
'$expand_clause'((:- Body), Module, (:- Goal)) :- !, '$expand_goal'(Body, Module, [], Goal).
'$expand_clause'(Fact, _, Fact).

expand_goal(Goal, Expanded) :- '$source_module'(Module), '$expand_goal'(Goal, Module, [], Expanded).

% Seen holds the goals that are being expanded, none of which is expanded again inside itself.
'$expand_goal'(Goal, _, _, Expanded) :- \+ callable(Goal), !, Expanded = Goal.
'$expand_goal'(Goal, Module, Seen, Expanded) :-
    \+ ( member(Earlier, Seen), Earlier == Goal ),
    '$hook_modules'(Module, Modules),
    member(Own, Modules),
    '$call_hook'(Own, goal_expansion, Goal, Result),
    Result \== Goal,
    !,
    '$expand_goal'(Result, Module, [Goal|Seen], Expanded).
'$expand_goal'(Module:Goal, _, Seen, Expanded) :-
    !,
    ( atom(Module) -> '$expand_goal'(Goal, Module, Seen, Inner) ; Inner = Goal ),
    Expanded = Module:Inner.
'$expand_goal'(Goal, Module, Seen, Expanded) :-
    (   compound(Goal), predicate_property(Module:Goal, meta_predicate(Declaration))
    ->  Goal =.. [Name|Arguments],
        Declaration =.. [_|Marks],
        maplist('$expand_argument'(Module, Seen), Marks, Arguments, Results),
        Expanded =.. [Name|Results]
    ;   Expanded = Goal
    ).

'$expand_argument'(Module, Seen, Mark, Argument, Result) :-
    (   Mark == (^), nonvar(Argument), Argument = Variables^Goal
    ->  Result = Variables^Inner, '$expand_argument'(Module, Seen, ^, Goal, Inner)
    ;   ( Mark == 0 ; Mark == (^) ) -> '$expand_goal'(Argument, Module, Seen, Result)
    ;   integer(Mark), callable(Argument), Argument \= _:_
    ->  '$expand_closure'(Argument, Mark, Module, Seen, Result)
    ;   Result = Argument
    ).

% A closure is expanded if its missing arguments stay at the end.
'$expand_closure'(Closure, Count, Module, Seen, Result) :-
    length(Extra, Count),
    '$extend'(Closure, Extra, Goal),
    (   '$expand_goal'(Goal, Module, Seen, Expanded),
        term_variables(Extra, Distinct), Distinct == Extra,
        Expanded =.. Parts, append(Front, Back, Parts), Back == Extra,
        \+ ( member(Variable, Extra), contains_var(Variable, Front) )
    ->  Result =.. Front
    ;   Result = Closure
    ).
