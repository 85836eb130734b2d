% Writing, reading and classifying text, and pushing it back in a grammar rule.
portray(secret(_)) :- write(hidden).
%? with_output_to(string(S), print(f(secret(1)))) ==> S = "f(hidden)"
%? format(string(S), "~p ~q", [[secret(1), 'A'-secret(2)], secret(3)]) ==> S = "[hidden,'A'-hidden] secret(3)"
%? format(string(S), "~W ~@", [g(secret(1)), [portray(true)], write(x)]) ==> S = "g(hidden) x"
%? format(string(S), "~4I", [123456789]) ==> S = "1_2345_6789"
%? catch(term_to_atom(_, '"C:\\zip"'), error(syntax_error(_), _), R = refused) ==> R = refused
%? ( char_type('7', alpha) -> A = yes ; A = no ), ( char_type('_', alpha) -> B = yes ; B = no ) ==> A = no, B = no
%? findall(_N, (member(_T, [alnum, csym, graph, punct, space, end_of_line]), aggregate_all(count, (between(0, 255, _C), code_type(_C, _T)), _N)), Ns) ==> Ns = [127,128,190,63,6,4]

tail(Rest), Rest --> [_].
front(Rest), [a|Rest] --> [].
%? phrase(tail([z]), [a, b], R) ==> R = [z,b]
%? phrase(front([b]), [c], R) ==> R = [a,b,c]
