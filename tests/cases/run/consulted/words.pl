:- initialization((word(W), writeln(W))).

greeting(W) --> [hello, W], { word(W) }.

word(world).
word(there).
