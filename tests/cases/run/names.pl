% Text that must stay text in generated Rust: */ "quotes" \ {braces} and names that Rust uses.

'we\nird*/'('"\\{}', 'r#"\x202E\').
fn('a b').
fn(a_b).
locals(M, Self, Neck, Next, Region, Args, Fn, Match) :-
    M = Self, Neck = Next, Region = Args, Fn = "s\"\n", Match = [M, Neck, Region].
'名前'(É, É).
walk([], Hole_0, Hole_0).
walk([Term|Arg_0], Kept, [Term|Result_0]) :- walk(Arg_0, Kept, Result_0).

t(Codes) :- 'we\nird*/'(A, B), atom_concat(A, B, C), atom_codes(C, Codes).
t(X) :- fn(X).
t(F-L) :- locals(1, _, 2, _, 3, _, F, L).
t(X) :- '名前'(1, X).
t(L) :- walk([a], [b], L).
