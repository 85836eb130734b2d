//! Prolog text to the Horn IR.
//!
//! The runtime's loader reads the files, and a [`Builder`] takes in what it finds. Only expansions,
//! conditions and what they rest on run, in a sandbox. Then the modules are merged into one name
//! space, the whole program is checked, and its directives are put in order with its clauses.
//!
//! ```
//! let loaded = hornpipe::load::load_text("nat(0). nat(s(N)) :- nat(N).");
//! assert!(loaded.diagnostics.is_empty());
//! assert_eq!(loaded.program.predicates[0].clauses.len(), 2);
//! ```

mod clauses;
mod comments;
mod declarations;
mod flatten;
mod footprint;
mod goals;
mod host;
mod names;
mod order;
mod pldoc;
mod resolve;
mod sandbox;
mod sentences;

pub use clauses::MAX_ARITY;
pub(crate) use clauses::check_definable;
pub(crate) use declarations::type_declaration;
pub(crate) use hornpipe_runtime::loading::{Options, Units};
pub use sentences::{Sentence, Sentences, read_sentences};

use super::files::{Files, Memory, Rereadable};
use super::lint;
use super::syntax_errors::syntax_diagnostic;
use crate::ir::diagnostic::{Diagnostic, FileId, Severity, Span};
use crate::ir::horn::{
    Clause, Directive, FunctionDirective, Goal, ModeComment, Predicate, PredicateKey, Program,
    Query, TypeDeclaration, Variables,
};
use crate::ir::parallel;
use crate::ir::source::Sources;
use hornpipe_runtime::loading::{self, Key, Loader, Namespace, Place, Problem, Scope, USER};
use hornpipe_runtime::syntax::{Atom, Located, Operators, ReadOptions, ReadTerm, parse_term};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::path::Path;

/// Reading stops after this many errors.
const MAX_ERRORS: usize = 100;

/// A program as far as it could be read, and what was found wrong with it.
#[derive(Debug)]
pub struct Loaded {
    /// The program. It is partial if any diagnostic is an error.
    pub program: Program,
    /// The operators in force at the end of the last file.
    pub operators: Operators,
    /// The reader's flags at the end of the last file.
    pub read_options: ReadOptions,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// Each `:- rewrite(Name/Arity, Form)`, with whether the form is `iff` and not `if`.
    pub rewrite_forms: Vec<(PredicateKey, bool, Span)>,
    /// The mode lines that add a typed method and decide nothing else.
    pub(crate) added_modes: Vec<(PredicateKey, ModeComment)>,
    /// The imports of libraries that another Prolog system does not find by itself.
    pub(crate) foreign_imports: Vec<Directive>,
    names: names::Names,
}

/// Loads the files at `paths` as one program, adding each file that it reads to `sources`.
pub fn load(paths: &[impl AsRef<Path>], files: &dyn Files, sources: &mut Sources) -> Loaded {
    load_with(paths, files, sources, &Options::default())
}

/// As [`load`]. Units of tests are also loaded if the program runs them.
pub(crate) fn load_with(
    paths: &[impl AsRef<Path>],
    files: &dyn Files,
    sources: &mut Sources,
    options: &Options,
) -> Loaded {
    let (files, known) = (Rereadable::new(files), sources.count());
    let mut options = options.clone();
    loop {
        let mut builder =
            Builder { files: &files, sources, state: State::default(), diagnostics: Vec::new() };
        builder.state.namespace.module(USER);
        let mut loader = Loader::new(&mut builder, &options);
        paths.iter().for_each(|path| loader.load(path.as_ref()));
        let (read_options, has_skipped_units) = (loader.read_options, loader.has_skipped_units);
        let loaded = builder.finish(read_options);
        if !has_skipped_units || !loaded.program.mentions(&["run_tests"]) {
            return loaded;
        }
        sources.truncate(known);
        options.units = Units::Load;
    }
}

/// Loads a program that is all in `text`.
pub fn load_text(text: &str) -> Loaded {
    load(&["program.pl"], &Memory(&[("program.pl", text)]), &mut Sources::new())
}

impl Loaded {
    /// A program that was translated from another language.
    pub fn new(program: Program, operators: Operators, diagnostics: Vec<Diagnostic>) -> Loaded {
        let (read_options, rewrite_forms, added_modes, foreign_imports, names) = Default::default();
        Loaded {
            program,
            operators,
            read_options,
            rewrite_forms,
            diagnostics,
            added_modes,
            foreign_imports,
            names,
        }
    }

    /// Whether it imports a library that makes attributed variables.
    pub(crate) fn imports_coroutines(&self) -> bool {
        let imports = self.foreign_imports.iter().flat_map(|import| import.query.goal.calls());
        let mut names =
            imports.flat_map(|(call, _)| call.subterms()).filter_map(|own| own.as_atom());
        names.any(|name| matches!(name, "clpfd" | "clpz" | "dif" | "when" | "freeze"))
    }

    /// Whether the program could not be read whole.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The goal that `text` spells, read with the program's operators and flags.
    pub fn query(&self, text: &str, sources: &mut Sources) -> Result<Query, Diagnostic> {
        let file = sources.add("<goal>", None, text.to_owned());
        let read = parse_term(text, &self.operators, self.read_options)
            .map_err(|error| syntax_diagnostic(&error, file))?;
        let at = read.located();
        let at = if matches!(read.term.functor(), Some(("?-", [_]))) { at.arg(0) } else { at };
        let mut goal = Goal::from_located(at, file)?;
        resolve::Resolver::for_query(&self.names).goal(&mut goal, USER)?;
        Ok(Query { goal, variables: variables_of(&read) })
    }
}

