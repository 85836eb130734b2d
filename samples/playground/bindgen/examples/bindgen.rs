//! `bindgen MODULE FOLDER` writes a WebAssembly module and its JavaScript side into a folder.

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else {
        return Err("usage: bindgen MODULE FOLDER".into());
    };
    Ok(Bindgen::new()
        .input_path(module)
        .remove_name_section(true)
        .web(true)?
        .typescript(true)
        .generate(folder)?)
}
