//! What the fuzz targets share.

use hornpipe::diagnostic::{Diagnostic, MessageFormat, Renderer};
use hornpipe::functional::Transform;
use hornpipe::goals::{cps, fuse};
use hornpipe::horn::Program;
use hornpipe::load::{self, Files};
use hornpipe::source::Sources;
use hornpipe::{curry, demand, equational, prolog, rewrite, rust};
use hornpipe_runtime::syntax::Operators;
use std::io;
use std::path::{Path, PathBuf};

/// A store whose one file, `input` with any extension, holds the fuzzer's bytes.
pub struct Input<'a>(pub &'a [u8]);

impl Files for Input<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.identify(path).map(|_| self.0.to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }

    fn identify(&self, path: &Path) -> Option<PathBuf> {
        (path.with_extension("") == Path::new("input")).then(|| path.to_path_buf())
    }
}

/// Checks that each diagnostic points into its text, and renders it in every format.
pub fn render(diagnostics: &[Diagnostic], sources: &Sources) {
    for diagnostic in diagnostics.iter().take(4) {
        for label in &diagnostic.labels {
            let file = sources.get(label.span.file).expect("a label names a file");
            assert!(file.text.get(label.span.range()).is_some(), "{diagnostic:?}");
        }
        for format in [MessageFormat::Human, MessageFormat::Short, MessageFormat::Json] {
            Renderer { sources, format, colour: false }.render(diagnostic);
        }
    }
}

/// Writes the program as Prolog, which must load again.
pub fn emit_prolog(program: &Program) {
    let text = prolog::emit(program);
    let again = load::load_text(&text);
    assert!(!again.has_errors(), "{text}\n{:?}", again.diagnostics);
}

/// Sends the program down one of the paths to a target. `choice` says which.
pub fn emit(program: Program, choice: usize, sources: &Sources) {
    let to_curry = |program, transform| {
        let mut options = curry::Options::default();
        options.transform.transform = transform;
        options.transform.skip_untranslatable = choice & 8 != 0;
        render(&curry::compile(program, None, &options).1, sources);
    };
    let to_rust = |program: &Program| {
        render(&rust::emit(program, &rust::Options::default()).diagnostics, sources);
    };
    match choice % 8 {
        0 => to_curry(program, Transform::Conservative),
        1 => to_curry(program, Transform::Functional),
        2 => to_curry(program, Transform::Demand),
        3 => emit_prolog(&program),
        4 => emit_prolog(&cps::transform(&program).0),
        5 => emit_prolog(&fuse::transform(&program, 50).first_order()),
        6 => to_rust(&program),
        _ => match demand::transform(program, None, &Default::default(), demand::Host::Runtime) {
            Ok((program, _)) => to_rust(&program),
            Err(errors) => render(&errors, sources),
        },
    }
}

/// Reads an equational or cluster program. Its sequents must read back, and its Horn program
/// goes down one of the paths to a target.
pub fn equations(name: &str, bytes: &[u8]) {
    let mut sources = Sources::new();
    let (source, diagnostics) = equational::load(&[name], &Input(bytes), &mut sources);
    render(&diagnostics, &sources);
    let Some(source) = source else { return };
    let text = equational::print::emit(&source.clusters);
    let (again, errors) =
        equational::load(&["input.cluster"], &Input(text.as_bytes()), &mut Sources::new());
    let count = |source: &equational::Source| source.clusters.atoms().count();
    assert_eq!(again.as_ref().map(count), Some(count(&source)), "{text}\n{errors:?}");
    if let Ok((system, sorts)) = &source.equations {
        let (program, notes) = equational::horn::translate(system, sorts, None, Default::default());
        render(&notes, &sources);
        if !notes.iter().any(Diagnostic::is_error) {
            emit(program, bytes.len(), &sources);
        }
    }
}

/// Reads a rewrite program, which must read back once it is written.
pub fn rewrite_rules(bytes: &[u8], must_read: bool) {
    let mut sources = Sources::new();
    let read = load::read_sentences(&["input.rw"], Operators::new(), &Input(bytes), &mut sources);
    let (rules, mut diagnostics) = rewrite::read(&read.sentences, None);
    diagnostics.extend(read.diagnostics);
    render(&diagnostics, &sources);
    let has_errors = diagnostics.iter().any(Diagnostic::is_error);
    assert!(!(must_read && has_errors), "{}\n{diagnostics:?}", String::from_utf8_lossy(bytes));
    if !must_read && !has_errors {
        rewrite_rules(rewrite::emit(&rules, &read.operators).as_bytes(), true);
    }
}
