% A running program loads files as the compiler does.
load(Name) :- atom_concat('tests/cases/stated/', Name, File), consult(File).
%? load('order'), findall(_K, stock(_K, _), Ks), seen(Cs) ==> Ks = [nails,bolts,screws], Cs = [red]
%? load('modules/main'), findall(_X, say(_, _X), L), greeting(G), echo(E) ==> L = [hi,salut], G = salut, E = salut
%? load('scopes/main'), joined(J), relay(R), owner(true, M), computed(C), other_name(N) ==> J = [a,b], R = other, M = user, C = [tools,tools], N = other
%? load('expansion/main'), commands(L), area(1, A), chosen(C), default_point(P) ==> L = [start,stop], A = 4, C = middle, P = point(0,0,_A)
