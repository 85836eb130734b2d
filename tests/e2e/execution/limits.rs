//! Garbage, depth and the memory limit, in each tier and in the interpreter.

use crate::support::{Run, Scratch, hornpipe, root};
use std::process::Command;

fn assert_limits_hold(command: impl Fn() -> Command, depth: usize) {
    let run = |goal: &str, limit: &str| command().args(["-g", goal, "--memory-limit", limit]).run();
    // Each loop allocates several times the limit.
    assert_eq!(run("churn(500000, z, L)", "4M").quiet(), "L = f(1,[1])\n");
    assert_eq!(run("weave(500000)", "4M").quiet(), "true\n");
    assert_eq!(run("count(200000)", "4M").quiet(), "true\n");
    assert_eq!(run("update(300000), b_getval(last, V)", "4M").quiet(), "V = f(1,[1])\n");
    let names = "names(200000, 0, S), statistics(atoms, _N), _N < 50000";
    assert_eq!(run(names, "2G").quiet(), "S = 1888895\n");

    assert_eq!(run(&format!("depth({depth}, D)"), "2G").quiet(), format!("D = {depth}\n"));
    assert_eq!(run(&format!("open_depth({depth}, _)"), "2G").quiet(), "true\n");
    let deep = "nest(200000, _T), copy_term(_T, _U), _T == _U, assertz(kept(_T)), kept(_U),
                format(atom(_A), '~w', [_T]), atom_length(_A, N)";
    assert_eq!(run(deep, "2G").quiet(), "N = 1888896\n");

    for goal in ["runaway(0, _)", "grow([])", "choices(0)", "findall(X, repeat, _)"] {
        assert!(run(goal, "16M").error().contains("resource"), "{goal}");
        let caught = format!("catch({goal}, error(resource_error(_), _), depth(9, D))");
        assert!(run(&caught, "16M").quiet().ends_with("D = 9\n"), "{goal}");
    }
    let cyclic = "_X = f(_X, _Y), _Y = f(_Y, _X), _X = _Y, _X == _Y, copy_term(_X, _)";
    assert_eq!(run(cyclic, "16M").quiet(), "true\n");
    assert!(run("X = m:X, call(X)", "16M").error().contains("acyclic_term"));
    // This term takes 120 cells, and more than a terabyte without its sharing.
    let shared = "length(_L, 40), foldl([_, T, f(T, T)]>>true, _L, a, _Big)";
    for use_of_it in ["Shown = _Big", "write(_Big)", "throw(_Big)", "format('~q', [_Big])"] {
        assert!(run(&format!("{shared}, {use_of_it}"), "16M").error().contains("resource"));
    }
    assert!(run(&format!("{shared}, _Big =@= _Big"), "16M").quiet().starts_with("T = "));
}

/// Under a limit on address space, the stacks start small and grow until the system refuses.
fn assert_little_address_space_will_do(command: &Command) {
    let run = |goal: &str| {
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -v 262144; exec \"$@\"", "sh"]).arg(command.get_program());
        shell.args(command.get_args()).args(["-g", goal]).current_dir(root()).run().quiet()
    };
    assert_eq!(run("depth(200000, D), length(_L, 1000000), churn(500000, z, _)"), "D = 200000\n");
    for goal in ["runaway(0, _)", "grow([])", "choices(0)", "length(_, 100000000)"] {
        let caught = format!("catch({goal}, error(resource_error(_), _), depth(9, D))");
        assert_eq!(run(&caught), "D = 9\n", "{goal}");
    }
}

const PROGRAM: &str = "tests/cases/limits/memory.pl";

#[test]
fn in_the_interpreter() {
    let run = || {
        let mut command = hornpipe();
        command.args(["run", PROGRAM, "--allow", "never-succeeds"]);
        command
    };
    assert_limits_hold(run, 1_000_000);
    assert_little_address_space_will_do(&run());
}

#[test]
fn in_native_code() {
    let scratch = Scratch::new();
    let program = scratch.build(&[&root().join(PROGRAM)], &[]);
    assert_little_address_space_will_do(&Command::new(&program));
    assert_limits_hold(|| Command::new(&program), 5_000_000);
}

#[test]
fn a_recursion_on_numbers_that_never_ends_runs_out_of_memory() {
    let scratch = Scratch::new();
    let source = "sum(N, S) :- ( N =:= 0 -> S = 0 ; M is N - 1, sum(M, R), S is R + 1 ).
        up(z, N, R) :- up(z, s(N), R).
        up(s(z), N, N).
        up(s(s(M)), N, R) :- up(s(M), N, K), up(M, K, R).";
    let program = scratch.build(&[&scratch.write("endless.pl", source)], &[]);
    for goal in ["sum(-1, _)", "up(z, z, _)"] {
        let goal = format!("catch({goal}, error(resource_error(_), _), true)");
        let found = Command::new(&program).args(["--memory-limit", "32M", "-g", &goal]).run();
        assert_eq!(found.success(), "true\n");
    }
}
