% The libraries that a program imports or autoloads.
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(pio)).

t(Outcome) :- goal(Goal), all(Goal, Outcome).

heap_order(Pairs, Sorted) :- list_to_heap(Pairs, Heap), heap_to_list(Heap, Sorted).
heap_use(P-K-N-Size) :-
    list_to_heap([3-c, 1-a], A), singleton_heap(B, 2, b), merge_heaps(A, B, C), delete_from_heap(C, _, a, D),
    min_of_heap(D, P, K, _, N), heap_size(D, Size).
rb_use([Pairs, Next, Previous, Min, Size, Sum]) :-
    list_to_rbtree([b-2, a-1, c-3], A), rb_insert_new(A, d, 4, B), \+ rb_insert_new(B, d, 5, _),
    rb_delete(B, a, C), rb_apply(C, b, succ, D), rb_update(D, c, 9, E), rb_map(E, succ, F), rb_visit(F, Pairs),
    rb_next(F, b, Next, _), rb_previous(F, d, Previous, _), rb_min(F, Min, _), rb_size(F, Size),
    rb_fold([_-V, S0, S]>>(S is S0 + V), F, 0, Sum).
nb_use(List-Size-New) :-
    empty_nb_set(Set), forall(member(X, [c, a, c, f(b), a]), add_nb_set(X, Set)), add_nb_set(a, Set, New),
    nb_set_to_list(Set, List), size_nb_set(Set, Size).
graph([a-[b, c], b-[d], c-[d], d-[], e-[a]]).
on_graph(Goal, Result) :- graph(Graph), call(Goal, Graph, Result).
with_graph(Name, Argument, Result) :- graph(Graph), call(Name, Graph, Argument, Result).
parses(Body, Text, Rest) :- string_codes(Text, Codes), phrase(Body, Codes, Left), string_codes(Rest, Left).
makes(Body, Text) :- phrase(Body, Codes), string_codes(Text, Codes).
in_file(Text, Goal) :-
    tmp_file(test, File),
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)),
    call_cleanup(once(call(Goal, File)), delete_file(File)).
file_parses(Body, File) :- phrase_from_file(Body, File).
file_terms(Terms, File) :- read_file_to_terms(File, Terms, []).
file_rows(Rows, File) :- csv_read_file(File, Rows).
file_positions([A, B, Line, Again, Last], File) :-
    open(File, read, In), read(In, A), stream_property(In, position(Position)), read(In, B), line_count(In, Line),
    set_stream_position(In, Position), read(In, Again), seek(In, -2, eof, _), get_char(In, Last), close(In).
folders(Names) :-
    tmp_file(tree, Root), directory_file_path(Root, 'a/b', Deep), make_directory_path(Deep),
    directory_file_path(Deep, 'x.pl', File), open(File, write, Out), close(Out), copy_file(File, Root),
    findall(Name, ( directory_member(Root, Path, [recursive(true), extensions([pl])]), atom_concat(Root, Name, Path) ), All),
    msort(All, Names), delete_directory_and_contents(Root), \+ exists_directory(Root).
split_stream(Text, Separator-Field-Line) :-
    open_string(Text, In), read_string(In, ",", " ", Separator, Field), read_line_to_codes(In, Line, []).
references(Found-Left) :-
    recordz(key, one), recorda(key, two, Ref), recordz(key, three), findall(X, recorded(key, X), Found),
    erase(Ref), findall(X, recorded(key, X), Left).
clause_reference(Body) :- assertz((kept(1) :- kept(2)), Ref), clause(kept(_), Body, Ref), erase(Ref), \+ kept(_).
limited(A-B-C) :-
    call_with_inference_limit(true, 1000, A), call_with_inference_limit((repeat, fail), 1000, B),
    catch(call_with_time_limit(0.05, (repeat, fail)), C, true).
debugged(Before-After) :- debug(topic), debugging(topic, Before), nodebug(topic), debugging(topic, After).
small(N, M) :- integer(N), M is N + 1.

