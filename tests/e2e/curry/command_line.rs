//! The options and refusals of the Curry target, and `explain`.

use crate::support::{Run, Scratch, hornpipe};

fn compile(source: &str, options: &[&str]) -> crate::support::Output {
    let scratch = Scratch::new();
    scratch.write("1st try.pl", source);
    scratch.write("failing", "M1st_try plus\nOther two\n");
    scratch.hornpipe().args(["compile", "1st try.pl"]).args(options).run()
}

const PLUS: &str = "plus(o,Y,Y). plus(s(X),Y,s(Z)) :- plus(X,Y,Z). t(X,o) :- plus(X,X,_).";

#[test]
fn the_listings_are_the_papers() {
    let listings = [
        ("peano", "plus O y = y\nplus (S x) y = S (plus x y)\n"),
        ("peano", "two = S (S O)\n"),
        ("lists", "app [] ys = ys\napp (x:xs) ys = x : app xs ys\n"),
        ("lists", "rev [] = []\nrev (x:xs) = app (rev xs) [x]\n"),
        ("lists", "app3 xs ys zs = app (app xs ys) zs\n"),
        ("lists", "dup xs | xs =:= app3 _ (z:_) (z:_) = z"),
        ("arithmetic", "length [] = 0\nlength (_:xs) = length xs + 1\n"),
        ("arithmetic", "fac n = if n == 0 then 1 else fac (n - 1) * n\n"),
    ];
    for (file, listing) in listings {
        let text = hornpipe().args(["compile", &format!("samples/paper/{file}.pl")]).run().quiet();
        assert!(text.contains(listing), "{text}");
    }
}

#[test]
fn each_option_has_its_effect() {
    let cases: [(&[&str], &str); 8] = [
        (&["-c"], "plus O y y = True\nplus (S x) y (S z) | plus x y z = True\n"),
        (&["--nodemand"], "plus (S x) y | z =:= plus x y = S z"),
        (&["--noinline"], "plus (S x) y = S z where z = plus x y"),
        (&["--noanalysis"], "plus :: Nat -> Nat -> Nat -> Bool"),
        (&["--anyresult", "-q", "-o", "-"], "t x = O"),
        (&["--failfuncs=failing"], "t x | _ =:= plus x x = O"),
        (&["-w"], "-Wnone #-}\n\nmodule M1st_try where"),
        (&["-g", "plus(X, Y, o)"], "main :: (Nat, Nat)"),
    ];
    for (options, expected) in cases {
        let text = compile(PLUS, options).quiet();
        assert!(text.contains(expected), "{options:?}: {text}");
    }
    let partial = "dec(s(X),X). t(o) :- dec(o,_). :- function dec/2.";
    assert!(compile(partial, &[]).quiet().contains("t | _ =:= dec O = O"));
    assert!(compile(partial, &["--assume-total"]).quiet().contains("t = O"));
}

#[test]
fn what_curry_cannot_express_is_refused() {
    let cases = [
        ("p(X,Y) :- Y is X + 1, write(Y).", "p(_,Y)", "is unbound in this arithmetic"),
        ("p(X) :- q(X), var(X). q(a). q(_) :- !.", "p(X)", "may be unbound"),
        ("t(N,T) :- length(T, N), write(T).", "t(2,T)", "is unbound"),
        (":- dynamic p/1. q :- assertz(p(1)).", "q, p(X)", "pass the facts as an argument"),
        ("p(G) :- call(G).", "p(_)", "only known at run time"),
        ("p :- format(\"~t~w~20|\", [a]).", "p", "has no translation"),
    ];
    for (source, goal, reason) in cases {
        let message = compile(source, &["-g", goal]).error();
        assert!(message.contains(reason) && message.contains("--to rust"), "{source}: {message}");
    }
    let peano = compile(":- type count = 0 ; s(count). p(s(0)).", &[]).quiet();
    assert!(peano.contains("data Count = O | S Count"), "{peano}");
    let mistyped = ":- type colour = red ; green. p(red). p(blue).";
    assert!(compile(mistyped, &[]).error().contains("does not fit"));
}

#[test]
fn idiomatic_output_has_the_best_signatures() {
    let source = "parent(tom,bob). parent(tom,liz). parent(bob,ann). late(bob). \
        waits(P) :- parent(P,C), late(C). swapped(A-B,B-A).";
    let (usual, best) = (compile(source, &[]).quiet(), compile(source, &["--idiomatic"]).quiet());
    for [before, after] in [
        ["parent Bob = Tom", "parent Tom = Bob"],
        ["late = Bob", "late Bob = True"],
        ["swapped (Minus a b)", "swapped :: (a, b) -> (b, a)"],
    ] {
        assert!(usual.contains(before) && best.contains(after), "{usual}\n{best}");
    }
}

#[test]
fn each_curry_system_finds_its_set_functions() {
    let source = "q(a,b). q(a,c). p(X) :- \\+ q(X,_).";
    let text = compile(source, &[]).quiet();
    assert!(text.contains("#if __PAKCS__ >= 306\nimport Control.Search.SetFunctions"), "{text}");
    let named = compile(source, &["--set-functions", "Control.SetFunctions"]).quiet();
    assert!(named.contains("import Control.SetFunctions") && !named.contains("#if"), "{named}");
}

#[test]
fn skipping_leaves_out_the_callers_too() {
    let text =
        compile("p(X) :- nb_getval(key, X). q(X) :- p(X). r(a).", &["--skip-untranslatable"])
            .success();
    assert!(
        text.contains("--   p/1\n--   q/1\n") && text.contains("r = A") && !text.contains("q ::"),
        "{text}"
    );
}

#[test]
fn explain_shows_trees_and_overlaps() {
    let explain = |args: &[&str]| hornpipe().arg("explain").args(args).run().success();
    let text = explain(&["samples/paper/peano.pl", "ackermann/3"]);
    assert!(
        text.contains("on the arguments {1, 2}") && text.contains("ackermann(s(D),o,C): clause 2"),
        "{text}"
    );
    assert!(explain(&["samples/paper/peano.pl", "--format", "dot"]).contains("t0n0 -> t0n1;"));
    let scratch = Scratch::new();
    let file = scratch.write("member.pl", "m(X,[X|_]). m(X,[_|T]) :- m(X,T).");
    let json: serde_json::Value =
        explain(&[file.to_str().unwrap(), "--format", "json"]).parse().unwrap();
    assert_eq!(json[0]["overlap"][1]["clause"], 2);
    assert_eq!(json[0]["determinism"]["verdict"], "nondet");
}
