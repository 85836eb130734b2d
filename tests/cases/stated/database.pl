% retract/1 and clause/2 see the clauses that there were when they were called.
:- dynamic job/1.
job(1). job(2). job(3).
drain(Xs) :- findall(X, (retract(job(X)), ( X == 1 -> retract(job(2)) ; true )), Xs).
%? drain(Xs) ==> Xs = [1,2,3]
%? findall(_X, (retract(job(_X)), assertz(job(_X))), Xs), findall(_X, job(_X), Ys) ==> Xs = [1,2,3], Ys = [1,2,3]
%? findall(_X, (clause(job(_X), true), retractall(job(_))), Xs) ==> Xs = [1,2,3]
