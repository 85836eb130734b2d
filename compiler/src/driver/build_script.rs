//! Compiling Prolog from a Cargo build script.

use super::options::{Options, Target};
use super::output::{is_input, write_if_changed};
use super::targets::{Compilation, compile};
use crate::front::files::Disk;
use crate::ir::diagnostic::{Diagnostic, MessageFormat};
use crate::ir::source::Sources;
use crate::passes::functional::Transform;
use std::fmt;
use std::path::{Path, PathBuf};

/// Compiles a program to a Rust module, for `hornpipe_runtime::include_prolog!`, or to another
/// [target](Build::target). The files' extension says which language they are in.
///
/// ```no_run
/// // In the `main` of build.rs:
/// hornpipe::Build::new().file("src/trips.pl").compile("trips");
/// ```
#[derive(Clone, Debug)]
pub struct Build {
    files: Vec<PathBuf>,
    out_dir: Option<PathBuf>,
    options: Options,
}

impl Default for Build {
    fn default() -> Build {
        let options = Options { target: Target::Rust, library: true, ..Options::default() };
        Build { files: Vec::new(), out_dir: None, options }
    }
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

    /// Adds a folder in which `library(Name)` is looked for, as `-L` does.
    pub fn library_path(&mut self, folder: impl AsRef<Path>) -> &mut Build {
        self.options.library_path.push(folder.as_ref().to_owned());
        self
    }

    /// Writes into this folder, in place of Cargo's `OUT_DIR`.
    pub fn out_dir(&mut self, folder: impl AsRef<Path>) -> &mut Build {
        self.out_dir = Some(folder.as_ref().to_owned());
        self
    }

    /// Turns off the warnings with this code, such as `undefined-predicate`.
    pub fn allow(&mut self, code: &str) -> &mut Build {
        self.options.warnings.allow.push(code.to_owned());
        self
    }

    /// Makes warnings errors.
    pub fn deny_warnings(&mut self, deny: bool) -> &mut Build {
        self.options.warnings.deny = deny;
        self
    }

    /// Writes this language in place of Rust, to the module's name with the language's extension.
    pub fn target(&mut self, target: Target) -> &mut Build {
        self.options.target = target;
        self
    }

    /// Chooses the transformation, as `--transform` does.
    pub fn transform(&mut self, transform: Transform) -> &mut Build {
        self.options.passes.transform = Some(transform);
        self
    }

    /// Writes ordinary typed Rust that needs no `hornpipe-runtime`, as `--plain` does. Use it by
    /// `include!(concat!(env!("OUT_DIR"), "/name.rs"));`.
    pub fn plain(&mut self, plain: bool) -> &mut Build {
        self.options.plain = plain;
        self
    }

    /// Translates to continuation-passing style, as `--cps` does.
    pub fn cps(&mut self, cps: bool) -> &mut Build {
        self.options.passes.cps = cps;
        self
    }

    /// Makes calls that walk the same structure take one pass, as `--fuse` does.
    pub fn fuse(&mut self, fuse: bool) -> &mut Build {
        self.options.passes.fuse = fuse;
        self
    }

    /// Gives Curry or Prolog output a goal to run, as `-g` does.
    pub fn goal(&mut self, goal: &str) -> &mut Build {
        self.options.goal = Some(goal.to_owned());
        self
    }

    /// Sets any other option.
    ///
    /// ```
    /// hornpipe::Build::new().configure(|options| options.passes.assume_total = true);
    /// ```
    pub fn configure(&mut self, change: impl FnOnce(&mut Options)) -> &mut Build {
        change(&mut self.options);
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
        let compilation = self.write_module(name);
        let others = compilation.sources.paths().filter(|path| !self.files.contains(path));
        let listed = &self.options.curry.failing_functions;
        self.files.iter().chain(others).chain(listed).for_each(|path| watch(path));
        if compilation.diagnostics.iter().any(Diagnostic::is_error) {
            let rendered = compilation.messages(MessageFormat::Human);
            return Err(BuildError { diagnostics: compilation.diagnostics, rendered });
        }
        let messages = compilation.messages(MessageFormat::Short);
        for line in messages.split(['\n', '\r']).filter(|line| !line.is_empty()) {
            println!("cargo::warning={line}");
        }
        Ok(compilation.diagnostics)
    }

    fn output_path(&self, name: &str) -> Result<PathBuf, String> {
        let folder =
            self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from));
        let folder =
            folder.ok_or("OUT_DIR is not set: call `out_dir`, or run this from a build script")?;
        if !name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            || name.contains(|c: char| !c.is_alphanumeric() && c != '_')
        {
            return Err(format!("{name:?} cannot be the name of a module"));
        }
        if self.files.is_empty() {
            return Err("there is nothing to compile: call `file` first".to_owned());
        }
        Ok(folder.join(name).with_extension(self.options.target.extension()))
    }

    fn write_module(&self, name: &str) -> Compilation {
        let path = match self.output_path(name) {
            Ok(path) => path,
            Err(message) => {
                let diagnostics = vec![Diagnostic::error("build", message)];
                return Compilation { text: None, diagnostics, sources: Sources::new() };
            }
        };
        let options = Options { output: Some(path.clone()), ..self.options.clone() };
        let mut compilation = compile(&self.files, &Disk, &options);
        let written = match &compilation.text {
            Some(_) if is_input(&path, &compilation.sources) => {
                Err(std::io::Error::other("it is also an input"))
            }
            Some(text) => write_if_changed(&path, text.as_bytes()),
            None => Ok(()),
        };
        if let Err(error) = written {
            let message = format!("cannot write {}: {error}", path.display());
            compilation.diagnostics.push(Diagnostic::error("output", message));
        }
        compilation
    }
}
