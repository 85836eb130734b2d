% An update that the program's text does not mention must not reach a clause's constant.
fresh(counter(0)).
same(f(X), f(X)).
%? fresh(A), nb_setarg(1, A, 7), fresh(B) ==> A = counter(7), B = counter(0)
%? ( fresh(_A), setarg(1, _A, f(x)), fail ; fresh(B) ) ==> B = counter(0)
%? fresh(A), fresh(B), setarg(1, A, g(h)), garbage_collect ==> A = counter(g(h)), B = counter(0)
%? A = f(1), same(A, B), setarg(1, B, 2) ==> A = f(1), B = f(2)
