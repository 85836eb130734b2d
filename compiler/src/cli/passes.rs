//! The options that transform a program before any target sees it.

use super::{Outcome, Session};
use crate::ir::horn::{Program, Query};
use crate::passes::goals::{cps, fuse, semantics};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(next_help_heading = "Goals as arguments")]
pub struct Passes {
    /// Make calls that walk the same structure take one pass
    #[arg(long)]
    fuse: bool,
    /// The most steps that --fuse may take
    #[arg(long, value_name = "N", requires = "fuse", default_value_t = fuse::DEFAULT_BUDGET)]
    fuse_budget: usize,
    /// Write the `derive` script that --fuse found
    #[arg(long, value_name = "PATH", requires = "fuse")]
    fuse_script: Option<PathBuf>,
    /// Translate to continuation-passing style
    #[arg(long)]
    cps: bool,
    /// Type goal arguments, and exit with 3 when a goal gets stuck
    #[arg(long)]
    goal_arguments: bool,
}

/// What a fused program may hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// Goals as arguments, as the paper writes them.
    Higher,
    /// Data alone, which Curry needs and which runs faster.
    First,
}

impl Passes {
    /// Runs the chosen passes on a program and on the goal that it will be asked.
    pub fn apply(
        &self,
        program: &mut Program,
        query: Option<&mut Query>,
        order: Order,
        session: &Session,
    ) -> Outcome {
        if self.goal_arguments
            && let Err(errors) = semantics::transform(program, query)
        {
            return Err(session.fail_all(&errors));
        }
        if self.fuse {
            let fused = fuse::transform(program, self.fuse_budget);
            session.report(&fused.notes)?;
            if let Some(path) = &self.fuse_script {
                session.write(Some(path), &fused.script)?;
            }
            *program = if order == Order::First { fused.first_order() } else { fused.program };
        }
        if self.cps {
            let (translated, warnings) = cps::transform(program);
            session.report(&warnings)?;
            *program = translated;
        }
        Ok(())
    }
}
