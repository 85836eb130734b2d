//! The reader and the writer, against SWI-Prolog and against each other.

use crate::support::{Run, Scratch, gprolog, hornpipe, root, swipl};
use fastrand::Rng;
use hornpipe::horn::Variables;
use hornpipe::logic::canonical;
use hornpipe::prolog::Printer;
use hornpipe_runtime::syntax::{
    DoubleQuotes, Operators, ReadOptions, Reader, Specifier, SyntaxErrorKind, Term, WriteOptions,
    format_float, parse_number, parse_term, term_to_string,
};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const NAMES: [&str; 34] = [
    "a", "b1", "A b", "", "[]", "{}", "-", "+", "\\+", "\\", "*", "^", "**", "=", ":-", ",", "|",
    ";", "->", "is", "mod", "dynamic", ":", "!", "é", "it's", "\n", "/*", "%", "\\x", "\"", "[|]",
    "-->", "table",
];

fn random_term(rng: &mut Rng, depth: usize, ground: bool) -> Term {
    let name = NAMES[rng.usize(..NAMES.len())];
    match rng.usize(..if depth == 0 { 6 } else { 16 }) {
        0 if !ground => Term::var(rng.u32(..3)),
        1 => Term::Int(rng.i64(-2..3)),
        2 => Term::Float(rng.f64() * 10_f64.powi(rng.i32(-20..20)) - rng.f64()),
        3 if !ground => Term::Str(name.into()),
        0..6 => Term::atom(name),
        kind => {
            let arity = [1, 2, 2, 3, 1][kind % 5];
            let name = if name == "[]" { "f" } else { name };
            Term::compound(name, (0..arity).map(|_| random_term(rng, depth - 1, ground)))
        }
    }
}

fn read(text: &str) -> Term {
    match parse_term(text, &Operators::new(), ReadOptions::default()) {
        Ok(read) => read.term,
        Err(error) => panic!("{text}: {error}"),
    }
}

/// What tests/oracles/write_terms.pl prints for a line.
fn written(line: &str) -> String {
    let Ok(read) = parse_term(line, &Operators::new(), ReadOptions::default()) else {
        return "error".into();
    };
    let options = [WriteOptions::WRITEQ, WriteOptions::WRITE, WriteOptions::CANONICAL];
    options.map(|options| term_to_string(&read.term, &Operators::new(), &options)).join(" @@ ")
}

fn assert_writes(lines: &str, expected: &str) {
    let mut rest = expected;
    for line in lines.lines() {
        let ours = written(line) + "\n";
        let theirs = &rest[..rest.floor_char_boundary(ours.len())];
        assert_eq!(ours, theirs, "for {line}");
        rest = &rest[ours.len()..];
    }
    assert_eq!(rest, "");
}

#[test]
fn terms_read_and_write_as_recorded_from_swi_prolog() {
    let recorded = include_str!("../cases/syntax/terms.swipl.txt");
    assert_writes(include_str!("../cases/syntax/terms.txt"), recorded);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_terms_are_written_as_by_swi_prolog() {
    let mut rng = Rng::with_seed(1);
    let text = |term| term_to_string(&term, &Operators::new(), &WriteOptions::CANONICAL) + "\n";
    let lines: String = (0..3000).map(|_| text(random_term(&mut rng, 3, true))).collect();
    let oracle = root().join("tests/oracles/write_terms.pl");
    assert_writes(&lines, &swipl(&[&oracle], "write_lines").run_with(&lines, 60).quiet());
}

#[test]
fn what_is_written_reads_back() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..5000 {
        let term = canonical(&random_term(&mut rng, 4, false));
        assert_eq!(read(&term.to_string()), term, "{term}");
        let laid_out = Printer::new().term(&term, &Variables::default());
        assert_eq!(read(&laid_out), term, "{laid_out}");
    }
}

#[test]
#[ignore = "needs SWI-Prolog and GNU Prolog"]
fn other_systems_read_the_printer_s_layout_as_we_do() {
    let mut rng = Rng::with_seed(3);
    let mut text = String::new();
    for number in 0..1500 {
        let term = random_term(&mut rng, 3, true);
        let plain = term_to_string(&term, &Operators::new(), &WriteOptions::CANONICAL);
        let laid_out = Printer::new().term(&term, &Variables::default());
        let laid_out = laid_out.trim_end().strip_suffix('.').unwrap();
        if plain.is_ascii() {
            text += &format!("t({number}, ({plain}), ({laid_out})).\n");
        }
    }
    let scratch = Scratch::new();
    let file = scratch.write("terms.pl", text);
    let goal = "findall(N, (t(N, A, B), A \\== B), L), write(differ(L))";
    assert_eq!(swipl(&[&file], goal).run().quiet(), "differ([])");
    let output = gprolog(&file, goal).run().success();
    assert!(output.ends_with("differ([])"), "{output}");
}

