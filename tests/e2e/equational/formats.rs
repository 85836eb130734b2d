//! The readers: files as people save them, faults, refused features and large input.

use super::{assert_same_sequents, load, on_file, sample};
use crate::support::{Run, Scratch, latin1, saved_forms};

/// One program in every format.
const PROGRAMS: [(&str, &str); 5] = [
    ("eq", "größe(0) -> 0.\ngröße(s(X)) -> naïve(größe(X), 'a+b').\n"),
    ("trs", "(VAR x)\n(RULES\n  größe(0) -> 0\n  größe(s(x)) -> naïve(größe(x), a+b())\n)\n"),
    (
        "ari",
        "(format TRS) ; größe\n(fun größe 1)\n(fun |0| 0)\n(fun s 1)\n(fun naïve 2)\n(fun a+b 0)\n\
         (rule (größe |0|) 0)\n(rule (größe (s x))\n  (naïve (größe x) a+b))\n",
    ),
    (
        "xml",
        "<problem><trs><rules>\n  <rule><lhs><funapp><name>größe</name><arg><funapp><name>0</name>\
         </funapp></arg></funapp></lhs><rhs><funapp><name>0</name></funapp></rhs></rule>\n  <rule>\
         <lhs><funapp><name>größe</name><arg><funapp><name>s</name><arg><var>x</var></arg></funapp>\
         </arg></funapp></lhs><!-- <rhs> --><rhs><funapp><name>naïve</name><arg><funapp>\
         <name>größe</name><arg><var>x</var></arg></funapp></arg><arg><funapp><name>a&#43;b</name>\
         </funapp></arg></funapp></rhs></rule>\n</rules></trs></problem>\n",
    ),
    ("cluster", "größe(0, 0) :- true.\ngröße(s(X), naïve(Z, 'a+b')) :- größe(X, Z).\n"),
];

fn clusters(extension: &str, content: impl AsRef<[u8]>) -> crate::support::Output {
    on_file("compile", &format!("my [file] (1).{extension}"), content, &["--to", "cluster"])
}

#[test]
fn every_format_and_way_of_saving_gives_the_same_program() {
    let expected = PROGRAMS[4].1;
    for (extension, text) in PROGRAMS {
        let mut forms: Vec<(&str, Vec<u8>)> = vec![
            ("tabs", text.replace(' ', "\t").into()),
            ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ];
        let declaration = match extension {
            "xml" => Some("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n"),
            "eq" | "cluster" => Some(":- encoding(iso_latin_1).\n"),
            _ => None,
        };
        forms.extend(declaration.map(|first| ("declared", latin1(&format!("{first}{text}")))));
        for (form, bytes) in saved_forms(text).into_iter().chain(forms) {
            assert_eq!(clusters(extension, bytes).quiet(), expected, "{extension}: {form}");
        }
        let guessed = clusters(extension, latin1(text));
        assert!(guessed.stderr.contains("read as windows-1252"), "{}", guessed.stderr);
        assert_eq!(guessed.success(), expected);
        let other_script = |text: &str| text.replace("größe", "大小");
        let found = clusters(&extension.to_uppercase(), other_script(text)).quiet();
        assert_eq!(found, other_script(expected));
    }
}

#[test]
fn files_of_several_formats_make_one_program() {
    let scratch = Scratch::new();
    scratch.write("a.eq", "four -> double(double(s(0))).");
    scratch.write("b.xml", sample("samples/equational/double.xml"));
    let value = scratch.hornpipe().args(["run", "a.eq", "b.xml", "--eval", "four"]).run().quiet();
    assert_eq!(value, "s(s(s(s(0))))\n");
}

#[test]
fn the_plain_format_takes_what_its_users_write() {
    let text = "(RULES +(x',.(X,x))->*(x') , 01 -> 1(0)) (VAR x x' X) (STRATEGY INNERMOST)
        (COMMENT 1) \"a :-( b)";
    let expected = "+(A, [B|C], *(A)). '01'('1'(0)).";
    assert_same_sequents(&load("a.trs", text), &load("a.cluster", expected));
    assert_eq!(clusters("trs", text).quiet().lines().next(), Some("+(X_, [X|X2], *(X_)) :- true."));
}

