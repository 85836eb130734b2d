//! Prolog text to the Horn IR. Loading never runs a goal of the program.
//!
//! Files are read term by term, because a directive can change how the rest reads. Then the
//! modules are merged into one name space, and the whole program is checked.
//!
//! ```
//! let loaded = hornpipe::load::load_text("nat(0). nat(s(N)) :- nat(N).");
//! assert!(loaded.diagnostics.is_empty());
//! assert_eq!(loaded.program.predicates[0].clauses.len(), 2);
//! ```

mod clauses;
mod comments;
mod conditional;
mod declarations;
mod directives;
mod flatten;
mod imports;
mod pldoc;
mod reading;
mod sentences;

pub use clauses::MAX_ARITY;
pub(crate) use clauses::check_definable;
pub(crate) use declarations::type_declaration;
pub use sentences::{Sentence, Sentences, read_sentences};

use super::files::{Files, Memory};
use super::lint;
use super::syntax_errors::syntax_diagnostic;
use crate::ir::diagnostic::{Diagnostic, FileId, Span};
use crate::ir::horn::{
    Clause, Directive, FunctionDirective, Goal, MetaArgument, ModeComment, Predicate, PredicateKey,
    Program, Query, TypeDeclaration, Variables,
};
use crate::ir::source::Sources;
use hornpipe_runtime::syntax::{Atom, Operators, ReadOptions, ReadTerm, Term, parse_term};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};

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
    /// The imports of libraries that only another Prolog system can supply.
    pub(crate) foreign_imports: Vec<Directive>,
    names: flatten::Names,
}

/// Loads the files at `paths` as one program, adding each file that it reads to `sources`.
pub fn load(paths: &[impl AsRef<Path>], files: &dyn Files, sources: &mut Sources) -> Loaded {
    let mut loader = Loader { files, sources, state: State::new(), diagnostics: Vec::new() };
    for path in paths {
        loader.load_root(path.as_ref());
    }
    loader.attach_declarations();
    let Loader { mut state, mut diagnostics, .. } = loader;
    let (operators, read_options) = (state.operators.clone(), state.read_options);
    let rewrite_forms = std::mem::take(&mut state.rewrite_forms);
    let added_modes = std::mem::take(&mut state.added_modes);
    let foreign_imports = std::mem::take(&mut state.foreign_imports);
    let (unread, is_cut_short) = (std::mem::take(&mut state.unread), state.is_cut_short);
    let (program, names) = flatten::flatten(state, &mut diagnostics);
    let added_modes = added_modes
        .into_iter()
        .filter_map(|(name, mode)| Some((names.key(&name)?, mode)))
        .collect();
    if !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.extend(lint::check(&program));
    } else if !is_cut_short {
        diagnostics.extend(lint::undefined_calls(&program, &unread));
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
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

/// Loads a program that is all in `text`.
pub fn load_text(text: &str) -> Loaded {
    load(&["program.pl"], &Memory(&[("program.pl", text)]), &mut Sources::new())
}

impl Loaded {
    /// A program that was translated from another language.
    pub fn new(program: Program, operators: Operators, diagnostics: Vec<Diagnostic>) -> Loaded {
        let (_, names) = flatten::flatten(State::new(), &mut Vec::new());
        let (read_options, rewrite_forms, added_modes, foreign_imports) = Default::default();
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
        self.names.resolve_goal(&mut goal, USER)?;
        Ok(Query { goal, variables: variables_of(&read) })
    }
}

/// The names of the variables of a term that was read.
pub fn variables_of(read: &ReadTerm) -> Variables {
    Variables { names: read.variables.iter().map(|variable| variable.name.clone()).collect() }
}

/// A module's index in [`State::modules`].
type ModuleId = usize;
const USER: ModuleId = 0;

/// A predicate within its module.
type Qualified = (ModuleId, PredicateKey);

#[derive(Debug, Default)]
struct Module {
    exports: Vec<PredicateKey>,
    /// The arguments of each exported `op/3`.
    operators: Vec<Term>,
    imports: FxHashMap<PredicateKey, Qualified>,
}

/// A predicate while it is being loaded.
#[derive(Default)]
struct Definition {
    predicate: Predicate,
    /// For each clause, the module in which its body runs.
    contexts: Vec<ModuleId>,
    /// The file that was being loaded, not merely included, when the last clause came.
    owner: FileId,
    discontiguous: bool,
    multifile: bool,
}

/// All that the files have said so far.
#[derive(Default)]
struct State {
    operators: Operators,
    read_options: ReadOptions,
    modules: IndexMap<Atom, Module, FxBuildHasher>,
    definitions: IndexMap<Qualified, Definition, FxBuildHasher>,
    meta_predicates: FxHashMap<Qualified, Vec<MetaArgument>>,
    directives: Vec<(ModuleId, Directive)>,
    types: Vec<TypeDeclaration>,
    functions: IndexMap<Qualified, FunctionDirective, FxBuildHasher>,
    /// Each mode line, with the module in whose text it stands.
    modes: Vec<(ModuleId, pldoc::ModeLine)>,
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
    /// The index in `definitions` of the last clause's predicate.
    last_defined: Option<usize>,
    /// Which of the directive names `function` and `type` the program has used or declared.
    shims: FxHashSet<Atom>,
    /// The module of each file that was loaded, if it declares one.
    loaded: FxHashMap<PathBuf, Option<ModuleId>>,
    /// The files that are being read, outermost first.
    open: Vec<PathBuf>,
    error_count: usize,
}

impl State {
    fn new() -> State {
        let mut state = State::default();
        state.module("user");
        state
    }

    fn module(&mut self, name: &str) -> ModuleId {
        let entry = self.modules.entry(name.into());
        let id = entry.index();
        entry.or_default();
        id
    }

    fn last_clause(&mut self) -> Option<&mut Clause> {
        self.definitions[self.last_defined?].predicate.clauses.last_mut()
    }
}

/// Where in the files the loader is.
#[derive(Clone, Default)]
struct Scope {
    file: FileId,
    /// The file that is being loaded: `file`, or the one that includes it.
    owner: FileId,
    directory: PathBuf,
    module: ModuleId,
    /// The warnings that `style_check/1` has turned off.
    unchecked: FxHashSet<&'static str>,
    /// Set when the rest of the file cannot be read usefully.
    abandoned: bool,
}

impl Scope {
    fn span(&self, at: hornpipe_runtime::syntax::Located<'_>) -> Span {
        Span::new(self.file, at.span())
    }
}

struct Loader<'a> {
    files: &'a dyn Files,
    sources: &'a mut Sources,
    state: State,
    diagnostics: Vec<Diagnostic>,
}

type Outcome<T = ()> = Result<T, Diagnostic>;

impl Loader<'_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.state.error_count += usize::from(diagnostic.is_error());
        self.diagnostics.push(diagnostic);
    }
}
