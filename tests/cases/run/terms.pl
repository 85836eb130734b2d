% Inspecting, building, comparing and sorting terms; text; writing and reading.

parts(T, N, A) :- functor(T, N, A).
nth_arg(N, T, A) :- arg(N, T, A).
copy_shape(T, C) :- functor(T, N, A), functor(C, N, A).
args(0, _, []) :- !.
args(N, T, [A|As]) :- arg(N, T, A), M is N - 1, args(M, T, As).
lengths([], []).
lengths([A|As], [N-Cs|Ns]) :- atom_length(A, N), atom_codes(A, Cs), lengths(As, Ns).
output(Goal, Text) :- catch(with_output_to(string(Text), Goal), error(Formal, _), functor(Formal, Text, _)).

:- op(700, xfx, ===>).

t(R) :- member(G, [parts(f(a,b), _, _), parts(_, g, 2), parts(_, 1.5, 0), parts(_, _, 1), parts(_, f(a), 1), parts(_, 1.5, 1), parts(_, f, -1), parts([a], _, _),
                   nth_arg(2, f(a,b), _), nth_arg(3, f(a,b), _), nth_arg(_, f(a,b), _), nth_arg(1, a, _), nth_arg(x, f(a), _),
                   copy_shape(f(a,b), _), args(2, f(x,y), _), args(3, f(x,y), _), lengths([ab,12], _), lengths([_], _),
                   f(a,_) =.. _, _ =.. [g,1], _ =.. [1], _ =.. [f(a),1], _ =.. _, copy_term(f(X,_,X), _),
                   term_variables(f(X,g(_,X)), _), unify_with_occurs_check(X, f(X)), subsumes_term(f(_), f(a)),
                   subsumes_term(f(X,X), f(_,_)), f(X,_) =@= f(_,X), f(X,X) =@= f(_,_), compare(_, 1, a), compare(x, 1, 2)]), all(G, R).
t(T-Ks) :- member(T, [_, a, 1, 1.5, "s", f(x), [a], 100000000000000000000]),
           findall(K, ( member(K, [var, atom, number, integer, float, atomic, compound, callable, string, is_list, ground]), call(K, T) ), Ks).
t(L) :- msort([f(b), b, 2, 1.0, 1, g(a), f(a,a), "s", a, [x], 2, -3], L).
t(R) :- member(G, [sort([c,a,b,a], _), keysort([b-1,a-2,b-0], _), keysort([a], _), sort(0, @>=, [1,3,2,3], _),
                   sort(2, @<, [f(a,2),f(b,1),f(c,2)], _), sort([a|_], _), length([a,b], _), length(_, 2), length(a, _), length(_, -1)]), all(G, R).
t(R) :- member(G, [atom_codes(_, "ab"), atom_chars(12, _), atom_chars(_, ['1']), atom_chars(_, _), char_code(_, 955), atom_length('añb', _),
                   number_codes(_, " 0x1f"), number_chars(_, [a]), atom_number('1.5e3', _), atom_number(a, _),
                   name(_, "12"), atom_string(_, "a"), upcase_atom('añ', _), atom_concat(a, 1, _), atom_concat(_, _, ab), atom_concat(_, b, ab),
                   atom_concat(_, b, _), sub_atom(abc, _, _, _, _), sub_atom(banana, _, _, _, ana), sub_atom(hello, 1, _, 1, _),
                   sub_atom(hello, _, 2, 0, _), sub_atom(hello, 9, _, _, _), atomic_list_concat([a,1,"s"], _), atomic_list_concat([a,b], ', ', _),
                   atomic_list_concat(_, ',', 'a,,b'), atomic_list_concat([_], _), string_concat("a", b, _), string_concat(_, _, "a"),
                   string_chars(_, [a]), string_codes(12, _), string_length("abc", _), string_upper("a", _), number_string(_, "42"),
                   sub_string("hello", 1, 3, _, _), string_code(1, "a", _), split_string("a, b,,c", ",", " ", _), split_string("/a//b/", "/", "", _),
                   split_string("  a  b ", " ", " ", _), split_string(" a b ", "", " ", _), term_to_atom(_, 'f(X,Y,X)'), term_to_atom(f('A',"s"), _),
                   atom_to_term('p(X,Y)', _, _), term_string(_, "a ===> b"), char_type(a, alpha), char_type('7', digit(_)), char_type('A', upper(_)),
                   char_type(a, lower(_)), char_type(a, to_lower(_)), char_type('A', to_lower(_)), char_type(a, to_upper(_)), char_type('A', to_upper(_)),
                   code_type(0' , space), char_type(a, to_lower('A')), char_type('A', to_lower(a)), char_type('A', to_upper(a)), char_type('_', alnum), char_type(!, punct),
                   normalize_space(atom(_), "  a   b "), current_op(_, _, ===>), format(atom(_), "~w", x)]), all(G, R).
t(R) :- member(G, [write('a b'+"s"), writeq(['A'|b]-'\n'), print(a===>b), write_canonical([f(X,_,X),1+2]), writeq(- 1 - -1), writeq({a,b}),
                   write_term(1+'$VAR'(1), [ignore_ops(true), numbervars(true)]), write_term(f(X), [variable_names(['Y'=X])]), tab(1+1), put_char(x),
                   format("~a~~ ~q ~s~n", [a, 'B', [104,105]]), format("~d ~2d ~D ~8r ~16R", [1, 314, 1234567, 64, 255]),
                   format("~2f ~0f ~3e ~g ~1f", [3.14159, 2.5, 1234.5, 0.5, 7]), format("~c~3c~*c~i", [97, 98, 2, 99, x]),
                   format("~w~t~8|~w~n~t~w~6|~t~w~t~7+|", [a, b, c, d]), format("~`-t~10|~N~`*t~d~5|", [7]), format("~w", []),
                   format("x", [a]), portray_clause((p(X, _) :- q(X), ( X = 1 -> true ; \+ r )))]), output(G, R).
t(L) :- open_string("a(X, Y).\n% c\nb ===> \"s\". c", S), read_term(S, A, [variable_names(V)]), read(S, B),
        catch(read(S, _), error(syntax_error(_), _), C = syntax), read(S, D), close(S), L = [A,V,B,C,D].
t(L) :- open_string("añ\nrest", S), get_char(S, A), peek_code(S, B), read_line_to_string(S, C), read_line_to_string(S, D),
        get_char(S, E), close(S), L = [A,B,C,D,E].
t(R) :- member(G, [open('no such file', read, _), get_char(user_output, _), write(nowhere, a), close(_)]), all(G, R).
t(R) :- member(G, [retract((parts(_, _, _) :- _)), aggregate(count, X, Y^member(X-Y, [a-1,a-2,b-1]), _)]), all(G, R).
t(Found) :- consult('tests/cases/run/consulted/words'), consult('tests/cases/run/consulted/words'),
            G = phrase(greeting(_), _), findall(G, G, Found).
t(R) :- member(T, [f(g(h(i)), a), [1,2,3,4,5], [1], [[a,b,c],d]]), member(D, [0, 2, 3]), output(write_term(T, [max_depth(D)]), R).
t(R) :- member(G, [copy_term(f(X,X), _, _), proper_length([a], _), proper_length(_, _), current_char_conversion(a, _),
                   set_stream_position(nowhere, p), getenv('no such variable', _)]), all(G, R).