/// Each line has an extension, a text with `«` at the place of its fault, and words of the message.
const FAULTS: &str = r#"
eq ¦ f(a) -> b. «X -> a. ¦ the left side of this rule is the variable X
eq ¦ f(X) -> g(X, «Y). ¦ the variable Y is on the right side alone
eq ¦ :- type n = z ; s(n). :- type b = t. f(s(«t)) -> z. ¦ `t` has the sort b, but n is expected
eq ¦ :- type n = z. :- type b = t. f(z) -> z. f(«t) -> z. ¦ `t` has the sort b, but n is expected
eq ¦ :- func f(a, b) = a. f(X, Y) -> «Y. ¦ `Y` has the sort b, but a is expected
eq ¦ :- type l(A) = e ; c(A, l(A)). :- func h(l(A)) = A. h(c(X, «X)) -> X. ¦ `X` has the sort
eq ¦ :- type n = z ; s(n). f(s(«zero)) -> z. ¦ zero/0 is neither a function nor a constructor of n
eq ¦ :- type n = z ; s(n). «s(z) -> z. ¦ s/1 is a constructor
eq ¦ :- func f(a) = a. :- func «f(b) = b. ¦ declared twice
eq ¦ :- func «f/1. ¦ not a declaration
eq ¦ :- «dynamic(f/1). ¦ not a declaration
eq ¦ f(X) -> a :- «g(X). ¦ not a condition
eq ¦ «','(X) -> a. ¦ conjunctions
cluster ¦ «:- dynamic(p/1). ¦ has no atom
eq ¦ «f(X) = a. ¦ write `left -> right.`
eq ¦ f(X) -> «a -> b. ¦ second `->`
eq ¦ f(X) -> a« ⏎g(X) -> b. ¦ full stop
eq ¦ f(«‘a’) -> b. ¦ straight quote
eq ¦ f(a) -> b. «/* g(a) -> b. ¦ `*/`
cluster ¦ p(X) :- q(X, «Y). ¦ the fixed variable Y is not in the conclusion
cluster ¦ p(*Y) :- q(«*Y). ¦ the inferred variable Y is on both sides
cluster ¦ p(X), q(«*X). ¦ X is both a fixed and an inferred variable
cluster ¦ p(X), «*Y :- q(X). ¦ not an atom
cluster ¦ «true :- q. ¦ has no atom
cluster ¦ p(a)« ⏎p(b). ¦ full stop
cluster ¦ p(«“a”). ¦ straight quote
cluster ¦ p(a). «/* p(b). ¦ `*/`
trs ¦ (VAR x) (RULES «x -> a) ¦ the variable X
trs ¦ (VAR x y) (RULES f(x) -> «y) ¦ right side alone
trs ¦ (RULES a «->= b) ¦ relative rules are not supported
trs ¦ (RULES a -> b | c «d) ¦ expected `==`
trs ¦ (CONDITIONTYPE «SEMI-EQUATIONAL) (RULES) ¦ semi-equational conditions
trs ¦ («THEORY (AC plus)) (RULES) ¦ AC symbols
trs ¦ (STRATEGY «CONTEXTSENSITIVE (f 1)) (RULES) ¦ context-sensitive
trs ¦ (STRATEGY «OUTERMOST) (RULES) ¦ outermost
trs ¦ (VAR x) (RULES f(«x(a)) -> a) ¦ variables with arguments
trs ¦ (RULES f(a «b) -> a) ¦ expected `,` or `)`, found `b`
trs ¦ (RULES f(a) «= a) ¦ expected `->`
trs ¦ «(RULES f(a -> a) ¦ not closed
trs ¦ (VAR x)« ¦ expected `(RULES ...)`
trs ¦ («format TRS) ¦ the ARI format
ari ¦ (format TRS) (fun a 0) (rule «x a) ¦ the variable X
ari ¦ (format TRS) (fun a 0) (rule a «x) ¦ right side alone
ari ¦ (format TRS) (fun f 2) (rule («f x) x) ¦ arity 2, but has 1
ari ¦ (format TRS) (rule («f x) x) ¦ no `fun` declares it
ari ¦ (format MSTRS) (sort A) (sort B) (fun a A) (fun b B) (rule a «b) ¦ has the sort 'B'
ari ¦ (format MSTRS) (sort A) (fun a «B) ¦ a declared sort
ari ¦ (format TRS) (fun a 0) (rule a a «:cost 0) ¦ relative rules
ari ¦ (format CTRS «semi-equational) ¦ semi-equational conditions
ari ¦ (format «ETRS) ¦ AC symbols
ari ¦ (format TRS) (fun f 2 «:theory AC) ¦ AC symbols
ari ¦ (format «higher-order) ¦ higher-order rules
ari ¦ (format TRS «:number 2) ¦ several systems
ari ¦ (format TRS) (fun «|f 2) ¦ quote is not closed
ari ¦ («VAR x) ¦ expected `format`
xml ¦ <problem><trs><rules>«<relrules><rule/></relrules></rules></trs></problem> ¦ relative rules
xml ¦ <problem><trs>«<conditions><condition/></conditions></trs></problem> ¦ conditional rules
xml ¦ <problem><trs><signature>«<theory>AC</theory></signature></trs></problem> ¦ AC symbols
xml ¦ <problem><trs>«<higherOrderSignature/></trs></problem> ¦ higher-order rules
xml ¦ <problem><trs/>«<strategy>OUTERMOST</strategy></problem> ¦ outermost
xml ¦ <problem><trs><rules>«<rul/></rules></trs></problem> ¦ <rul> does not belong in <rules>
xml ¦ <problem><trs><rules>«<rule/></rules></trs></problem> ¦ expected one <lhs>
xml ¦ <problem><trs>«</problem> ¦ not well-formed XML
xml ¦ <problem>«<trs> ¦ <trs> is not closed
xml ¦ <problem>«&nbsp;</problem> ¦ entity
rec ¦ REC-SPEC A EVAL «META END-META END-SPEC ¦ `META` sections
rec ¦ REC-SPEC A : «Absent END-SPEC ¦ cannot find absent.rec
rec ¦ REC-SPEC A SORTS S CONS a : -> S «a : -> S END-SPEC ¦ declared twice
rec ¦ REC-SPEC A SORTS S CONS a : -> S« ¦ expected `END-SPEC`
eq ¦ f(X) -> a :- X \= «Y. ¦ right side alone
xml ¦ «<html/> ¦ expected one <problem>
"#;

#[test]
fn each_fault_is_named_at_its_place() {
    for line in FAULTS.trim().lines() {
        let [extension, text, words] = line.split(" ¦ ").collect::<Vec<_>>()[..] else { panic!() };
        let column = text.chars().position(|c| c == '«').unwrap() + 1;
        let text = text.replace('«', "").replace(" ⏎", "\n");
        let message = on_file("check", &format!("a.{extension}"), text, &[]).error();
        let place = format!("a.{extension}:1:{column}: error: ");
        assert!(message.starts_with(&place) && message.contains(words), "{line}\n{message}");
    }
}

/// `f(x) -> s(s(... x))` with `depth` times `s`.
fn deep_rule(extension: &str, depth: usize) -> String {
    let nest = |open: &str, x: &str, close: &str| open.repeat(depth) + x + &close.repeat(depth);
    match extension {
        "eq" => format!("f(X) -> {}.", nest("s(", "X", ")")),
        "cluster" => format!("f(X, {}) :- true.\n", nest("s(", "X", ")")),
        "trs" => format!("(VAR x) (RULES f(x) -> {})", nest("s(", "x", ")")),
        "ari" => format!("(format TRS) (fun f 1) (fun s 1) (rule (f x) {})", nest("(s ", "x", ")")),
        _ => format!(
            "<problem><trs><rules><rule><lhs><funapp><name>f</name><arg><var>x</var></arg></funapp>\
             </lhs><rhs>{}</rhs></rule></rules></trs></problem>",
            nest("<funapp><name>s</name><arg>", "<var>x</var>", "</arg></funapp>")
        ),
    }
}

#[test]
fn deep_and_long_programs_read_whole() {
    let flat = |text: String| text.replace([' ', '\n'], "");
    for (extension, _) in PROGRAMS {
        let found = clusters(extension, deep_rule(extension, 30_000)).quiet();
        assert!(flat(found) == flat(deep_rule("cluster", 30_000)), "{extension}");
    }
    for extension in ["eq", "trs", "ari"] {
        let message = clusters(extension, deep_rule(extension, 200_001)).error();
        assert!(message.contains("[limit]") && message.len() < 400, "{message}");
    }
    let calls = format!("g(X) -> s(X). f(X) -> {}X{}.", "g(".repeat(5000), ")".repeat(5000));
    let value = on_file("run", "a.eq", calls, &["--eval", "f(0)"]).quiet();
    assert_eq!(value.matches('s').count(), 5000);
    let table: String = (0..20_000).map(|n| format!("next({n}) -> {}.\n", n + 1)).collect();
    assert_eq!(on_file("run", "a.eq", table, &["--eval", "next(19999)"]).quiet(), "20000\n");
}
