//! `decide` as a WebAssembly module, which `node.mjs` runs.

#[cfg(target_family = "wasm")]
fn print(line: &str) {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        fn print_line(start: *const u8, length: usize);
    }
    // SAFETY: the host only reads these bytes, during the call.
    unsafe { print_line(line.as_ptr(), line.len()) }
}

#[cfg(not(target_family = "wasm"))]
fn print(line: &str) {
    println!("{line}");
}

fn main() {
    match policy::report() {
        Ok(lines) => print(&lines.join("\n")),
        Err(error) => print(&format!("error: {error}")),
    }
}
