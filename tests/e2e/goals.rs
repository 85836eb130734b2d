//! Goals as arguments: `--cps`, `derive`, `--fuse` and the semantics with stuck goals.

mod random;
mod specialise;

use crate::prolog::{assert_same_behaviour, compile};
use crate::support::{Output, Run, Scratch, curry_tool, files_in, hornpipe, on_text, root, swipl};
use hornpipe::goals::{cps, fuse};
use hornpipe::horn::GoalKind;
use hornpipe::load::load_text;
use std::fs;
use std::path::PathBuf;

const PAPER: [&str; 5] = ["deepest", "flipcheck", "treesum", "regexpr", "maxmark"];

fn sample(name: &str) -> PathBuf {
    root().join(format!("samples/goals/{name}.pl"))
}

fn derive_in(style: &str, name: &str) -> Output {
    let files = [sample(name), sample(name).with_extension("script")];
    hornpipe().args(["derive", "--cps-style", style]).args(files).run()
}

fn derive_sample(name: &str) -> Output {
    derive_in("flat", name)
}

fn derive(program: &str, script: &str) -> Output {
    let scratch = Scratch::new();
    scratch.write("p.pl", program);
    scratch.write("p.script", script);
    scratch
        .hornpipe()
        .args(["derive", "--message-format=short", "-Anever-succeeds", "p.pl", "p.script"])
        .run()
}

/// The clauses of a program, whatever their variables are called.
fn clauses(text: &str) -> Vec<hornpipe_runtime::Term> {
    let predicates = load_text(text).program.predicates.into_values();
    predicates.flat_map(|predicate| predicate.clauses).map(|clause| clause.to_term()).collect()
}

fn fused(name: &str) -> String {
    compile(&sample(name), &["--fuse", "-Afuse"])
}

/// What SWI-Prolog prints for `goal` with the program `text` and tests/oracles/answers.pl.
fn ask(text: &str, goal: &str) -> String {
    let scratch = Scratch::new();
    let files = [&*scratch.write("p.pl", text), &root().join("tests/oracles/answers.pl")];
    swipl(&files, goal).run().success()
}

fn answers(text: &str, goals: &[impl AsRef<str>], limit: usize) -> Vec<String> {
    let goals: String = goals.iter().map(|goal| format!("goal({}).\n", goal.as_ref())).collect();
    ask(&format!("{text}\n{goals}"), &format!("print_answers({limit})"))
        .lines()
        .map(String::from)
        .collect()
}

fn goals_for(name: &str) -> &'static [&'static str] {
    match name {
        "deepest" => &["deepest(t(t(l(a),l(b)),l(c)),X)", "deepest(t(l(a),t(l(b),l(c))),a)"],
        "flipcheck" => &["flipcheck(t(l(N),0,l(a)),Y)", "flipcheck(t(l(0),s(0),l(s(0))),Y)"],
        "treesum" => &[
            "treesum(t(t(l(s(0)),l(0)),l(s(s(0)))),N)",
            "treesum(t(l(N),0),Z)",
            "treesum(t(l(s(0)),l(foo)),N)",
            "treesum(t(l(foo),l(0)),N)",
        ],
        "regexpr" => &["match([2,0,0,1,1,0],N)", "match([0,0,2],N)", "match([0,1,3,1],s(N))"],
        "maxmark" => &["mmark(s(0),[[3,8,-2,4],[1,3],[1,8,1]],L)", "mmark(0,[[1]],[])"],
        _ => &[
            "join3([a,b],[c],[d],L)",
            "join3([a],[],Z,[b])",
            "join3([A,B],[Y],Z,L)",
            "mean([1,2,6],M)",
            "mean([],M)",
            "evens(s(s(0)),E)",
            "steep([8,4,2,1])",
            "fib(s(s(s(s(s(s(0)))))),F)",
            "fib(s(s(s(0))),3)",
            "steep([8,4,3,2])",
            "balanced(node(leaf,node(leaf,leaf)))",
        ],
    }
}

#[test]
fn the_scripts_yield_the_paper_s_programs() {
    for name in PAPER {
        let output = derive_in("paper", name);
        let strength = if name == "maxmark" { "weakly" } else { "strongly" };
        assert!(
            output.stderr.contains(&format!("{strength} correct and keeps safety")),
            "{}",
            output.stderr
        );
        assert_eq!(output.stderr.contains("assumed"), matches!(name, "treesum" | "maxmark"));
        insta::assert_snapshot!(format!("derived_{name}"), output.success());
    }
}

