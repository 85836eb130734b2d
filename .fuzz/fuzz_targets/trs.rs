//! The reader of `.trs`, and the path from there to the emitters.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hornpipe_fuzz::equations("input.trs", bytes));
