% Directed graphs as ordered lists of Vertex-Neighbours, where the neighbours are an ordered set.

:- library(ugraphs).

vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).

edges(Graph, Edges) :- foldl('$edges_from', Graph, Edges, []).

'$edges_from'(From-Targets, Edges, Rest) :- foldl('$edge'(From), Targets, Edges, Rest).

'$edge'(From, To, [From-To|Edges], Edges).

vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, Sorted),
    pairs_keys_values(Sorted, Sources, Targets),
    append([Vertices, Sources, Targets], Mentioned),
    sort(Mentioned, All),
    '$with_edges'(All, Sorted, Graph).

'$with_edges'([], _, []).
'$with_edges'([Vertex|Vertices], Edges, [Vertex-Targets|Graph]) :-
    '$same_key'(Edges, Vertex, Targets, Rest),
    '$with_edges'(Vertices, Rest, Graph).

add_vertices(Graph, Vertices, Larger) :- vertices_edges_to_ugraph(Vertices, [], New), ugraph_union(Graph, New, Larger).
add_edges(Graph, Edges, Larger) :- vertices_edges_to_ugraph([], Edges, New), ugraph_union(Graph, New, Larger).

del_vertices(Graph, Vertices, Smaller) :- sort(Vertices, Gone), convlist('$without_vertices'(Gone), Graph, Smaller).

'$without_vertices'(Gone, Vertex-Targets, Vertex-Kept) :- \+ ord_memberchk(Vertex, Gone), ord_subtract(Targets, Gone, Kept).

del_edges(Graph, Edges, Smaller) :-
    sort(Edges, Gone), edges(Graph, All), ord_subtract(All, Gone, Kept),
    vertices(Graph, Vertices), '$with_edges'(Vertices, Kept, Smaller).

ugraph_union([], Graph, Union) :- !, Union = Graph.
ugraph_union(Graph, [], Union) :- !, Union = Graph.
ugraph_union([V-Vs|A], [W-Ws|B], [Entry|Union]) :-
    compare(Order, V, W),
    (   Order == (<) -> Entry = V-Vs, ugraph_union(A, [W-Ws|B], Union)
    ;   Order == (>) -> Entry = W-Ws, ugraph_union([V-Vs|A], B, Union)
    ;   ord_union(Vs, Ws, Both), Entry = V-Both, ugraph_union(A, B, Union)
    ).

neighbours(Vertex, [Own-Targets|Graph], Neighbours) :-
    ( Own == Vertex -> Neighbours = Targets ; neighbours(Vertex, Graph, Neighbours) ).

neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

transpose_ugraph(Graph, Transposed) :-
    edges(Graph, Edges), transpose_pairs(Edges, Reversed),
    vertices(Graph, Vertices), vertices_edges_to_ugraph(Vertices, Reversed, Transposed).

complement(Graph, Complement) :- vertices(Graph, Vertices), maplist('$non_neighbours'(Vertices), Graph, Complement).

'$non_neighbours'(Vertices, Vertex-Targets, Vertex-Others) :-
    ord_add_element(Targets, Vertex, Taken),
    ord_subtract(Vertices, Taken, Others).

compose(First, Second, Composition) :-
    vertices(Second, Vertices), add_vertices(First, Vertices, Whole),
    ord_list_to_assoc(Second, Map),
    maplist('$two_steps'(Map), Whole, Composition).

'$two_steps'(Map, Vertex-Middles, Vertex-Ends) :- convlist('$targets'(Map), Middles, Sets), ord_union(Sets, Ends).

'$targets'(Map, Vertex, Targets) :- get_assoc(Vertex, Map, Targets).

reachable(Vertex, Graph, Vertices) :-
    ord_list_to_assoc(Graph, Map),
    get_assoc(Vertex, Map, _),
    '$reach'([Vertex], Map, t, Vertices).

'$reach'([], _, Seen, Vertices) :- assoc_to_keys(Seen, Vertices).
'$reach'([Vertex|Pending], Map, Seen, Vertices) :-
    (   get_assoc(Vertex, Seen, _) -> '$reach'(Pending, Map, Seen, Vertices)
    ;   ( get_assoc(Vertex, Map, Targets) -> append(Targets, Pending, Next) ; Next = Pending ),
        put_assoc(Vertex, Seen, true, More),
        '$reach'(Next, Map, More, Vertices)
    ).

transitive_closure(Graph, Closure) :- ord_list_to_assoc(Graph, Map), maplist('$closed'(Map), Graph, Closure).

'$closed'(Map, Vertex-Targets, Vertex-Reached) :- '$reach'(Targets, Map, t, Reached).

top_sort(Graph, Sorted) :- top_sort(Graph, Sorted, []).

% A vertex is taken as soon as its last predecessor has been.
top_sort(Graph, Sorted, Tail) :-
    transpose_ugraph(Graph, Reversed),
    maplist('$in_degree', Reversed, Degrees),
    convlist('$is_source', Degrees, Sources),
    ord_list_to_assoc(Degrees, Counts),
    ord_list_to_assoc(Graph, Map),
    '$top_sort'(Sources, Map, Counts, Order),
    same_length(Order, Degrees),
    append(Order, Tail, Sorted).

'$in_degree'(Vertex-Sources, Vertex-Count) :- length(Sources, Count).

'$is_source'(Vertex-0, Vertex).

'$top_sort'([], _, _, []).
'$top_sort'([Vertex|Ready], Map, Counts, [Vertex|Order]) :-
    ( get_assoc(Vertex, Map, Targets) -> true ; Targets = [] ),
    foldl('$release', Targets, Counts-Ready, Lower-Next),
    '$top_sort'(Next, Map, Lower, Order).

'$release'(Vertex, Counts-Ready, Lower-Next) :-
    get_assoc(Vertex, Counts, Count), Left is Count - 1, put_assoc(Vertex, Counts, Left, Lower),
    ( Left =:= 0 -> Next = [Vertex|Ready] ; Next = Ready ).

connect_ugraph([], 0, []) :- !.
connect_ugraph(Graph, Start, [Start-Vertices|Graph]) :-
    vertices(Graph, Vertices),
    Vertices = [First|_],
    ( number(First) -> Start is First - 1 ; Start = -1 ).