#[test]
fn unsound_steps_are_refused() {
    for case in include_str!("../cases/derive/refused.txt").split("\n== ").skip(1) {
        let (title, rest) = case.split_once('\n').unwrap();
        let [program, script, words] = rest.split("--\n").collect::<Vec<_>>()[..] else {
            panic!("{title}")
        };
        let message = derive(program, script).stderr;
        assert!(
            message.contains(words.trim()) && message.contains("p.script:"),
            "{title}: {message}"
        );
    }
}

#[test]
fn clause_20_as_printed_is_refused() {
    let program = fs::read_to_string(sample("deepest")).unwrap();
    let script = fs::read_to_string(sample("deepest").with_extension("script")).unwrap();
    let by_law = derive(&program, &format!("{script}replace(g/4:1, g(l(N), 1, N, true))."));
    assert!(by_law.error().contains("no replacement law"));
    let by_assumption = derive(&program, &format!("{script}apply(g/4:1, called)."));
    assert!(by_assumption.error().contains("an assumption is false"));
}

#[test]
fn the_laws_of_section_5_are_built_in() {
    let cases = [
        ("true ; a(X)", "true", "weakly"),
        ("a(X), false", "false", "weakly"),
        ("a(X), a(X)", "a(X)", "weakly"),
        ("(a(X) ; b(X)), (a(X) ; a(2))", "a(X) ; b(X), a(2)", "weakly"),
        ("a(X), X = 1", "X = 1, a(X)", "weakly"),
        ("false, a(X) ; b(X)", "b(X)", "strongly"),
        ("a(X) ; a(X)", "a(X)", "strongly"),
        ("k((a(X) ; b(X)))", "k((b(X) ; a(X)))", "strongly"),
        ("a(X), b(X) ; a(X), a(2)", "a(X), (b(X) ; a(2))", "strongly"),
        ("a(X), k(b(X))", "G = b(X), a(X), k(G)", "strongly"),
        ("a(X), f(X, Y) = f(Y, 1)", "a(X), 1 = X", "strongly"),
    ];
    for (old, new, strength) in cases {
        let program = format!("p(X) :- {old}.\na(1).\nb(2).\nk(G) :- G.");
        let output = derive(&program, &format!("replace(p/1, (p(X) :- {new}))."));
        assert!(output.stderr.contains(&format!("{strength} correct")), "{old}: {}", output.stderr);
    }
    let example_11 = derive("p :- p.", "law(stuck, strong, p, _).\napply(p/0, stuck).");
    assert!(example_11.stderr.contains("may not keep safety"), "{}", example_11.stderr);
}

#[test]
fn the_program_can_be_shown_after_each_step() {
    let script = sample("deepest").with_extension("script");
    let output =
        hornpipe().args(["derive", "--show-steps"]).args([sample("deepest"), script]).run();
    assert!(output.stderr.contains("% Step 2: unfold(g/4)."));
    assert!(output.stderr.contains("G = deepest(t(L, R), X)"));
}

#[test]
fn fusion_prints_a_script_that_derives_the_same_program() {
    let scratch = Scratch::new();
    for name in ["deepest", "passes"] {
        let script = scratch.path("found.script");
        compile(&sample(name), &["--fuse", "-Afuse", "--fuse-script", script.to_str().unwrap()]);
        let derived =
            hornpipe().args(["derive", "--cps-style=paper"]).args([sample(name), script]).run();
        let source = load_text(&fs::read_to_string(sample(name)).unwrap()).program;
        let fused = fuse::transform(&source, fuse::DEFAULT_BUDGET).program;
        assert_eq!(clauses(&derived.success()), clauses(&hornpipe::prolog::emit(&fused)));
    }
}

#[test]
fn the_results_are_readable() {
    for name in ["deepest", "passes", "treesum", "regexpr"] {
        insta::assert_snapshot!(format!("fused_{name}"), fused(name));
    }
    insta::assert_snapshot!("flat_flipcheck", derive_sample("flipcheck").success());
    let control = compile(&root().join("tests/cases/prolog/control.pl"), &["--cps"]);
    insta::assert_snapshot!("flat_control", control);
}

