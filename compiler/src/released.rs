//! The public paths. Each names what the private layout keeps elsewhere, so code can move freely.
//! `tests/release` holds every one of them to its released shape.

pub use crate::back::{curry, rust};
pub use crate::driver::explain;
pub use crate::engines::interpreter as interpret;
pub use crate::front::lint;
pub use crate::ir::{diagnostic, horn, logic, source};
pub use crate::passes::{demand, goals};

/// Prolog text to the Horn IR.
pub mod load {
    pub use crate::front::files::{Disk, Files, Memory, read_source};
    pub use crate::front::prolog::{
        Loaded, MAX_ARITY, Sentence, Sentences, load, load_text, read_sentences, variables_of,
    };
    pub use crate::front::syntax_errors::syntax_diagnostic;
}

/// From Horn clauses to functional logic programs, after Hanus.
pub mod functional {
    pub use crate::ir::functional::{Callee, Expr, Function, Kind, Rule};
    pub use crate::passes::functional::{Module, Options, Plan, Role, Transform, translate};
}

/// The tiers of native code.
pub mod native {
    pub use crate::passes::native::{Tier, tiers};
}

/// The Prolog target.
pub mod prolog {
    pub use crate::back::prolog::emit;
    pub use crate::ir::print::{Piece, Printer, comment};
}

/// Output files, written whole or not at all.
pub mod output {
    pub use crate::back::dot::dot_string;
    pub use crate::driver::output::{depfile, write_if_changed};
}

/// Equational programs, after Togashi and Noguchi.
///
/// ```text
/// .eq .trs .ari .xml -> System -> ClusterProgram -> text, or the engine
///                         |  ^---------/
///                         +-> Horn IR -> Prolog, Curry, Rust
/// ```
///
/// ```
/// use hornpipe::{equational, load::Memory, source::Sources};
/// let files = Memory(&[("a.eq", "f(s(X)) -> g(f(X)). g(X) -> X.")]);
/// let (source, _) = equational::load(&["a.eq"], &files, &mut Sources::new());
/// let text = equational::print::emit(&source.unwrap().clusters);
/// assert_eq!(text, "f(s(X), Z) :- f(X, *U), g(*U, Z).\ng(X, X) :- true.\n");
/// ```
pub mod equational {
    pub use crate::analysis::laws::rewriter;
    pub use crate::back::cluster as print;
    pub use crate::engines::cluster as engine;
    pub use crate::front::equational::{Source, load, query};
    pub use crate::ir::equational::{cluster, sorts, system};
    pub use crate::passes::equational as horn;

    /// The rules that follow from the others.
    pub mod laws {
        pub use crate::analysis::laws::{Role, roles};
    }
}

/// Nested Guarded Horn Clauses, after Falaschi, Gabbrielli, Levi and Murakami.
///
/// [`read`](guarded::read) gives a [`Program`](guarded::Program). As [`Levels`](guarded::Levels)
/// it runs, is explored, or goes to Prolog. As [`Normalised`](guarded::Normalised) it unfolds and
/// has a model.
pub mod guarded {
    pub use crate::back::nghc::emit;
    pub use crate::back::prolog::guarded::to_prolog;
    pub use crate::engines::guarded::{
        Ending, Exploration, Machine, Model, Outcome, Semantics, Settings, explore,
    };
    pub use crate::front::guarded::{operators, read, read_goal};
    pub use crate::ir::guarded::{Call, Clause, Equation, Layer, Program};
    pub use crate::passes::guarded::{Exhausted, Levels, Normalised, hopeless_clauses};
}

/// Rewrite programs and linear completion, after Bonacina and Hsiang.
///
/// [`translate`](rewrite::translate) makes one from pure Prolog, and [`read`](rewrite::read) from a
/// `.rw` file. Once [`Linked`](rewrite::Linked), it runs and has a model.
pub mod rewrite {
    pub use crate::back::rewrite::emit;
    pub use crate::engines::rewrite::{
        Budget, CheckedResolution, Completion, Engine, Halt, LoopCheck, Model, Options, Trace,
    };
    pub use crate::front::rewrite::question;
    pub use crate::ir::rewrite::{Definition, Form, Literal, Question, Reason, Rule, Rules};
    pub use crate::passes::rewrite::{Linked, read, translate};
}
