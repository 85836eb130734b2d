:- module(macros, []).
:- dynamic collected/1.

user:term_expansion(squares(Count), Facts) :-
    findall(square(N, S), ( between(1, Count, N), S is N * N ), Facts).
user:term_expansion(command(Name), []) :- assertz(collected(Name)).
user:term_expansion(end_of_file, [commands(Names), end_of_file]) :-
    findall(Name, retract(collected(Name)), Names),
    Names \== [].

user:goal_expansion(double(X, Y), Y is 2 * X).
