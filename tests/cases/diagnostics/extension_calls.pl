%~ 9 unsupported well-founded negation
p(X) :- call_delays(true, X).
%~ 6 unsupported threads
q :- thread_create(true, _, []).
