//! Files as people save them, the diagnostics of the loader, and its limits.

use crate::support::{Run, Scratch, files_in, hornpipe, latin1, saved_forms};
use std::fs;

const CLEAN: &str = "% Grüße\ncafé(X, 'naïve') :-\n    X = \"a\\\nb\".\n";

fn compile(bytes: impl AsRef<[u8]>) -> crate::support::Output {
    let scratch = Scratch::new();
    scratch.write("my [file] (1).pl", bytes);
    let arguments = ["compile", "--to", "prolog", "--message-format", "short", "my [file] (1).pl"];
    scratch.hornpipe().args(arguments).run()
}

#[test]
fn every_way_of_saving_gives_the_same_program() {
    let expected = compile(CLEAN).quiet();
    assert!(expected.contains("% Grüße\n'café'(X, 'naïve') :-\n    X = \"ab\"."), "{expected}");
    let forms = [
        ("declared", latin1(&format!(":- encoding(iso_latin_1).\n{CLEAN}"))),
        ("tabs", CLEAN.replace("    ", "\t").into()),
        ("no-break spaces", CLEAN.replace(" = ", "\u{a0}=\u{a0}").into()),
    ];
    for (form, bytes) in saved_forms(CLEAN).into_iter().chain(forms) {
        assert_eq!(compile(bytes).quiet(), expected, "{form}");
    }
    for (guess, bytes) in [
        ("windows-1252", latin1(CLEAN)),
        ("UTF-16LE", CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ] {
        let output = compile(bytes);
        assert!(output.stderr.contains(&format!("read as {guess}")), "{}", output.stderr);
        assert_eq!(output.success(), expected);
    }
}

#[test]
fn one_stray_byte_does_not_garble_the_rest() {
    let output = compile(["p('äöü').\nq('".as_bytes(), b"\xe9')."].concat());
    assert!(output.stderr.contains("guessed-encoding"));
    assert!(output.success().ends_with("p('äöü').\n\nq('é').\n"));
}

#[test]
fn bytes_that_are_no_text_are_refused() {
    assert!(compile(b"\xef\xbb\xbfp('\xff').").error().contains("1:4: error: the file is marked"));
    assert!(compile(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0").error().contains("binary file"));
}

#[test]
fn names_may_be_in_any_script() {
    let output = compile("父(太郎, Дитя) :- नमस्ते(Дитя).\nनमस्ते(_).").quiet();
    assert!(output.contains("'父'('太郎', Дитя) :-\n    'नमस्ते'(Дитя)."), "{output}");
}

/// Each case marks what must be reported with `%~ COLUMN CODE words`, on the line before it.
#[test]
fn each_fault_is_named_at_its_place() {
    for path in files_in("tests/cases/diagnostics", "pl") {
        let mut expected = Vec::new();
        let mut marks = Vec::new();
        let text = fs::read_to_string(&path).unwrap();
        for (index, line) in text.lines().enumerate() {
            match line.strip_prefix("%~ ") {
                Some(mark) => marks.push(mark),
                None => expected.extend(marks.drain(..).map(|mark| (index + 1, mark))),
            }
        }
        let output = hornpipe().args(["check", "--message-format", "short"]).arg(&path).run();
        let reported: Vec<&str> = output.stderr.lines().collect();
        assert_eq!(reported.len(), expected.len(), "{}", output.stderr);
        for (message, (line, mark)) in reported.iter().zip(expected) {
            let [column, code, words] = mark.splitn(3, ' ').collect::<Vec<_>>()[..] else {
                panic!()
            };
            let parts = [&format!(".pl:{line}:{column}: "), &format!("[{code}]"), words];
            assert!(parts.iter().all(|part| message.contains(part)), "{message}\nis not {mark}");
        }
        assert_eq!(output.code, Some(if output.stderr.contains(": error: ") { 2 } else { 0 }));
    }
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

#[test]
fn large_programs_compile_whole() {
    let list = format!("p([{}]).", joined(200_000, ",", |n| n.to_string()));
    assert!(compile(list).quiet().ends_with("199999]).\n"));
    let body = format!(
        "q(_, _).\np(X0, X10000) :- {}.",
        joined(10_000, ",", |n| format!("q(X{n}, X{})", n + 1))
    );
    assert!(compile(body).quiet().ends_with("    q(X9999, X10000).\n"));
    let facts = joined(50_000, "", |n| format!("p({n}).\n"));
    assert_eq!(compile(&facts).quiet(), facts);
    let chain = format!("p(X) :- {}.", joined(10_000, ";", |n| format!("X = {n} -> true")));
    assert!(compile(chain).quiet().contains(";   X = 9999\n"));
    let nested = format!("p({}0{}).\n", "s(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(compile(&nested).quiet(), nested);
}

#[test]
fn past_a_limit_the_refusal_is_short() {
    let cases = [
        format!("p({}).", "[".repeat(300_000)),
        format!("p({}).", joined(1025, ",", |n| n.to_string())),
        format!("p :- {}true.", "\\+ ".repeat(30_000)),
    ];
    for text in cases {
        let message = hornpipe().args(["check", "-"]).run_with(&text, 60).error();
        assert!(message.contains("[limit]") && message.len() < 400, "{message}");
    }
    let scratch = Scratch::new();
    fs::File::create(scratch.path("huge.pl")).unwrap().set_len(1 << 30).unwrap();
    assert!(scratch.hornpipe().args(["check", "huge.pl"]).run().error().contains("256 MiB"));
}

#[test]
fn files_load_one_another() {
    let scratch = Scratch::new();
    let check = |file| scratch.hornpipe().args(["check", file]).run();
    scratch.write("a.pl", ":- ensure_loaded(b).\na :- b.");
    scratch.write("b.pl", ":- ensure_loaded(a).\nb.");
    check("a").quiet();
    scratch.write("c.pl", ":- include(c).");
    assert!(check("c.pl").error().contains("includes itself"));
    scratch.write("d.pl", ":- [b].\nb.");
    assert!(check("d.pl").stderr.contains("redefined-predicate"));
}
