% Terms and goals that the program rewrites as it is read.
:- use_module(macros).
:- use_module(library(record)).

squares(3).
%? findall(_N-_S, square(_N, _S), L) ==> L = [1-1,2-4,3-9]

command(start). command(stop).
%? commands(L) ==> L = [start,stop]

area(R, A) :- double(R, D), once(double(D, A)).
size(N) --> [X], { double(X, N) }.
%? area(1, A), phrase(size(N), [4]) ==> A = 4, N = 8
%? expand_term(squares(1), L) ==> L = [square(1,1)]

arrow(=>>). arrow(<<=).
:- forall(arrow(Name), op(700, xfx, Name)).
link(a =>> b).
%? link(_L), _L =.. Parts ==> Parts = [=>>,a,b]

:- dynamic level/1.
:- X is 1 + 1, assertz(level(X)).
:- if((level(L), L > 2)).
chosen(high).
:- elif((arrow(A), atom_length(A, 3), exists_source(library(lists)))).
chosen(middle).
:- else.
chosen(low).
:- endif.
%? chosen(C), findall(_L, level(_L), Ls) ==> C = middle, Ls = [2]

:- record point(x:integer = 0, y:integer = 0, label).
%? make_point([y(2)], _P), set_label_of_point(a, _P, Q), point_y(Q, Y), is_point(Q) ==> Q = point(0,2,a), Y = 2
%? default_point(_P), catch(set_x_of_point(a, _P, _), error(E, _), true) ==> E = type_error(integer,a)

sign(N, S), N < 0 => S = minus.
sign(0, S) => S = zero.
%? sign(-1, A), sign(0, B) ==> A = minus, B = zero
kind(f(X, X), K) => K = same.
kind(L, K), L = [_|_] => K = list.
kind(g(_), K) => K = g.
%? kind(f(_X, _X), A), kind([1], B), kind(g(_), C) ==> A = same, B = list, C = g
%? member(_T, [_, f(_, _)]), catch(kind(_T, _), error(existence_error(E, _), _), true) ==> E = matching_rule | E = matching_rule
