% Prints the outcome of each goal of goals.txt, and how each line of terms.txt reads and is written.
% It runs in GNU Prolog and, under the flag iso, in Hornpipe. Both files are in the working folder.

report(Goals) :-
    open(Goals, read, In),
    repeat,
    read(In, Goal),
    ( Goal == end_of_file -> !, close(In) ; outcome(Goal, Outcome), show(Goal), write(' ==> '), show(Outcome), nl, fail ).

outcome(Goal, Outcome) :- catch(findall(Goal, Goal, Outcome), error(Formal, _), formal(Formal, Outcome)).

% What the standard leaves to each system is left out.
formal(syntax_error(_), syntax_error) :- !.
formal(Formal, Formal).

show(Term) :- \+ \+ ( numbervars(Term, 0, _), writeq(Term) ).

% Runs a goal while the alias s stands for a file with this text.
reading(Text, Options, Goal) :-
    open(scratch, write, Out), write(Out, Text), close(Out),
    open(scratch, read, In, [alias(s)|Options]),
    catch(( call(Goal) -> Found = true ; Found = fail ), Ball, Found = throw(Ball)),
    close(In),
    call(Found).

report_terms(Terms) :-
    open(Terms, read, In),
    repeat,
    line(In, Line),
    ( Line == end_of_file -> !, close(In) ; atom_chars(Text, Line), report_term(Text), fail ).

line(In, Line) :-
    get_char(In, Char),
    ( Char == end_of_file -> Line = Char ; Char == '\n' -> Line = [] ; Line = [Char|Rest], line(In, Rest) ).

report_term(Text) :-
    write(Text), write(' ==> '),
    atom_concat(Text, ' .\n', Sentence),
    catch(( reading(Sentence, [], read(s, Term)), writeq(Term), write('    '), write_canonical(Term) ),
          error(syntax_error(_), _),
          write(syntax_error)),
    nl.

main :- report('goals.txt'), report_terms('terms.txt').