#[test]
fn fusion_sees_into_the_library_and_keeps_errors() {
    let source = "both(X, Y, Z, W) :- append(X, Y, T), append(T, Z, W).
        rev([], []).
        rev([X|Xs], R) :- rev(Xs, Ys), append(Ys, [X], R).
        pipe(L, R) :- double(L, M), copy(M, R).
        double([], []).
        double([X|Xs], [Y|Ys]) :- Y is 2 * X, double(Xs, Ys).
        copy([], []).
        copy([X|Xs], [X|Ys]) :- copy(Xs, Ys).";
    let goal = "both([a], [b], [c], W), rev([1, 2, 3], R), rev([_, b], [B|_]), \
        catch(pipe([a], []), error(E, _), true)";
    let output = hornpipe().args(["run", "--fuse", "-", "-g", goal]).run_with(source, 60);
    for words in ["into append_append/4", "gave rev/2 an accumulator"] {
        assert!(output.stderr.contains(words), "{}", output.stderr);
    }
    assert_eq!(
        output.success(),
        "W = [a,b,c], R = [3,2,1], B = b, E = type_error(evaluable,a/0)\n"
    );
}

#[test]
fn an_operation_that_is_not_associative_gets_no_accumulator() {
    let source = "sum(l(N), N). sum(t(L, R), N) :- sum(L, A), sum(R, B), twice(A, B, N).
        twice(0, Y, Y). twice(s(X), Y, s(s(Z))) :- twice(X, Y, Z).";
    let output =
        on_text("p.pl", source, "run", &["--fuse", "-g", "sum(t(t(l(s(0)), l(0)), l(0)), N)"]);
    assert!(output.stderr.contains("found nothing to fuse"), "{}", output.stderr);
    assert_eq!(output.success(), "N = s(s(s(s(0))))\n");
}

#[test]
#[ignore = "needs the Curry tools"]
fn fusion_serves_curry() {
    let scratch = Scratch::new();
    let cases = [
        ("deepest", "deepest(t(t(l(1),l(2)),l(3)),X)", "1\n2\n"),
        ("passes", "steep([4,2,1])", "True\n"),
    ];
    for (name, goal, expected) in cases {
        scratch
            .hornpipe()
            .args(["compile", "--fuse", "-g", goal, "-o", "Fused.curry"])
            .arg(sample(name))
            .run()
            .success();
        assert!(scratch.read("Fused.curry").to_lowercase().contains("rest"));
        let output = curry_tool("sprite-exec")
            .arg("Fused.curry")
            .current_dir(scratch.path(""))
            .run()
            .success();
        let mut values: Vec<&str> = output.split_inclusive('\n').collect();
        values.sort_unstable();
        assert_eq!(values.concat(), expected);
    }
}

