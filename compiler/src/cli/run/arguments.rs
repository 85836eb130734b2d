//! The arguments of `run`, for all of its engines.

use crate::cli::flags::{Limits, Transformation};
use crate::driver::{Options, Target};
use crate::engines::rewrite::LoopCheck;
use std::path::PathBuf;

/// Answer a goal at once, without rustc
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe run lists.pl -g 'app(X, Y, [1,2])'")]
pub struct Arguments {
    /// The program's files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The program's own arguments: the flag `argv`
    #[arg(last = true, value_name = "ARGUMENT")]
    pub arguments: Vec<String>,
    /// The goal. Without it, the program's `initialization` goals run, or else main/0
    #[arg(short, long, allow_hyphen_values = true)]
    pub goal: Option<String>,
    /// For an equational program: print the values of TERM, one a line
    #[arg(long, value_name = "TERM", allow_hyphen_values = true, conflicts_with = "goal")]
    pub eval: Option<String>,
    /// With --eval: print one innermost normal form, and keep the calls that no rule rewrites
    #[arg(long, conflicts_with_all = ["goal", "trace", "search"])]
    pub normal_form: bool,
    /// Stop after N answers
    #[arg(long, value_name = "N")]
    pub limit: Option<u64>,
    /// The order in which to try alternatives
    #[arg(long, value_enum, default_value = "depth-first", value_name = "ORDER")]
    pub search: Search,
    /// Print each step on standard error
    #[arg(long, value_enum, value_name = "FORMAT", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "text")]
    pub trace: Option<TraceFormat>,
    /// Print steps, choice points, thunks and collections at the end
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub transformation: Transformation,
    /// How to prove the goal [default: completion for .rw files, else resolution]
    #[arg(long, value_enum, help_heading = "Pure programs that loop")]
    pub engine: Option<Engine>,
    /// Run by resolution, and prune the derivations that this check takes for loops
    #[arg(long, value_enum, value_name = "CHECK", ignore_case = true)]
    #[arg(help_heading = "Pure programs that loop")]
    pub loop_check: Option<LoopCheck>,
    /// Pick goals and clauses at random, the same way for the same N
    #[arg(long, value_name = "N", help_heading = "Guarded programs")]
    pub seed: Option<u64>,
    /// Try every choice, and list each way in which the goal can end
    #[arg(long, conflicts_with = "seed", help_heading = "Guarded programs")]
    pub all: bool,
}

impl Arguments {
    /// The driver's options. The interpreter takes what native code takes.
    pub fn options(&self) -> Options {
        let mut options = self.transformation.options(Target::Rust, self.goal.as_deref());
        options.passes.fair = self.search == Search::Fair;
        options
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    /// Prolog's
    Resolution,
    /// Linear completion, which halts more often and may give fewer answers
    Completion,
}

/// How `--trace` prints.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum TraceFormat {
    /// Indented text
    Text,
    /// A Graphviz graph
    Dot,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Search {
    /// Prolog's order
    DepthFirst,
    /// Shallow answers first, so that all are found even past an infinite branch
    Fair,
}
