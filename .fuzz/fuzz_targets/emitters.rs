//! From Prolog text through the passes to Curry, Prolog, Rust and rewrite rules.

#![no_main]

use hornpipe::rewrite;
use hornpipe::source::Sources;
use hornpipe_fuzz::{Input, emit, render, rewrite_rules};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut sources = Sources::new();
    let loaded = hornpipe::load::load(&["input.pl"], &Input(bytes), &mut sources);
    if loaded.has_errors() {
        return;
    }
    let (rules, diagnostics) = rewrite::translate(&loaded, None, true);
    render(&diagnostics, &sources);
    if let Some(rules) = rules {
        rewrite_rules(rewrite::emit(&rules, &loaded.operators).as_bytes(), true);
    }
    emit(loaded.program, bytes.len(), &sources);
});
