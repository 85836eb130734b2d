% Prints the answers of the goal in the environment variable GOAL, as `hornpipe run` does.
:- module(stated, []).

print_answers :-
    getenv('GOAL', Text),
    term_string(Goal, Text, [variable_names(Names), module(user)]),
    exclude([Name=_]>>sub_atom(Name, 0, _, _, '_'), Names, Shown),
    forall(( user:Goal *-> Line = Shown ; Line = false ), print_line(Line)).

print_line(false) :- writeln(false).
print_line([]) :- writeln(true).
print_line([First|Rest]) :-
    term_variables([First|Rest], Variables),
    foldl(name_variable, Variables, 0'A, _),
    print_binding(First),
    forall(member(Binding, Rest), ( write(', '), print_binding(Binding) )),
    nl.

name_variable('$VAR'(Name), Letter, Next) :- atom_codes(Name, [0'_, Letter]), Next is Letter + 1.

print_binding(Name=Value) :-
    format('~w = ~W', [Name, Value, [quoted(true), numbervars(true), priority(699)]]).