#[test]
fn fusion_leaves_alone_what_it_cannot_improve() {
    for name in ["flipcheck", "maxmark"] {
        let output = hornpipe().args(["compile", "--to=prolog", "--fuse"]).arg(sample(name)).run();
        assert!(output.stderr.contains("a round of one pass would cost"), "{}", output.stderr);
        assert_eq!(output.success(), compile(&sample(name), &[]));
    }
    let starved = compile(&sample("deepest"), &["--fuse", "-Afuse", "--fuse-budget=3"]);
    assert_eq!(starved, compile(&sample("deepest"), &[]));
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn transformed_samples_keep_their_answers() {
    for name in PAPER.into_iter().chain(["passes"]) {
        let expected = answers(&compile(&sample(name), &[]), goals_for(name), 100_000);
        assert!(!expected.contains(&"runs".into()));
        let mut versions = vec![fused(name), compile(&sample(name), &["--cps"])];
        versions.push(compile(&sample(name), &["--cps", "--fuse", "-Afuse"]));
        versions.push(compile(&sample(name), &["--cps", "--cps-style", "paper"]));
        let styles = ["flat", "paper"].into_iter().filter(|_| name != "passes");
        versions.extend(styles.map(|style| derive_in(style, name).success()));
        for text in versions {
            assert_eq!(answers(&text, goals_for(name), 100_000), expected, "{text}");
        }
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn fusion_keeps_the_order_of_answers_for_open_inputs() {
    for (name, goal) in [
        ("regexpr", "match([0,X,1],N)"),
        ("treesum", "member(A, [0,s(0)]), treesum(t(l(A),l(B)),N)"),
    ] {
        let goals = [format!("({goal})")];
        assert_eq!(
            answers(&fused(name), &goals, 1000),
            answers(&compile(&sample(name), &[]), &goals, 1000)
        );
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn quadratic_programs_become_linear() {
    let growth = |text: &str, input: &str, goal: &str| {
        let count = |size| format!("\\+ \\+ (N = {size}, {input}, print_inferences({goal}))");
        let counts = ask(text, &format!("{}, {}", count(100), count(1000)));
        let counts: Vec<usize> = counts.lines().map(|count| count.parse().unwrap()).collect();
        println!("{goal}: {counts:?}");
        counts[1] / counts[0]
    };
    let derived = |name| derive_sample(name).success();
    let cases = [
        ("deepest", derived("deepest"), "comb(N, l(a), T)", "deepest(T, _)"),
        ("treesum", derived("treesum"), "comb(N, l(s(0)), T)", "treesum(T, _)"),
        ("regexpr", derived("regexpr"), "copies(N, 0, S)", "match(S, _)"),
        ("deepest", fused("deepest"), "comb(N, l(a), T)", "deepest(T, _)"),
        ("treesum", fused("treesum"), "comb(N, l(s(0)), T)", "treesum(T, _)"),
        ("regexpr", fused("regexpr"), "copies(N, 0, S)", "match(S, _)"),
        ("regexpr", fused("regexpr"), "copies(N, 0, Z), append(Z, [1], S)", "match(S, _)"),
        ("passes", fused("passes"), "copies(N, 0, L)", "steep(L)"),
    ];
    for (name, better, input, goal) in cases {
        assert!(growth(&compile(&sample(name), &[]), input, goal) > 80, "{goal}");
        assert!(growth(&better, input, goal) <= 10, "{goal}");
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn long_chains_of_goals_do_not_overflow() {
    let deep = "comb(100000, l(a), T), deepest(T, X), print(X)";
    assert_eq!(ask(&fused("deepest"), deep), "a");
    let program =
        load_text("n(0). n(N) :- N > 0, M is N - 1, n(M), (true -> true ; true).").program;
    let text = hornpipe::prolog::emit(&cps::transform(&program).0);
    assert_eq!(ask(&text, "n(100000), print(done)"), "done");
}

#[test]
fn continuation_passing_leaves_conjunctions_only_in_wrappers_and_around_cuts() {
    let path = root().join("tests/cases/prolog/control.pl");
    let text = compile(&path, &["--cps", "--cps-style=paper"]);
    insta::assert_snapshot!("cps_control", text);
    let program = load_text(&text).program;
    for clause in program.predicates.values().flat_map(|predicate| &predicate.clauses) {
        let term = clause.body.to_term();
        let has = |name: &str| term.subterms().any(|part| part.name().is_some_and(|n| n == name));
        let is_wrapper = matches!(clause.body.conjuncts(), [first, _]
            if matches!(&first.kind, GoalKind::Call(call) if clause.head.args().starts_with(call.args())));
        let is_data = has("show_c");
        assert!(!has(",") || has("!") || is_wrapper || is_data, "{term}");
    }
}

#[test]
#[ignore = "needs SWI-Prolog and GNU Prolog"]
fn continuation_passing_keeps_behaviour() {
    for path in files_in("tests/cases/prolog", "pl") {
        assert_same_behaviour(&path, &compile(&path, &["--cps"]));
        assert_same_behaviour(&path, &compile(&path, &["--cps", "--cps-style=paper"]));
    }
}

#[test]
fn flat_continuations_keep_every_predicate_and_take_any_goal() {
    let path = root().join("tests/cases/prolog/control.pl");
    let [paper, flat] = ["paper", "flat"].map(|style| {
        load_text(&compile(&path, &["--cps", "--cps-style", style])).program.predicates
    });
    assert!(paper.keys().all(|key| flat.contains_key(key)));
    let run = |goal| hornpipe().args(["run", "--cps", "-g", goal]).arg(sample("treesum")).run();
    assert_eq!(
        run("treesum_c(t(l(0), l(a)), N, (M = N ; M = b))").quiet(),
        "N = a, M = a\nN = a, M = b\n"
    );
    assert!(run("treesum_c(l(0), _, _)").error().contains("instantiat"));
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn a_loop_with_flat_continuations_takes_constant_space() {
    let scratch = Scratch::new();
    let source = "loop(N) :- ( N =:= 0 -> true ; down(N, M), loop(M) ).
        down(N, M) :- less(N, K), M = K.  less(N, M) :- M is N - 1.";
    let file = scratch.write("out.pl", compile(&scratch.write("in.pl", source), &["--cps"]));
    let goal = "set_prolog_flag(stack_limit, 2000000), loop(1000000), print(done)";
    assert_eq!(swipl(&[&file], goal).run().quiet(), "done");
}

#[test]
fn ill_typed_goal_arguments_are_refused() {
    let check = |text| {
        hornpipe()
            .args(["compile", "--to=prolog", "--goal-arguments", "-"])
            .run_with(text, 60)
            .error()
    };
    assert!(
        check("p(G) :- G.\nh :- p(0).").contains("argument 1 of p/1 is a goal, but `0` is a term")
    );
    assert!(check("p(G) :- G, q(f(G)).\nq(_).").contains("has a goal variable inside it"));
}

#[test]
fn goals_get_stuck_as_in_section_4() {
    let scratch = Scratch::new();
    let source = scratch.write(
        "in.pl",
        "h :- p(q).\np(G) :- G = q.\nq.\nunbound :- k((q, _)).\nk(G) :- G.\n\
        cyclic :- G = (q, G).\nfine :- p(G), k((G ; fail)).\nfails :- k((q, a = b)).",
    );
    let run = |goal| hornpipe().args(["run", "--goal-arguments", "-g", goal]).arg(&source).run();
    let program = scratch.build(&[&source], &["--goal-arguments"]);
    for goal in ["h", "unbound", "cyclic", "fine", "fails"] {
        let built = std::process::Command::new(&program).args(["-g", goal]).run();
        assert_eq!((built.code, built.stdout), (run(goal).code, run(goal).stdout), "{goal}");
    }
    for goal in ["h", "unbound", "cyclic", "G = q, G = q"] {
        let output = run(goal);
        assert!(
            output.code == Some(3) && output.stderr.starts_with("stuck: "),
            "{goal}: {output:?}"
        );
    }
    assert_eq!(run("fine, p(G)").quiet(), "G = q\n");
    assert_eq!(run("fails").code, Some(1));
}

#[test]
fn terms_unify_with_the_occurs_check() {
    let source = "same(X, X).\nk(G) :- G.\nloop(X) :- X = f(X).\nc :- eq_c(X, f(X), true).";
    let code = |goal| on_text("p.pl", source, "run", &["--goal-arguments", "-g", goal]).code;
    for goal in ["loop(_)", "same(X, f(X))", "k(X = f(X))", "c", "once(X = [X])"] {
        assert_eq!(code(goal), Some(1), "{goal}");
    }
    assert_eq!(code("X \\= f(X), k(X \\= f(X)), same(X, f(Y))"), Some(0));
}

#[test]
fn run_gives_the_same_answers_after_each_pass() {
    let scratch = Scratch::new();
    for name in PAPER {
        let derived = scratch.write("derived.pl", derive_sample(name).success());
        let goal = goals_for(name).join(" ; ");
        let run = |file: &PathBuf, options: &[&str]| {
            hornpipe().args(["run", "-g", &goal]).args(options).arg(file).run().success()
        };
        let expected = run(&sample(name), &[]);
        assert_eq!(run(&sample(name), &["--fuse", "--cps"]), expected);
        assert_eq!(run(&derived, &["--goal-arguments"]), expected);
    }
}

/// Runs the classic benchmarks, if `HORNPIPE_CLASSICS` names their folder: `examples/ExamplesPl`
/// of GNU Prolog. Without it, the same comparison runs on a program of our own.
#[test]
#[ignore = "needs SWI-Prolog"]
fn the_classic_programs_print_the_same_after_each_pass() {
    const CLASSICS: &str = "boyer browse chat_parser crypt ham meta_qsort nand poly_10 qsort \
        query reducer sendmore zebra";
    let own =
        fs::read_to_string(sample("passes")).unwrap() + "benchmark(_) :- mean([1,5], M), print(M).";
    let mut programs = vec![("passes", own)];
    if let Some(folder) = std::env::var_os("HORNPIPE_CLASSICS").map(PathBuf::from) {
        programs.extend(CLASSICS.split_whitespace().map(|name| {
            let text = fs::read_to_string(folder.join(format!("{name}.pl"))).unwrap();
            // SWI-Prolog would take chat_parser's string/1 for its own.
            (name, text.replace(":- include(common).", "").replace("string(", "sentence_text("))
        }));
    }
    let scratch = Scratch::new();
    let goal = "(benchmark(true) -> print(yes) ; print(no))";
    let unnumbered = |text: String| {
        text.split('_')
            .map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()))
            .collect::<String>()
    };
    for (name, text) in programs {
        let source = scratch.write("in.pl", text);
        let expected = unnumbered(swipl(&[&source], goal).run().success());
        for pass in ["--cps", "--fuse"] {
            let output = scratch.write("out.pl", compile(&source, &[pass, "-Afuse", "-Awarnings"]));
            assert_eq!(
                unnumbered(swipl(&[&output], goal).run().quiet()),
                expected,
                "{name} {pass}"
            );
        }
    }
}
