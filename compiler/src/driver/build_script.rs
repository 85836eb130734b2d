//! Compiling Prolog from a Cargo build script.

use super::output::write_if_changed;
use crate::back::rust;
use crate::front::files::Disk;
use crate::front::prolog as load;
use crate::ir::diagnostic::{Diagnostic, MessageFormat, Renderer, Severity};
use crate::ir::source::Sources;
use std::fmt;
use std::path::{Path, PathBuf};

/// Compiles Prolog files to a Rust module, for `hornpipe_runtime::include_prolog!`.
///
/// ```no_run
/// // In the `main` of build.rs:
/// hornpipe::Build::new().file("src/trips.pl").compile("trips");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Build {
    files: Vec<PathBuf>,
    out_dir: Option<PathBuf>,
    allowed: Vec<String>,
    deny_warnings: bool,
}

/// Why a [`Build`] wrote nothing. It displays as the errors, each with its file, line and excerpt.
#[derive(Clone)]
pub struct BuildError {
    diagnostics: Vec<Diagnostic>,
    rendered: String,
}

impl BuildError {
    /// The errors, and the warnings that came with them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.rendered)
    }
}

/// The same as `Display`, since this is what `unwrap` and a `main` that returns an error print.
impl fmt::Debug for BuildError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "\n{self}")
    }
}

impl std::error::Error for BuildError {}

/// Tells Cargo to watch a file. A directive is one line of text, so a path that is not gives way
/// to the nearest folder above it that is.
fn watch(path: &Path) {
    let plain = path
        .ancestors()
        .filter_map(Path::to_str)
        .find(|path| !path.contains(['\n', '\r']) && path.trim_end() == *path);
    println!("cargo::rerun-if-changed={}", plain.filter(|path| !path.is_empty()).unwrap_or("."));
}

impl Build {
    /// A build with no files yet.
    pub fn new() -> Build {
        Build::default()
    }

    /// Adds a file to the program. A relative path starts at the package's root.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Build {
        self.files.push(path.as_ref().to_owned());
        self
    }

    /// Adds several files.
    pub fn files(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> &mut Build {
        self.files.extend(paths.into_iter().map(|path| path.as_ref().to_owned()));
        self
    }

    /// Writes into this folder, in place of Cargo's `OUT_DIR`.
    pub fn out_dir(&mut self, folder: impl AsRef<Path>) -> &mut Build {
        self.out_dir = Some(folder.as_ref().to_owned());
        self
    }

    /// Turns off the warnings with this code, such as `undefined-predicate`.
    pub fn allow(&mut self, code: &str) -> &mut Build {
        self.allowed.push(code.to_owned());
        self
    }

    /// Makes warnings errors.
    pub fn deny_warnings(&mut self, deny: bool) -> &mut Build {
        self.deny_warnings = deny;
        self
    }

    /// Writes the module `name`. On an error it prints that, and ends the build script.
    pub fn compile(&self, name: &str) {
        if let Err(error) = self.try_compile(name) {
            eprintln!("{error}");
            std::process::exit(1);
        }
    }

    /// Writes the module `name`, and returns the warnings. It tells Cargo those, and every file
    /// that it read.
    ///
    /// # Errors
    /// The program has errors, or a file cannot be read or written.
    pub fn try_compile(&self, name: &str) -> Result<Vec<Diagnostic>, BuildError> {
        let mut sources = Sources::new();
        let diagnostics = super::with_large_stack(|| self.write_module(name, &mut sources));
        let diagnostics = diagnostics.unwrap_or_else(|error| {
            vec![Diagnostic::error("build", format!("cannot start a thread: {error}"))]
        });
        self.files
            .iter()
            .chain(sources.paths().filter(|path| !self.files.contains(path)))
            .for_each(|path| watch(path));
        let render = |diagnostic: &Diagnostic, format: MessageFormat| {
            Renderer { sources: &sources, format, colour: false }.render(diagnostic)
        };
        if diagnostics.iter().any(Diagnostic::is_error) {
            let rendered = diagnostics
                .iter()
                .map(|diagnostic| render(diagnostic, MessageFormat::Human))
                .collect();
            return Err(BuildError { diagnostics, rendered });
        }
        for diagnostic in &diagnostics {
            let text = render(diagnostic, MessageFormat::Short);
            text.split(['\n', '\r'])
                .filter(|line| !line.is_empty())
                .for_each(|line| println!("cargo::warning={line}"));
        }
        Ok(diagnostics)
    }

    fn write_module(&self, name: &str, sources: &mut Sources) -> Vec<Diagnostic> {
        let refuse = |message: String| vec![Diagnostic::error("build", message)];
        let Some(folder) =
            self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from))
        else {
            return refuse(
                "OUT_DIR is not set: call `out_dir`, or run this from a build script".to_owned(),
            );
        };
        if !name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            || name.contains(|c: char| !c.is_alphanumeric() && c != '_')
        {
            return refuse(format!("{name:?} cannot be the name of a Rust module"));
        }
        if self.files.is_empty() {
            return refuse("there is nothing to compile: call `file` first".to_owned());
        }
        let loaded = load::load(&self.files, &Disk, sources);
        let options =
            rust::Options { added_modes: loaded.added_modes.clone(), ..Default::default() };
        let output = (!loaded.has_errors()).then(|| rust::emit(&loaded.program, &options));
        let mut diagnostics = loaded.diagnostics;
        diagnostics.extend(output.iter().flat_map(|output| output.diagnostics.clone()));
        diagnostics.retain(|diagnostic| {
            diagnostic.is_error() || !self.allowed.iter().any(|code| code == diagnostic.code)
        });
        for diagnostic in diagnostics
            .iter_mut()
            .filter(|diagnostic| self.deny_warnings && diagnostic.severity == Severity::Warning)
        {
            diagnostic.severity = Severity::Error;
        }
        if let Some(output) = output.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)) {
            let path = folder.join(format!("{name}.rs"));
            if let Err(error) = write_if_changed(&path, output.text.as_bytes()) {
                diagnostics.push(Diagnostic::error(
                    "output",
                    format!("cannot write {}: {error}", path.display()),
                ));
            }
        }
        diagnostics
    }
}