/// The names of the variables of a term that was read.
pub fn variables_of(read: &ReadTerm) -> Variables {
    Variables { names: read.variables.iter().map(|variable| variable.name.clone()).collect() }
}

/// A predicate within its module.
type Qualified = (Atom, PredicateKey);

fn key_of(key: &PredicateKey) -> Key {
    (key.name.clone(), key.arity)
}

/// A predicate while it is being loaded.
#[derive(Default)]
struct Definition {
    predicate: Predicate,
    /// For each clause, the module in which its body runs.
    contexts: Vec<Atom>,
    history: order::History,
    /// The file that was being loaded, not merely included, when the last clause came.
    owner: u32,
    discontiguous: bool,
    multifile: bool,
    transparent: bool,
}

/// All that the files have said so far.
#[derive(Default)]
struct State {
    namespace: Namespace,
    definitions: IndexMap<Qualified, Definition, FxBuildHasher>,
    directives: Vec<(Atom, Directive)>,
    /// The `initialization/1` goals whose files have not ended: the file, and the directive.
    waiting: Vec<(u32, usize)>,
    sandbox: sandbox::Feed,
    types: Vec<TypeDeclaration>,
    functions: IndexMap<Qualified, FunctionDirective, FxBuildHasher>,
    /// Each mode line, with the module in whose text it stands.
    modes: Vec<(Atom, pldoc::ModeLine)>,
    added_modes: Vec<(Qualified, ModeComment)>,
    foreign_imports: Vec<Directive>,
    /// The names that open the clauses which had errors.
    unread: FxHashSet<Atom>,
    /// Whether the rest of a file was left unread.
    is_cut_short: bool,
    rewrite_forms: Vec<(PredicateKey, bool, Span)>,
    header: Vec<String>,
    /// Comments that wait for the next clause.
    comments: Vec<String>,
    /// For each open file, where its last term ended and how many diagnostics came before it.
    progress: FxHashMap<u32, (Option<usize>, usize)>,
    /// The warning about the last term's variables, which waits to see if the term is valid.
    singletons: Option<Diagnostic>,
    /// The index in `definitions` of the last clause's predicate.
    last_defined: Option<usize>,
    /// Which of the directive names `function` and `type` the program has used or declared.
    shims: FxHashSet<Atom>,
    error_count: usize,
}

impl State {
    fn last_clause(&mut self) -> Option<&mut Clause> {
        self.definitions[self.last_defined?].predicate.clauses.last_mut()
    }
}

fn span(scope: &Scope, at: Located) -> Span {
    span_of(scope.place(at))
}

fn span_of(place: Place) -> Span {
    Span::new(FileId(place.file), place.bytes)
}

#[doc(hidden)]
impl From<Box<Problem>> for Diagnostic {
    fn from(problem: Box<Problem>) -> Diagnostic {
        let severity = match problem.severity {
            loading::Severity::Note => Severity::Note,
            loading::Severity::Warning => Severity::Warning,
            loading::Severity::Error => Severity::Error,
        };
        let diagnostic = Diagnostic {
            severity,
            help: problem.help,
            ..Diagnostic::error(problem.code, problem.message)
        };
        problem
            .place
            .into_iter()
            .fold(diagnostic, |diagnostic, place| diagnostic.at(span_of(place), ""))
    }
}

/// Builds a program from what the loader reads.
struct Builder<'a> {
    files: &'a dyn Files,
    sources: &'a mut Sources,
    state: State,
    diagnostics: Vec<Diagnostic>,
}

type Outcome<T = ()> = Result<T, Diagnostic>;

impl Builder<'_> {
    fn record(&mut self, diagnostic: Diagnostic) {
        self.state.error_count += usize::from(diagnostic.is_error());
        self.diagnostics.push(diagnostic);
    }

    fn finish(mut self, read_options: ReadOptions) -> Loaded {
        self.attach_declarations();
        let Builder { mut state, mut diagnostics, .. } = self;
        parallel::discard(state.sandbox.take_events(), state.definitions.len());
        let mut names = names::Names::choose(&mut state);
        flatten::find_only_calling(&mut names, &state);
        let (mut program, histories) = flatten::flatten(&mut state, &names, &mut diagnostics);
        if !diagnostics.iter().any(Diagnostic::is_error) {
            diagnostics.extend(lint::check(&program));
        } else if !state.is_cut_short {
            diagnostics.extend(lint::undefined_calls(&program, &state.unread));
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
        order::arrange(&mut program, &histories);
        program.directives.splice(0..0, flatten::module_table(&names));
        let State { added_modes, rewrite_forms, foreign_imports, .. } = state;
        let added_modes = added_modes
            .into_iter()
            .filter_map(|(name, mode)| Some((names.key(&name)?, mode)))
            .collect();
        let operators = names.namespace.operators.clone();
        Loaded {
            program,
            operators,
            read_options,
            diagnostics,
            rewrite_forms,
            added_modes,
            foreign_imports,
            names,
        }
    }
}
