% The libraries lists, apply, pairs, ordsets, assoc and yall.

add(X, Y, Z) :- Z is X + Y.
even(X) :- X mod 2 =:= 0.
half(X, Y) :- even(X), Y is X // 2.
by_length(Order, A, B) :- length(A, M), length(B, N), compare(Order, M, N).
put(K, A, B) :- put_assoc(K, A, v(K), B).
del(K, A, B) :- del_assoc(K, A, _, B).
depth(t, 0).
depth(t(_, _, _, L, R), D) :- depth(L, A), depth(R, B), abs(A - B) =< 1, D is max(A, B) + 1.
shuffled(N, Ks) :- findall(K, ( between(1, N, I), K is I * 37 mod 101 ), Ks).

t(R) :- member(G, [member(_, [a,b]), memberchk(f(_), [a,f(1),f(2)]), append(_, _, [1]), append([[a],[],[b]], _), select(_, [a,b], _),
                   selectchk(b, [a,b,b], _), select(b, [a,b], x, _), nextto(_, _, [1,2,3]), last([1,2], _), last([], _), reverse([1,2,3], _),
                   nth0(1, [a,b], _), nth1(_, [a,b], _), nth1(0, [a], _), nth0(_, [a,b], _, _), nth1(2, _, x, [a,b]), nth0(a, [a], _),
                   delete([a,f(_),f(b)], f(c), _), subtract([a,b,c], [b], _), intersection([a,b], [b,c], _), union([a,b], [b,c], _),
                   subset([a], [b,a]), list_to_set([b,a,b,1,1.0], _), permutation([1,2,3], _), flatten([a,[b,[_,[]]],c], _), is_set([a,a]),
                   clumped([a,a,b,a], _), sum_list([1,2.5], _), max_list([1,3,2], _), min_list([], _), max_member(_, [1,a,f(x)]),
                   min_member(_, [b,a]), numlist(2, 4, _), predsort(by_length, [[a,b],[c],[d,e],[]], _), pairs_keys_values(_, [a], [1]),
                   pairs_keys([a-1], _), pairs_values([a-1], _), transpose_pairs([a-2,b-1], _), group_pairs_by_key([a-1,a-2,b-3], _),
                   maplist(even, [2,4]), maplist(add(1), [1,2], _), maplist(add, [1], [2], _), foldl(add, [1,2,3], 0, _), scanl(add, [1,2], 0, _),
                   include(even, [1,2], _), exclude(even, [1,2], _), partition(even, [1,2,3], _, _), convlist(half, [1,2,4], _),
                   partition(compare(=), [], _, _, _), list_to_ord_set([b,a], _), ord_union([a,c], [b,c], _), ord_union([[b],[a]], _),
                   ord_intersection([a,b], [b,c], _), ord_subtract([a,b], [b], _), ord_memberchk(b, [a,b]), ord_add_element([a,c], b, _),
                   ord_del_element([a,b], a, _), ord_subset([a], [a,b]), ord_symdiff([a,b], [b,c], _), ord_disjoint([a], [b]),
                   must_be(integer, a), must_be(positive_integer, 0), must_be(list, [a|_])]), all(G, R).
t(L) :- N = 10, maplist(add(N), [1,2], L).
t(S) :- numlist(1, 50, L), include(even, L, E), foldl(add, E, 0, S).
t(L) :- maplist([X,Y]>>(Y is X * X), [1,2,3], L).
t(N-L) :- maplist({N}/[X,X-N]>>true, [a,b], L).
t(S) :- foldl([X,A,B]>>(B is A + X), [1,2], 0, S).
t(Z) :- call([X]>>add(X), 1, 2, Z).
t(Ks-V) :- list_to_assoc([b-2,a-1,c-3], A), assoc_to_keys(A, Ks), get_assoc(b, A, V), \+ get_assoc(d, A, _).
t(K-V) :- list_to_assoc([b-2,a-1], A), ( gen_assoc(K, A, V) ; max_assoc(A, K, V) ; min_assoc(A, K, V) ).
t(Keys) :- shuffled(100, Ks), empty_assoc(E), foldl(put, Ks, E, A), depth(A, _), shuffled(80, Gone), foldl(del, Gone, A, B), depth(B, _), assoc_to_keys(B, Keys).
t(L) :- list_to_assoc([a-1,b-2], A), map_assoc(add(1), A, B), assoc_to_list(B, L).
t(R) :- member(G, [offset(1, member(_, [a,b,c])), distinct(X, member(X-_, [a-1,a-2,b-3])), distinct(member(_, [a,a,b])),
                   order_by([desc(X), asc(Y)], member(X-Y, [1-b,2-z,1-a])), findnsols(2, X, member(X, [a,b,c]), _), findnsols(2, _, fail, _),
                   findnsols(2, X, member(X, [a,b]), _), aggregate_all(count, X, member(X-_, [a-1,a-2,b-3]), _),
                   option(a(_), [b(1),a(2)]), option(a(_), [a=1]), option(a(_), [], 7), select_option(a(_), [b(1),a(2)], _),
                   sumlist([1,2], _), pairs_keys([], _), foreach(member(X, [1,2]), member(X, [2,1])), max_member(_, []),
                   term_to_atom(_, 'a:b'), tab(user_output, 0), ground(a), nb_setval(k, 1), sum_list([], _)]), all(G, R).

t(Text) :-
    member(X, [0.125, 0.375, 2.5, -0.004, 1.005, 0.1, 99.995, 1.0e15, 1.0e22, -7, 5.0e-324]),
    format(atom(Text), "~0f ~2f ~10f", [X, X, X]).
t(Parts) :-
    member(Text-Separators-Pad, ["é,ü;→ x"-",;"-"", "a→b→→c"-"→"-"", "→ a,b →"-","-"→ ", "/a//b/"-"/"-"/", ""-","-" "]),
    split_string(Text, Separators, Pad, Parts).