goal(max_member(@=<, _, [1, 3, 2])).
goal(min_member(@=<, _, [2, 1, 3])).
goal(selectchk(b, [a, b, b], x, _)).
goal(sumlist([1, 2], _)).
goal(foldl([A, B, C, D, S0, S]>>(S is S0 + A * B + C * D), [1], [2], [3], [4], 0, _)).
goal(scanl([A, B, S0, S]>>(S is S0 + A * B), [1, 2], [3, 4], 0, _)).
goal(ord_intersection([a, b], [b, c], _, _)).
goal(merge_options([a(1), b = 2], [a(3), c(4)], _)).
goal(group_by(K, V, member(K-V, [a-1, b-2, a-3]), _)).
goal(must_be(Type, Value)) :- member(Type-Value, [chars-[a, 1], codes-_, text-1, negative_integer-0, between(1, 2)-1.5, list_or_partial_list-a, char-ab]).
goal(parses((blanks, integer(_), whites, number(_)), " -12 3.5e2x", _)).
goal(parses((string_without(",", _), ",", nonblanks(_), blanks_to_nl), "a b,cd \nx", _)).
goal(parses((string(_), "."), "a.b.", _)).
goal(parses((xinteger(_), blank, prolog_var_name(_), eol), "fF _A1\n", _)).
goal(parses((float(_), alpha_to_lower(_), digits(_), remainder(_)), "+2.0Q07z", _)).
goal(makes((integer(12), " ", atom(a), " ", float(1.5), " ", xinteger(255)), _)).
goal(parses(sequence(digit, _), "12x", _)).
goal(parses(sequence(integer, `,`, _), Text, _)) :- member(Text, ["1,2x", "1,", ""]).
goal(parses(sequence(`[`, integer, `,`, `]`, _), "[1,2]x", _)).
goal(parses(optional(digit(D), { D = none }), Text, _)) :- member(Text, ["1", "x"]).
goal(makes(foreach(member(X, [1, 2]), integer(X), `, `), _)).
goal(makes(sequence(integer, `,`, [1, 2]), _)).
goal(heap_order([2-a, 1-b, 2-c, 1-d, 3-e, 2-f], _)).
goal(heap_use(_)).
goal(rb_use(_)).
goal(nb_use(_)).
goal(vertices_edges_to_ugraph([z], [a-b, b-a, a-b], _)).
goal(on_graph(Name, _)) :- member(Name, [edges, transpose_ugraph, transitive_closure, top_sort, complement, reachable(c), neighbours(a)]).
goal(with_graph(Name, Argument, _)) :- member(Name-Argument, [add_edges-[d-z], del_edges-[a-b], add_vertices-[q, a], del_vertices-[b], compose-[b-[x], x-[]]]).
goal(top_sort([a-[b], b-[a]], _)).
goal(varnumbers(f('$VAR'(1), '$VAR'(0), '$VAR'(1)), _)).
goal(max_var_number(f('$VAR'(4)), 0, _)).
goal(mapsubterms(small, f(1, [2, a]), _)).
goal(foldsubterms([N, A, B]>>(integer(N), B is A + N), f(1, [2]), 0, _)).
goal(term_subsumer(f(a, b, a), f(c, b, c), _)).
goal(term_factorized(f(g(a), g(a), h), _, _)).
goal(term_size(f(a, [1.5]), _)).
goal(same_functor(f(a, b), _, _)).
goal(occurrences_of_var(X, f(X, g(X), _), _)).
goal(contains_term(g(_), f(g(1)))).
goal(unifiable(f(_, b), f(g(_), b), _)).
goal(comma_list(_, [a, b, c])).
goal(swritef(_, '%w and %5l|%5r|%5c|\\n', [a, b, c, d])).
goal(parses(csv(_), "a,\"b,\"\"c\",1.5\r\n2, x,\n", _)).
goal(parses(csv(_, [separator(0';), strip(true), convert(false), functor(r)]), "1 ; a\n", _)).
goal(parses(csv(_), "a,b\nc\n", _)).
goal(makes(csv([row(a, 'b,c', 1), row("x\"y", '', 2.0)]), _)).
goal(argv_options([a, '--size=3', '--no-colour', '-v', '--long-name=x', '--', '-b'], _, _)).
goal(stamp_date_time(Stamp, _, Zone)) :- member(Stamp-Zone, [951825600.5-'UTC', -1-0, 0-3600]).
goal(date_time_stamp(date(2024, 14, 0, 25, 0, 0, 0, -, -), _)).
goal(format_time(atom(_), '%F %T %a %b %e %j %U %V %y %I%p %z %3f %%', date(2021, 1, 3, 15, 4, 5.25, -3600, -, -))).
goal(parse_time(Text, _, _)) :- member(Text, ['2006-12-08T17:29:44+01:00', '20061208', '2006-W49-5', 'Fri, 08 Dec 2006 15:29:44 GMT', nonsense]).
goal(day_of_the_week(date(2000, 2, 29), _)).
goal(file_base_name(Path, _)) :- member(Path, ['/a/b.c', 'a/b/', a]).
goal(file_directory_name(Path, _)) :- member(Path, ['/a/b.c', '/a', a]).
goal(file_name_extension(Base, Extension, Path)) :- member(Base-Extension-Path, [_-_-'a.b/c.d.e', _-_-'a.b/c', a-pl-_, 'a.pl'-pl-_, _-pl-'x.pl']).
goal(absolute_file_name('/a/./b/../c', _)).
goal(relative_file_name('/a/b/c', '/a/d/e', _)).
goal(wildcard_match("*.[a-c]{x,y}?", "f.bxz")).
goal(in_file("1 2\n", file_parses((integer(_), blank, integer(_), eol)))).
goal(in_file("a. f(X, X).\n", file_terms(_))).
goal(in_file("a,1\nb,2\n", file_rows(_))).
goal(in_file("one.\ntwo.\nz\n", file_positions(_))).
goal(folders(_)).
goal(split_stream(" a b ,c\nd", _)).
goal(string_lines("a\n\nb\n", _)).
goal(string_lines(_, [a, "b"])).
goal(dedent_lines("  a\n\n    b", _, [])).
goal(indent_lines("> ", "a\n\nb", _)).
goal(phrase(utf8_codes([0'a, 0xe9, 0x20ac, 0x1f600]), _)).
goal(phrase(utf8_codes(_), [0xe2, 0x82, 0xac, 0x41])).
goal(divmod(-7, 2, _, _)).
goal(nth_integer_root_and_remainder(3, -30, _, _)).
goal(concat(a, b, _)).
goal(string_to_list(_, [0'a])).
goal(random(4, 5, _)).
goal(randset(3, 3, _)).
goal(random_select(_, [a], _)).
goal(to_lower(0'A, _)).
goal(to_upper(0'a, _)).
goal(format_to_codes('~w', [a], _, _)).
goal(references(_)).
goal(clause_reference(_)).
goal(limited(_)).
goal(debugged(_)).
