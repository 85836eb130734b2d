//! KL1, as the manual of KLIC describes it: Flat GHC with modules, macros and a library.
//!
//! A predicate is named `module:name`. A condition is one of the runtime's tests, and may give
//! values to its variables.

mod clauses;
mod terms;

use super::read::Outcome;
use crate::front::files::Files;
use crate::front::lint::undefined_predicate;
use crate::front::prolog::{Sentence, read_sentences};
use crate::ir::diagnostic::{Diagnostic, FileId, Span, brief};
use crate::ir::guarded::tree::PRAGMA;
use crate::ir::guarded::{Call, Program};
use crate::ir::horn::PredicateKey;
use crate::ir::source::Sources;
use clauses::{Module, Written};
use hornpipe_runtime::syntax::{Located, Operators, ReadOptions, Reader, Term, parse_term};
use rustc_hash::FxHashSet;
use std::path::PathBuf;

const LIBRARY: &str = include_str!("library.kl1");

/// A program, with what it calls of the library.
pub(crate) struct Loaded {
    pub program: Program,
    pub operators: Operators,
    pub library: FileId,
}

/// Whether a text has something that KL1 needs and Prolog has no use for.
pub(crate) fn is_kl1(text: &str) -> bool {
    let is_telling = |part: &Term| match part.functor() {
        Some((":-", [directive])) => matches!(directive.functor(), Some(("module", [_]))),
        Some(("|", [guard, _])) => guard.as_atom() == Some("true"),
        Some((":", [Term::Atom(module), _])) => {
            ["klicio", "builtin", "generic"].contains(&&**module)
        }
        _ => false,
    };
    let (mut reader, operators) = (Reader::new(text), Operators::kl1());
    loop {
        match reader.read(&operators, ReadOptions::default()) {
            Ok(None) | Err(hornpipe_runtime::syntax::SyntaxError { incomplete: true, .. }) => {
                return false;
            }
            Ok(Some(read)) if read.term.subterms().any(is_telling) => return true,
            _ => {}
        }
    }
}

fn unsupported(feature: &str, span: Span) -> Diagnostic {
    Diagnostic::error("unsupported", format!("{feature} not supported")).at(span, "")
}

pub(crate) fn load(
    paths: &[PathBuf],
    goal: Option<&str>,
    files: &dyn Files,
    sources: &mut Sources,
) -> (Loaded, Vec<Diagnostic>) {
    let mut read = read_sentences(paths, Operators::kl1(), files, sources);
    let mut program = Program { header: read.take_header(), ..Program::default() };
    let mut diagnostics = read.diagnostics;
    for sentences in read.sentences.chunk_by(|a, b| a.file == b.file) {
        add_file(sentences, Module::new(&mut program), &mut diagnostics);
    }
    let file = sources.add("<KL1 library>", None, LIBRARY.into());
    let (mut reader, operators) = (Reader::new(LIBRARY), Operators::kl1());
    let sentences =
        std::iter::from_fn(|| reader.read(&operators, ReadOptions::default()).transpose());
    let sentence = |read: Result<_, _>| Sentence {
        read: read.expect("the library reads"),
        file,
        comments: Vec::new(),
    };
    let mut library = Program::default();
    let module = Module { is_library: true, ..Module::new(&mut library) };
    add_file(&sentences.map(sentence).collect::<Vec<_>>(), module, &mut diagnostics);
    if !diagnostics.iter().any(Diagnostic::is_error) {
        let goal =
            goal.and_then(|text| parse_term(text, &read.operators, ReadOptions::default()).ok());
        let mentioned = goal.iter().flat_map(|goal| goal.term.subterms()).filter_map(Term::functor);
        for (name, args) in mentioned {
            let is_it = |key: &PredicateKey| {
                key.arity == args.len() && key.name.split_once(':').is_some_and(|own| own.1 == name)
            };
            take(&mut program, &mut library, is_it);
        }
        link(&mut program, library, &mut diagnostics);
    }
    diagnostics.dedup();
    (Loaded { program, operators: read.operators, library: file }, diagnostics)
}

fn add_file(sentences: &[Sentence], mut module: Module, diagnostics: &mut Vec<Diagnostic>) {
    let mut is_otherwise = false;
    for sentence in sentences {
        let at = sentence.read.located();
        let outcome = match at.term.functor() {
            Some(("otherwise", [])) => {
                is_otherwise = true;
                continue;
            }
            // The first clause that can commit does, so the earlier ones are preferred anyway.
            Some(("alternatively", [])) => continue,
            Some((":-", [_])) => directive(at.arg(0), sentence, &mut module),
            _ => module.add(Written::of(sentence), sentence, std::mem::take(&mut is_otherwise)),
        };
        diagnostics.extend(outcome.err());
    }
}

