//! Reading a program's files: directives, conditions, expansion and modules.
//!
//! There is one loader. It gives what it reads to a [`Host`]: the compiler's front end, which
//! builds a program, or a running machine, for `consult/1`.

mod conditions;
mod directives;
mod expansion;
mod host;
mod imports;
pub mod live;
mod matching;
mod operators;
mod paths;
mod reading;
mod units;

pub use expansion::is_hook;
pub use host::{Declaration, Directive, Host, Place, Problem, Rule, Scope, Severity};
pub use operators::operator_definitions;

use crate::machine::Predefined;
use crate::machine::namespace::Key;
use crate::syntax::{Atom, Operators, ReadOptions};
use std::path::PathBuf;

/// How to load.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Where `library(Name)` is looked for.
    pub library_path: Vec<PathBuf>,
    /// What to do with plunit's units.
    pub units: Units,
}

/// What to do with plunit's units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    #[default]
    Skip,
    Load,
    /// Also load `X.plt` with `X.pl`, and the other way round.
    LoadWithTestFiles,
}

/// The loader of one program.
pub struct Loader<'a, H> {
    host: &'a mut H,
    options: &'a Options,
    predefined: &'static Predefined,
    /// The operators for the next term, unless a directive may have changed them.
    operators: Option<Operators>,
    /// The files that are being read, outermost first.
    open: Vec<PathBuf>,
    /// For each hook that has clauses, the functors that their first arguments match; `None` for all.
    hooks: Vec<(Atom, Option<Key>)>,
    /// The predicates of `=>` rules in the open files, and whether a call can match none.
    matching: Vec<matching::Predicate>,
    /// The open units, each with the module around it.
    units: Vec<(Atom, Atom)>,

    /// How many effects are being applied inside one another.
    effect_depth: usize,
    /// Whether a unit was skipped.
    pub has_skipped_units: bool,
    /// The reader's flags at the end of the last file that the user named.
    pub read_options: ReadOptions,
}

type Outcome<H, T = ()> = Result<T, <H as Host>::Error>;

impl<'a, H: Host> Loader<'a, H> {
    pub(crate) fn with(
        host: &'a mut H,
        options: &'a Options,
        predefined: &'static Predefined,
    ) -> Self {
        let (open, hooks, matching, units, read_options) = Default::default();
        let (operators, effect_depth, has_skipped_units) = (None, 0, false);
        Loader {
            host,
            options,
            predefined,
            operators,
            open,
            hooks,
            matching,
            units,
            effect_depth,
            has_skipped_units,
            read_options,
        }
    }

    fn report(&mut self, outcome: Outcome<H>) {
        if let Err(error) = outcome {
            self.host.report(error);
        }
    }
}