#[test]
fn noise_never_panics_the_loader() {
    let pieces = "a X _ ( ) [ ] { } , | . .\n ' \" ` 0' 0x 1.0e \\ % /* */ :- --> - \\+ ; -> : é \
        op(200,xf,a) function type = / 1 dynamic module(m,[]) if(true) endif %! is assertz ^";
    let pieces: Vec<&str> = pieces.split(' ').chain([" ", "\n", ". "]).collect();
    let mut rng = Rng::with_seed(4);
    for _ in 0..20_000 {
        let text: String =
            (0..rng.usize(..14)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let loaded = hornpipe::load::load_text(&text);
        if !loaded.has_errors() {
            let printed = hornpipe::prolog::emit(&loaded.program);
            assert!(!hornpipe::load::load_text(&printed).has_errors(), "{text}\n{printed}");
        }
    }
}

#[test]
fn numbers_parse_as_for_number_codes() {
    let parsed = |text: &str| parse_number(text).map(|number| number.to_string());
    assert_eq!(parsed(" -9223372036854775808").as_deref(), Some("-9223372036854775808"));
    assert_eq!(parse_number("-9223372036854775808"), Some(Term::Int(i64::MIN)));
    assert_eq!(parsed("+0'a").as_deref(), Some("97"));
    assert_eq!(parsed(&"12".repeat(5000)), Some("12".repeat(5000)));
    for text in ["", "- 1", "1 ", "1.", "a", "0x", "1e999"] {
        assert_eq!(parsed(text), None, "{text}");
    }
}

/// A term in the notation of tests/oracles/read_terms.pl.
fn dump(term: &Term) -> String {
    let text = |text: &str| Term::list(text.chars().map(|c| Term::Int(c as i64)));
    let part = |part: &Term| match part {
        Term::Var(var) => format!("v{} ", var.0),
        Term::Int(_) | Term::Big(_) => format!("i{part} "),
        Term::Float(value) => format!("f{} ", format_float(*value)),
        Term::Str(string) => format!("s{} ", text(string)),
        _ => format!("{}{} ", part.args().len(), text(part.name().unwrap())),
    };
    term.subterms().map(part).collect()
}

fn obey(directive: &Term, operators: &mut Operators, options: &mut ReadOptions) {
    match directive.functor() {
        Some(("op", [Term::Int(priority), Term::Atom(specifier), names])) => {
            let names = if matches!(names.functor(), Some((":", [_, _]))) {
                &names.args()[1]
            } else {
                names
            };
            for name in names.as_list().unwrap_or(vec![names]).into_iter().filter_map(Term::as_atom)
            {
                let _ = operators.define(*priority, Specifier::from_name(specifier).unwrap(), name);
            }
        }
        Some(("module", [_, exports])) => {
            exports.list_parts().0.into_iter().for_each(|export| obey(export, operators, options));
        }
        Some(("set_prolog_flag", [flag, Term::Atom(value)]))
            if flag == &Term::atom("double_quotes") =>
        {
            options.double_quotes = DoubleQuotes::from_name(value).unwrap();
        }
        _ => {}
    }
}

/// How our reading of a file compares with the `expected` lines.
fn compare(path: &Path, expected: &[&str]) -> String {
    use SyntaxErrorKind::{Dict, DictAccess, EmptyArguments, QuasiQuotation, Rational};
    let text = hornpipe::source::decode(&fs::read(path).unwrap()).text;
    let (mut operators, mut options) = (Operators::new(), ReadOptions::default());
    let mut reader = Reader::new(&text);
    reader.seek(if text.starts_with("#!") { text.find('\n').unwrap_or(0) } else { 0 });
    let mut verdict = "same terms";
    for expected in expected {
        match reader.read(&operators, options) {
            Ok(Some(read)) if dump(&read.term) == *expected => {
                if let Some((":-", [directive])) = read.term.functor() {
                    obey(directive, &mut operators, &mut options);
                }
            }
            Err(error)
                if matches!(
                    error.kind,
                    Dict | DictAccess | EmptyArguments | QuasiQuotation | Rational
                ) =>
            {
                return format!("named extension: {}", error.kind);
            }
            _ if *expected == "error" => {
                verdict = "same, but for clauses that need imported operators"
            }
            other => {
                return format!(
                    "DIFFERENT: {}: {:?}",
                    path.display(),
                    other.map(|r| r.map(|r| r.span))
                );
            }
        }
    }
    assert!(
        reader
            .read(&operators, options)
            .unwrap()
            .is_none_or(|r| r.term == Term::atom("end_of_file"))
    );
    verdict.into()
}

fn prolog_files(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            prolog_files(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "pl") {
            found.push(path);
        }
    }
}

/// Reads the `.pl` files under the folder that `HORNPIPE_PROLOG_FOLDER` names, else our own cases.
#[test]
#[ignore = "needs SWI-Prolog"]
fn a_folder_reads_as_in_swi_prolog() {
    let folder = std::env::var_os("HORNPIPE_PROLOG_FOLDER").map(PathBuf::from);
    let mut files = Vec::new();
    prolog_files(&folder.unwrap_or_else(|| root().join("tests/cases/prolog")), &mut files);
    let scratch = Scratch::new();
    let names: Vec<String> = files.iter().map(|file| file.display().to_string()).collect();
    let goal = format!("dump_files('{}')", scratch.write("files", names.join("\n")).display());
    let dumps = swipl(&[&root().join("tests/oracles/read_terms.pl")], &goal).run().success();
    let lines: Vec<&str> = dumps.lines().collect();
    let dumps: Vec<&[&str]> = lines.split(|line| *line == "file").skip(1).collect();
    assert_eq!(dumps.len(), files.len());
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for (file, expected) in files.iter().zip(dumps) {
        *counts.entry(compare(file, expected)).or_default() += 1;
        let compiled = hornpipe().args(["compile", "--to", "prolog"]).arg(file).run();
        assert!(
            matches!(compiled.code, Some(0 | 2)) && !compiled.stderr.contains("panicked"),
            "{file:?}"
        );
    }
    println!("{} files: {counts:#?}", files.len());
    assert!(counts.keys().all(|verdict| !verdict.starts_with("DIFFERENT")));
}
