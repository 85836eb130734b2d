//! The term reader, and the writer: what it writes reads back as the same term.

#![no_main]

use hornpipe::logic::is_variant;
use hornpipe_runtime::syntax::{
    Operators, ReadOptions, Reader, WriteOptions, parse_term, term_to_string,
};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (operators, options) = (Operators::new(), ReadOptions::default());
    let mut reader = Reader::new(text);
    loop {
        let term = match reader.read(&operators, options) {
            Ok(None) => return,
            Ok(Some(read)) => read.term,
            Err(error) => {
                assert!(text.get(error.span.clone()).is_some(), "{error:?}");
                reader.seek(error.resume.unwrap_or(reader.offset()));
                continue;
            }
        };
        let quoted = WriteOptions { quoted: true, ..WriteOptions::PLAIN };
        for style in [quoted, WriteOptions { spacing: true, ..quoted }, WriteOptions::CANONICAL] {
            let written = term_to_string(&term, &operators, &style);
            let again = parse_term(&written, &operators, options).map(|read| read.term);
            let is_same = again.as_ref().is_ok_and(|again| is_variant(again, &term));
            assert!(is_same, "{term:?} is written {written} and read as {again:?}");
        }
    }
});
