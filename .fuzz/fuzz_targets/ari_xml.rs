//! The readers of `.ari` and `.xml`, and the path from there to the emitters.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for name in ["input.ari", "input.xml"] {
        hornpipe_fuzz::equations(name, bytes);
    }
});
