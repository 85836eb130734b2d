:- module(colours, [describe/2]).

helper(colours).
describe(Colour, Colour-H) :- call(helper, H), assertz(log(Colour)).
