//! The other languages that have Prolog's syntax, each to its emitters, and `derive` scripts.

#![no_main]

use hornpipe::diagnostic::Diagnostic;
use hornpipe::goals::derive::script;
use hornpipe::guarded::{self, Levels, Normalised};
use hornpipe::load::{load_text, read_sentences};
use hornpipe::source::Sources;
use hornpipe_fuzz::{Input, emit_prolog, equations, render, rewrite_rules};
use hornpipe_runtime::syntax::Operators;

fn derive(text: &str) {
    let mut sources = Sources::new();
    let program = include_str!("../../samples/goals/deepest.pl");
    sources.add("program.pl", None, program.into());
    let file = sources.add("input.script", None, text.into());
    match script::run(&load_text(program), text, file, |_, _| {}) {
        Ok((derivation, _)) => emit_prolog(&derivation.program()),
        Err(error) => render(&[error], &sources),
    }
}

/// Reads a guarded program and writes it as Prolog and in normal form, both of which read back.
fn guarded_clauses(bytes: &[u8], is_flat: bool, must_read: bool) {
    let mut sources = Sources::new();
    let read = read_sentences(&["input.nghc"], guarded::operators(), &Input(bytes), &mut sources);
    let (program, mut diagnostics) = guarded::read(&read.sentences, |_| is_flat);
    diagnostics.extend(read.diagnostics);
    render(&diagnostics, &sources);
    let has_errors = diagnostics.iter().any(Diagnostic::is_error);
    assert!(!(must_read && has_errors), "{}\n{diagnostics:?}", String::from_utf8_lossy(bytes));
    if must_read || has_errors {
        return;
    }
    render(&guarded::hopeless_clauses(&program), &sources);
    let text = guarded::to_prolog(&Levels::new(&program, None));
    // It uses coroutining, which our own loader refuses, so only its syntax is checked.
    let (input, sources) = (Input(text.as_bytes()), &mut Sources::new());
    let errors = read_sentences(&["input.pl"], Operators::new(), &input, sources).diagnostics;
    assert!(errors.is_empty(), "{text}\n{errors:?}");
    if let Ok(unfolded) = Normalised::new(&program).unfold(bytes.len() % 2, 50) {
        let text = guarded::emit(&unfolded.to_program(), &read.operators);
        guarded_clauses(text.as_bytes(), false, true);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    equations("input.eq", bytes);
    equations("input.cluster", bytes);
    rewrite_rules(bytes, false);
    guarded_clauses(bytes, bytes.len() % 4 < 2, false);
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| text.contains("fold")) {
        derive(text);
    }
});
