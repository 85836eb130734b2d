//! The loader: encodings, directives, PlDoc comments, grammar rules, modules and warnings.

#![no_main]

use hornpipe::source::Sources;
use hornpipe_fuzz::{Input, render};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut sources = Sources::new();
    let loaded = hornpipe::load::load(&["input.pl"], &Input(bytes), &mut sources);
    render(&loaded.diagnostics, &sources);
});
