% Runs the benchmarks of the DPPD library. A benchmark's file has the facts orig_prog/1,
% pd_query/1 and run_time_queries/1.

facts(File, Facts) :- read_file_to_terms(File, Facts, [syntax_errors(quiet), encoding(iso_latin_1)]).

% Prints the name of the program, and then the goal to specialise.
describe(File) :-
    facts(File, Facts),
    memberchk(orig_prog(Program), Facts),
    memberchk(pd_query([Goal]), Facts),
    numbervars(Goal, 0, _),
    format('~w~n~W~n', [Program, Goal, [quoted(true), numbervars(true)]]).

% For each program, prints a line: the hash of all answers, the inferences and the seconds that the
% queries take. Programs take turns, and the least time of each counts.
compare_programs(File, Programs) :-
    facts(File, Facts),
    memberchk(run_time_queries(Lists), Facts),
    append(Lists, Queries),
    maplist(load(Queries), Programs, Modules),
    maplist(outcome(Queries), Modules, Hashes, Counts),
    Counts = [Count|_],
    Repeats is 1 + 100000 // (Count + 10),
    findall(Module-Time, ( between(1, 15, _), member(Module, Modules), seconds(Module, Repeats, Time) ), Times),
    maplist(report(Times), Modules, Hashes, Counts).

load(Queries, Program, Program) :-
    style_check(-singleton),
    load_files(Program:Program, [silent(true)]),
    forall(member(Query, Queries), assertz(Program:('$queries' :- Query, fail))),
    assertz(Program:'$queries'),
    compile_predicates([Program:'$queries'/0]).

outcome(Queries, Module, Hash, Count) :-
    findall(Query, ( member(Query, Queries), call(Module:Query) ), Answers),
    variant_sha1(Answers, Hash),
    statistics(inferences, Before),
    Module:'$queries',
    statistics(inferences, After),
    % Two of them are those of the measuring.
    Count is After - Before - 2.

seconds(Module, Repeats, Time) :-
    statistics(cputime, Start),
    forall(between(1, Repeats, _), Module:'$queries'),
    statistics(cputime, End),
    Time is (End - Start) / Repeats.

report(Times, Module, Hash, Count) :-
    aggregate_all(min(Time), member(Module-Time, Times), Least),
    format('~w ~d ~e~n', [Hash, Count, Least]).
