% What has a path of its own once it is long, many or cyclic.
:- dynamic cell/2, named/1, rule/1.

% Parts of long texts, at every position.
long(Unit, Text) :- findall(Part, ( between(1, 30, I), atom_concat(Unit, I, Part) ), Parts), atomic_list_concat(Parts, Text).
parts_agree(Atom) :-
    atom_chars(Atom, Chars), length(Chars, N), atom_length(Atom, N), atom_string(Atom, String), string_length(String, N),
    forall(nth0(I, Chars, Char),
           ( sub_atom(Atom, I, 1, After, Char), sub_string(String, B, 1, After, Piece), B == I, atom_string(Char, Piece),
             J is I + 1, string_code(J, String, Code), string_code(J, Atom, Code), char_code(Char, Code) )),
    Past is N + 1, \+ string_code(Past, String, _), \+ sub_atom(Atom, N, 1, _, _), sub_string(String, N, 0, 0, "").
%? forall(member(_U, [ab, 'é', 'a\x4e16\\x1f600\']), ( long(_U, _A), parts_agree(_A) )) ==> true
%? long('\x4e16\é', _A), atom_string(_A, _S), findall(_B, sub_string(_S, _B, _, _, "é2"), Bs), sub_atom(_A, 100, 3, After, _) ==> Bs = [4,68,72,76,80,84,88,92,96,100,104], After = 8
%? long('é', _A), atom_string(_A, _S), string_concat(_S, "", _T), _S == _T, assertz(named(_S)), named(_T), atom_string(_B, _T), _A == _B ==> true
%? findall(_B, sub_atom(aaaa, _B, _, _, aa), Bs), findall(_B, sub_atom(ab, _B, _, _, ''), Es) ==> Bs = [0,1,2], Es = [0,1,2]
%? findall(_P, sub_atom(abc, _, _, 1, _P), As), findall(_P, sub_atom(abc, 1, _, _, _P), Bs), findall(_P, sub_atom(abc, _, 2, _, _P), Ls) ==> As = [ab,b,''], Bs = ['',b,bc], Ls = [ab,bc]
%? findall(_P, sub_atom(abc, _X, _X, _, _P), As), findall(_P, sub_atom(abc, _X, 1, _X, _P), Bs), findall(_P, sub_atom(1234, _, 5, _, _P), Cs) ==> As = ['',b], Bs = [b], Cs = []

% Many terms on one line.
read_all(Stream, Terms) :- read(Stream, Term), ( Term == end_of_file -> Terms = [] ; Terms = [Term|Rest], read_all(Stream, Rest) ).
%? findall(f(_I, 'a. b', "é. ", 0'., 1.5), between(1, 40, _I), _Ts), with_output_to(string(_S), forall(member(_T, _Ts), format("~q. /* c. d */ ", [_T]))), open_string(_S, _In), read_all(_In, _Read), _Read == _Ts ==> true

% Keys inside compounds, and in several arguments.
grid :-
    forall(( between(1, 9, X), between(1, 9, Y), V is 10 * X + Y ), assertz(cell(at(X, Y), V))),
    assertz(cell(at(_, 4), column)), asserta(cell(_, any)), assertz(cell(at(3, 4, 5), other)), assertz(cell(none, none)),
    assertz(cell(at("s", 1.5), boxed)), assertz(cell(at([a, f(b)], 4), deep)).
%? grid, findall(_V, cell(at(3, 4), _V), Both), findall(_V, cell(at(_, 4), _V), Second), findall(_V, cell(at(3, _), _V), First) ==> Both = [any,34,column], Second = [any,14,24,34,44,54,64,74,84,94,column,deep], First = [any,31,32,33,34,35,36,37,38,39,column]
%? grid, findall(_V, cell(at("s", 1.5), _V), Boxed), findall(_V, cell(at([a, f(b)], 4), _V), Deep), findall(_V, cell(at([a, _], _), _V), Open) ==> Boxed = [any,boxed], Deep = [any,column,deep], Open = [any,column,deep]
%? grid, cell(at(2, 2), 22), retract(cell(at(2, 2), 22)), asserta(cell(at(2, 2), new)), findall(_V, ( cell(at(2, 2), _V), assertz(cell(at(2, 2), late)) ), Vs) ==> Vs = [new,any]
%? grid, forall(between(1, 50, _), ( once(( cell(at(5, 5), _V), integer(_V) )), retract(cell(at(5, 5), _V)), _W is _V + 1, assertz(cell(at(5, 5), _W)) )), findall(_V, cell(at(5, 5), _V), Vs) ==> Vs = [any,105]

% Atoms that only one place keeps, while others are made and dropped.
:- table tabled/1.
tabled(Atom) :- atom_concat(in_, table, Atom).
waste :- forall(between(1, 300, I), atom_concat(waste, I, _)).
keep :-
    \+ \+ ( atom_concat(in_, fact, A), assertz(named(A)), atom_concat(in_, body, B), G =.. [B, x], assertz((rule(X) :- X = G)),
            atom_concat(in_, global, C), nb_setval(key, C), tabled(_) ).
%? keep, waste, named(A), rule(B), nb_getval(key, C), tabled(D) ==> A = in_fact, B = in_body(x), C = in_global, D = in_table
%? findall(_A, ( between(1, 3, _I), atom_concat(bag, _I, _A), waste ), As), ( atom_concat(in_, choice, B), between(1, 2, _N), waste, _N = 2 -> true ) ==> As = [bag1,bag2,bag3], B = in_choice

% Updates that backtracking undoes.
count(0) :- !.
count(N) :- b_setval(v, f(N)), M is N - 1, count(M).
%? b_setval(v, f(start)), ( count(50), ( count(40), garbage_collect, fail ; b_getval(v, f(1)), count(30), fail ) ; b_getval(v, V) ) ==> V = f(start)

% Cycles beside a large heap, and sharing that is no cycle.
ring(N, Ring) :- numlist(1, N, Items), append(Items, Ring, Ring).
%? ring(100, _A), ring(100, _B), ring(101, _C), _A == _B, _A = _B, _A \= _C, copy_term(_A-_, _D-_), _D == _A, cyclic_term(f(x, _D, y)), ground(_A) ==> true
%? _S = g(_V, [1, 2]), _T = f(_S, h(_S, _S), _S), acyclic_term(_T), copy_term(_T, _U), _U =@= _T, _U \== _T, findall(_T, true, [_W]), _W =@= _T ==> true

% Long lists to sort.
keys(Keys) :- findall(K, ( between(1, 12, I), N is I * 7 mod 5 - 2, atom_concat(a_long_name, N, A), member(K, [p(N, A), p(N, I)]) ), Keys).
%? keys(_Ks), sort(_Ks, [A, B, _, C|_]), sort(1, @>=, _Ks, [D, E|_]), sort(2, @>, _Ks, [F, G|_]), msort([p(0.5, x)|_Ks], _Ms), nth1(15, _Ms, H) ==> A = p(-2,5), B = p(-2,10), C = p(-1,3), D = p(2,a_long_name2), E = p(2,2), F = p(2,a_long_name2), G = p(1,a_long_name1), H = p(0.5,x)
%? findall(_L, findnsols(2, f(_X), between(1, 5, _X), _L), Ls) ==> Ls = [[f(1),f(2)],[f(3),f(4)],[f(5)]]

% Big integers.
%? _A is -(7 ** 30), _B is 3 ** 41, Q is _A // _B, D is _A div _B, M is _A mod _B, R is _A rem _B, S is _A >> 70, G is gcd(_A, 0), X is _A /\ _B ==> Q = -617973, D = -617974, M = 23172493481468744273, R = -13300502895702042130, S = -19092, G = 22539340290692258087863249, X = 35311066907004057635
%? A is truncate(-1.0e25), B is float(2 ** 80 + 1), C is -(2 ** 63) - 1 + 1, D is msb(2 ** 100), E is \ (2 ** 64), format(atom(F), "~16r", [-(2 ** 70) - 255]) ==> A = -10000000000000000905969664, B = 1.2089258196146292e+24, C = -9223372036854775808, D = 100, E = -18446744073709551617, F = '-4000000000000000ff'
%? _A is 7 ** 20000, _B is _A * _A // (7 ** 19999), atom_length(_B, N), term_to_atom(_B, _T), atom_number(_T, _C), _C == _B, R is _B mod 1000003 ==> N = 16903, R = 643907

% Counters under many names.
%? gensym(a, A), gensym(b, B), gensym(a, C), reset_gensym(a), gensym(a, D), gensym(b, E), reset_gensym, gensym(b, F) ==> A = a1, B = b1, C = a2, D = a1, E = b2, F = b1
