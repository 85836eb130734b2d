%~ 9 unsupported attributed variables
p(X) :- freeze(X, true).
%~ 6 unsupported threads
q :- thread_create(true, _, []).