fn directive(at: Located, sentence: &Sentence, module: &mut Module) -> Outcome<()> {
    let malformed = |at| {
        Diagnostic::error("malformed-directive", "KL1 does not have this directive")
            .at(sentence.span(at), "")
            .help("the directives are `module Name`, `with((Name = Constant, ...))` and `op/3`")
    };
    match at.term.functor() {
        Some(("module", [Term::Atom(name)])) if !name.contains(':') => module.name = name.clone(),
        Some(("public", [_])) => {}
        Some((":", [inline, _])) if inline.as_atom() == Some("inline") => {
            return Err(unsupported("inline C is", sentence.span(at)));
        }
        Some(("with", [_])) => {
            for own in at.arg(0).operands(",") {
                let Some(("=", [Term::Var(var), value])) = own.term.functor() else {
                    return Err(malformed(own));
                };
                let name = sentence.read.variables[var.index()].name.clone();
                let name = name.filter(|_| value.is_ground()).ok_or_else(|| malformed(own))?;
                module.constants.insert(name, value.clone());
            }
        }
        _ => return Err(malformed(at)),
    }
    Ok(())
}

/// Moves predicates of the library into the program, unless that has its own.
fn take(program: &mut Program, library: &mut Program, is_wanted: impl Fn(&PredicateKey) -> bool) {
    for (key, clauses) in library.predicates.extract_if(.., |own, _| is_wanted(own)) {
        program.predicates.entry(key).or_insert(clauses);
    }
}

/// Gives each call its module, and moves what is called of the library into the program. The name
/// of a call that was written without a module starts with a colon.
fn link(program: &mut Program, mut library: Program, diagnostics: &mut Vec<Diagnostic>) {
    let (mut next, mut reported) = (0, FxHashSet::default());
    while let Some((key, clauses)) = program.predicates.get_index_mut(next) {
        let module = key.name.split(':').next().unwrap_or_default().to_owned();
        let mut clauses = std::mem::take(clauses);
        for Call { term, span } in clauses.iter_mut().flat_map(|clause| &mut clause.body) {
            let (goal, pragma) = match term.functor() {
                Some((":=" | "$:=", [_, _])) => continue,
                Some((PRAGMA, [goal, pragma @ ..])) => (goal, pragma),
                _ => (&*term, &[][..]),
            };
            let Some(written) = PredicateKey::of(goal) else { continue };
            let modules =
                if written.name.starts_with(':') { &[&module, "builtin"][..] } else { &[""] };
            let key = |module: &&str| {
                PredicateKey::new(format!("{module}{}", written.name), written.arity)
            };
            let is_defined = |key: &PredicateKey| {
                [&*program, &library].iter().any(|own| own.predicates.contains_key(key))
            };
            let key = modules.iter().map(key).find(is_defined).unwrap_or(key(&modules[0]));
            if !is_defined(&key) && reported.insert(key.clone()) {
                diagnostics.push(missing(&key, *span, program, reported.len()));
            }
            let is_wanted = |own: &PredicateKey| {
                *own == key || key.name == "generic:generic" && own.name.starts_with("generic:")
            };
            take(program, &mut library, is_wanted);
            let goal = Term::compound(key.name, goal.args().to_vec());
            *term = if pragma.is_empty() {
                goal
            } else {
                Term::compound(PRAGMA, [&[goal], pragma].concat())
            };
        }
        program.predicates[next] = clauses;
        next += 1;
    }
}

/// What to say about a call of a predicate that nothing defines.
fn missing(key: &PredicateKey, span: Span, program: &Program, count: usize) -> Diagnostic {
    match key.name.split_once(':').unwrap_or_default() {
        ("$new", class) => unsupported(&format!("the generic object `{}` is", brief(class)), span)
            .help("objects written in C cannot be used; there are vector, string, float, merge, module and predicate"),
        ("generic", method) => unsupported(&format!("the method {}/{} is", brief(method), key.arity), span),
        (module @ ("timer" | "system_control"), _) => unsupported(&format!("the module `{module}` is"), span),
        _ => Diagnostic {
            message: format!("{}/{} is not defined", brief(&key.name), key.arity),
            ..undefined_predicate(key, span, program.predicates.keys(), count)
        },
    }
}
