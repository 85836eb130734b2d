% Constraints over the integers. The arithmetic relations, reification and the propagators are in Rust.

:- library(clpfd).
:- alias(clpz, clp/clpfd).
:- op(760, yfx, #<==>).
:- op(750, xfy, #==>).
:- op(750, yfx, #<==).
:- op(740, yfx, #\/).
:- op(730, yfx, #\).
:- op(720, yfx, #/\).
:- op(710, fy, #\).
:- op(700, xfx, [#>, #<, #>=, #=<, #=, #\=, in, ins, in_set]).
:- op(450, xfx, ..).
:- op(150, fx, #).
:- public '#='/2, '#\\='/2, '#<'/2, '#>'/2, '#=<'/2, '#>='/2.
:- public '#<==>'/2, '#==>'/2, '#<=='/2, '#\\/'/2, '#/\\'/2, '#\\'/2, '#\\'/1.
:- public fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2.

in(Term, Domain) :- '$fd_in'([Term], Domain).

ins(Terms, Domain) :- '$fd_in'(Terms, Domain).

fd_var(Term) :- get_attr(Term, clpfd, _).

'$fd_integers'(Terms) :- '$fd_in'(Terms, '..'(inf, sup)).

all_different(Terms) :- '$fd_global'(all_different(Terms)).

all_distinct(Terms) :- '$fd_global'(all_distinct(Terms)).

sum(Terms, Relation, Value) :-
    '$fd_integers'(Terms),
    '$fd_sum'(Terms, 0, Sum),
    '$fd_relate'(Relation, Sum, Value).

'$fd_sum'([], Sum, Sum).
'$fd_sum'([Term|Terms], Before, Sum) :- '$fd_sum'(Terms, Before + Term, Sum).

scalar_product(Factors, Terms, Relation, Value) :-
    must_be(list(integer), Factors),
    '$fd_integers'(Terms),
    '$fd_products'(Factors, Terms, 0, Sum),
    '$fd_relate'(Relation, Sum, Value).

'$fd_products'([], [], Sum, Sum).
'$fd_products'([Factor|Factors], [Term|Terms], Before, Sum) :- '$fd_products'(Factors, Terms, Before + Factor * Term, Sum).

'$fd_relate'(Relation, Left, Right) :-
    (   var(Relation) -> instantiation_error(Relation)
    ;   Relation == (#=) -> #=(Left, Right)
    ;   Relation == (#\=) -> #\=(Left, Right)
    ;   Relation == (#<) -> #<(Left, Right)
    ;   Relation == (#>) -> #>(Left, Right)
    ;   Relation == (#=<) -> #=<(Left, Right)
    ;   Relation == (#>=) -> #>=(Left, Right)
    ;   domain_error(scalar_product_relation, Relation)
    ).

chain(Terms, Relation) :-
    '$fd_integers'(Terms),
    must_be(ground, Relation),
    ( memberchk(Relation, [#=, #<, #=<, #>, #>=]) -> true ; domain_error(chain_relation, Relation) ),
    ( Terms = [First|Rest] -> '$fd_chain'(Rest, First, Relation) ; true ).

'$fd_chain'([], _, _).
'$fd_chain'([Next|Rest], Last, Relation) :- '$fd_relate'(Relation, Last, Next), '$fd_chain'(Rest, Next, Relation).

element(Index, Terms, Value) :- '$fd_global'(element(Index, Terms, Value)).

tuples_in(Tuples, Rows) :-
    must_be(list(list), Tuples),
    must_be(list(list(integer)), Rows),
    '$fd_global'(tuples_in(Tuples, Rows)).

lex_chain(Lists) :-
    must_be(list(list), Lists),
    maplist('$fd_integers', Lists),
    ( Lists = [First|Rest] -> maplist(same_length(First), Rest) ; true ),
    '$fd_global'(lex_chain(Lists)).

global_cardinality(Terms, Pairs) :- global_cardinality(Terms, Pairs, []).

global_cardinality(Terms, Pairs, Options) :-
    '$fd_integers'(Terms),
    must_be(list, Pairs),
    must_be(list, Options),
    maplist('$fd_cardinality_pair', Pairs, Keys, Counts),
    ( sort(Keys, Sorted), same_length(Keys, Sorted) -> true ; domain_error(gcc_unique_key_pairs, Pairs) ),
    list_to_fdset(Keys, Domain),
    ins(Terms, Domain),
    length(Terms, Length),
    '$fd_global'(global_cardinality(Terms, Pairs)),
    sum(Counts, #=, Length),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  must_be(list(list(integer)), Matrix),
        maplist('$fd_cost'(Keys), Terms, Matrix, Costs),
        sum(Costs, #=, Cost)
    ;   true
    ).

'$fd_cardinality_pair'(Pair, Key, Count) :-
    must_be(nonvar, Pair),
    ( Pair = Key-Count -> must_be(integer, Key) ; domain_error(gcc_pair, Pair) ).

'$fd_cost'(Keys, Term, Row, Cost) :- element(Index, Keys, Term), element(Index, Row, Cost).

circuit(Terms) :-
    must_be(list, Terms),
    length(Terms, Length),
    ins(Terms, '..'(1, Length)),
    '$fd_global'(circuit(Terms)).

cumulative(Tasks) :- cumulative(Tasks, [limit(1)]).

cumulative(Tasks, Options) :-
    must_be(list(nonvar), Tasks),
    must_be(list(nonvar), Options),
    (   Options == [] -> Limit = 1
    ;   Options = [limit(Limit)] -> must_be(integer, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    maplist('$fd_task', Tasks),
    '$fd_global'(cumulative(Tasks, [limit(Limit)])).

'$fd_task'(task(Start, Duration, End, Height, _)) :-
    ins([Duration, Height], '..'(0, sup)),
    '$fd_integers'([Start, End]),
    #=(End, Start + Duration),
    '$fd_finite'([Start, End]).

serialized(Starts, Durations) :-
    must_be(list(integer), Durations),
    '$fd_integers'(Starts),
    pairs_keys_values(Tasks, Starts, Durations),
    '$fd_each_pair'(Tasks, '$fd_one_after_other').

'$fd_one_after_other'(A-M, B-N) :- #\/(#=<(A + M, B), #=<(B + N, A)).

disjoint2(Rectangles) :- must_be(list(compound), Rectangles), '$fd_each_pair'(Rectangles, '$fd_side_by_side').

'$fd_side_by_side'(First, Second) :-
    First =.. [_, X, Width, Y, Height],
    Second =.. [_, U, Across, V, Up],
    #\/(#\/(#=<(X + Width, U), #=<(U + Across, X)), #\/(#=<(Y + Height, V), #=<(V + Up, Y))).

'$fd_each_pair'([], _).
'$fd_each_pair'([First|Rest], Goal) :- maplist(call(Goal, First), Rest), '$fd_each_pair'(Rest, Goal).

automaton(Signature, Nodes, Arcs) :- automaton(Signature, _, Signature, Nodes, Arcs, [], [], _).

% States are numbered, and each step is a row Number, From, Label, To of the arcs' table.
automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initials, Finals) :-
    maplist(must_be(list), [Signature, Nodes, Arcs, Counters, Initials]),
    ( var(Sequence) -> Sequence = Signature ; must_be(list, Sequence) ),
    findall(State, ( member(Node, Nodes), arg(1, Node, State) ; member(Arc, Arcs), ( arg(1, Arc, State) ; arg(3, Arc, State) ) ), All),
    sort(All, States),
    findall([Number, From, Label, To], '$fd_arc'(Arcs, States, Number, From, Label, To), Rows),
    '$fd_states'(source, Nodes, States, First),
    foldl('$fd_transition'(t(Template, Counters, Arcs), Rows), Signature, Sequence, First-Initials, Last-Finals),
    '$fd_states'(sink, Nodes, States, Last).

'$fd_arc'(Arcs, States, Number, From, Label, To) :-
    nth1(Number, Arcs, Arc),
    Arc =.. [arc, Source, Label, Target|_],
    once(nth1(From, States, Source)),
    once(nth1(To, States, Target)).

'$fd_states'(Kind, Nodes, States, Variable) :-
    Node =.. [Kind, State],
    findall(Number, ( member(Node, Nodes), nth1(Number, States, State) ), Numbers),
    list_to_fdset(Numbers, Domain),
    in(Variable, Domain).

'$fd_transition'(Rules, Rows, Label, Item, From-Before, To-After) :-
    tuples_in([[Number, From, Label, To]], Rows),
    (   Before == [] -> After = []
    ;   copy_term_nat(Rules, t(Item, Before, Arcs)),
        same_length(Before, After),
        foldl('$fd_count_on'(Number, Before, After), Arcs, 1, _)
    ).

'$fd_count_on'(Number, Before, After, Arc, Own, Next) :-
    ( Arc = arc(_, _, _, Values) -> true ; Values = Before ),
    maplist('$fd_counter'(#=(Number, Own)), After, Values),
    Next is Own + 1.

'$fd_counter'(Condition, Counter, Value) :- #==>(Condition, #=(Counter, Value)).

zcompare(Order, A, B) :-
    (   nonvar(Order) -> '$fd_ordered'(Order, A, B)
    ;   integer(A), integer(B) -> compare(Order, A, B)
    ;   freeze(Order, zcompare(Order, A, B)), '$fd_global'(zcompare(Order, A, B))
    ).

'$fd_ordered'(Order, A, B) :-
    '$fd_integers'([A, B]),
    (   Order == (<) -> #<(A, B)
    ;   Order == (>) -> #>(A, B)
    ;   Order == (=) -> #=(A, B)
    ;   must_be(oneof([<, =, >]), Order)
    ).

transpose(Rows, Columns) :-
    must_be(list(list), Rows),
    (   Rows = [First|Rest] -> maplist(same_length(First), Rest), '$fd_columns'(First, Rows, Columns)
    ;   Columns = []
    ).

'$fd_columns'([], _, []).
'$fd_columns'([_|Count], Rows, [Column|Columns]) :- '$fd_column'(Rows, Column, Rests), '$fd_columns'(Count, Rests, Columns).

'$fd_column'([], [], []).
'$fd_column'([[First|Rest]|Rows], [First|Column], [Rest|Rests]) :- '$fd_column'(Rows, Column, Rests).

indomain(Term) :- label([Term]).

label(Terms) :- labeling([], Terms).

labeling(Options, Terms) :-
    must_be(list, Options),
    '$fd_finite'(Terms),
    Search = search(Selection, Order, Branching),
    '$fd_options'(Options, Options, Search, Costs),
    ( var(Selection) -> Selection = leftmost ; true ),
    ( var(Order) -> Order = up ; true ),
    ( var(Branching) -> Branching = step ; true ),
    '$fd_optimise'(Costs, Terms, Search).

'$fd_options'([], _, _, []).
'$fd_options'([Option|Options], All, Search, Costs) :-
    (   var(Option) -> instantiation_error(Option)
    ;   Option = min(Value) -> #=(Cost, Value), Costs = [Cost|Others]
    ;   Option = max(Value) -> #=(Cost, -Value), Costs = [Cost|Others]
    ;   '$fd_option'(Option, Position)
    ->  arg(Position, Search, Chosen),
        (   var(Chosen) -> Chosen = Option, Costs = Others
        ;   Chosen == Option -> domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        )
    ;   domain_error(labeling_option, Option)
    ),
    '$fd_options'(Options, All, Search, Others).

'$fd_option'(Option, 1) :- memberchk(Option, [leftmost, ff, ffc, min, max]).
'$fd_option'(Option, 2) :- memberchk(Option, [up, down]).
'$fd_option'(Option, 3) :- memberchk(Option, [step, enum, bisect]).

% Branch and bound finds the least cost. The solutions that have it come first, and then the rest.
'$fd_optimise'([], Terms, Search) :- '$fd_search'(Terms, Search, none).
'$fd_optimise'([Cost|Costs], Terms, Search) :-
    functor(Best, best, 1),
    nb_setarg(1, Best, none),
    (   '$fd_search'(Terms, Search, Cost-Best), must_be(integer, Cost), nb_setarg(1, Best, Cost), fail
    ;   arg(1, Best, Least), integer(Least)
    ),
    (   Cost = Least, '$fd_optimise'(Costs, Terms, Search)
    ;   #>(Cost, Least), '$fd_optimise'([Cost|Costs], Terms, Search)
    ).

'$fd_search'(Terms, Search, Bound) :-
    ( Bound = Cost-best(Least), integer(Least) -> #<(Cost, Least) ; true ),
    Search = search(Selection, Order, Branching),
    (   '$fd_select'(Selection, Terms, Variable, Rest)
    ->  '$fd_branch'(Branching, Order, Variable), '$fd_search'(Rest, Search, Bound)
    ;   true
    ).

'$fd_branch'(step, Order, Variable) :-
    ( Order == up -> fd_inf(Variable, Value) ; fd_sup(Variable, Value) ),
    ( '$fd_fix'(Variable, Value) ; '$fd_remove'(Variable, Value) ).
'$fd_branch'(enum, Order, Variable) :- '$fd_search'([Variable], search(leftmost, Order, step), none).
'$fd_branch'(bisect, Order, Variable) :-
    fd_inf(Variable, Low), fd_sup(Variable, High),
    Middle is min((Low + High) // 2, High - 1),
    (   Order == up -> ( #=<(Variable, Middle) ; #>(Variable, Middle) )
    ;   ( #>(Variable, Middle) ; #=<(Variable, Middle) )
    ).

% An FD set is a domain in the form that fd_dom/2 gives, and 1..0 if it is empty.
fd_set(Term, Set) :- fd_dom(Term, Set).

in_set(Term, Set) :- in(Term, Set).

is_fdset(Set) :- catch('$fd_set'(same, Set, Normal), error(_, _), fail), Set == Normal.

empty_fdset('..'(1, 0)).

empty_interval(Low, High) :- '$fd_set'(same, '..'(Low, High), Set), empty_fdset(Set).

range_to_fdset(Domain, Set) :- '$fd_set'(same, Domain, Set).

fdset_to_range(Set, Domain) :- '$fd_set'(same, Set, Domain).

list_to_fdset(Values, Set) :-
    must_be(list(integer), Values), empty_fdset(Empty), foldl('$fd_or', Values, Empty, Union), range_to_fdset(Union, Set).

'$fd_or'(Part, Before, \/(Before, Part)).

fdset_to_list(Set, Values) :- findall(Value, ( in(Value, Set), indomain(Value) ), Values).

fdset_member(Value, Set) :- in(Value, Set), indomain(Value).

fdset_singleton(Set, Value) :- ( nonvar(Value) -> range_to_fdset(Value, Set) ; Set = '..'(Value, Value) ).

fdset_interval(Set, Low, High) :- Set = '..'(Low, High), \+ empty_interval(Low, High).

fdset_min(Set, Low) :- in(Value, Set), fd_inf(Value, Low).

fdset_max(Set, High) :- in(Value, Set), fd_sup(Value, High).

fdset_size(Set, Size) :- ( in(Value, Set) -> fd_size(Value, Size) ; Size = 0 ).

fdset_parts(Set, Low, High, Rest) :-
    (   var(Set) -> fdset_union('..'(Low, High), Rest, Set)
    ;   fdset_min(Set, Low), '$fd_first_end'(Set, High), fdset_subtract(Set, '..'(Low, High), Rest)
    ).

'$fd_first_end'(Set, High) :- ( Set = \/(First, _) -> '$fd_first_end'(First, High) ; fdset_max(Set, High) ).

fdset_complement(Set, Others) :- '$fd_set'(complement, Set, Others).

fdset_union(A, B, Union) :- range_to_fdset(\/(A, B), Union).

fdset_union(Sets, Union) :- empty_fdset(Empty), foldl(fdset_union, Sets, Empty, Union).

fdset_subtract(A, B, Rest) :- fdset_complement(A, Outside), fdset_complement(\/(Outside, B), Rest).

fdset_intersection(A, B, Common) :- fdset_complement(B, Outside), fdset_subtract(A, Outside, Common).

fdset_add_element(Set, Value, Larger) :- fdset_union(Set, Value, Larger).

fdset_del_element(Set, Value, Smaller) :- fdset_subtract(Set, Value, Smaller).

fdset_disjoint(A, B) :- fdset_intersection(A, B, Common), empty_fdset(Common).

fdset_intersect(A, B) :- \+ fdset_disjoint(A, B).

fdset_subset(A, B) :- fdset_subtract(A, B, Rest), empty_fdset(Rest).

fdset_eq(A, B) :- range_to_fdset(A, Set), range_to_fdset(B, Set).
