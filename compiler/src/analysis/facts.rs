//! All that is known about one program. Each analysis runs when it is first asked for.

use super::types::{self, Types};
use super::{CallGraph, Flow, Needs, Origin, Results, Totality, purity, result_positions};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{PredicateKey, Program};
use crate::ir::parallel;
use std::borrow::Cow;
use std::cell::OnceCell;

/// Where result positions come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ResultSource {
    /// There are none: every predicate is a relation.
    Nowhere,
    Directives,
    #[default]
    Inference,
}

/// The choices that the analyses leave to the user.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub results: ResultSource,
    /// Whether all lists are data types of the program's own.
    pub boxes_lists: bool,
}

/// The facts about a program. They borrow it, so a pass that changes it must ask anew.
pub struct Facts<'p> {
    pub program: &'p Program,
    settings: Settings,
    graph: OnceCell<CallGraph>,
    purity: OnceCell<Vec<bool>>,
    typed: OnceCell<Result<Typed<'p>, Vec<Diagnostic>>>,
    modes: OnceCell<Modes>,
}

/// The types, and the program with the lists and numbers boxed that have to be.
pub struct Typed<'p> {
    pub program: Cow<'p, Program>,
    pub types: Types,
}

/// Which arguments go in, and which come out.
pub struct Modes {
    pub needs: Needs,
    pub results: Vec<Results>,
    /// For each predicate, whether its inferred results may stay open for ground inputs.
    pub generators: Vec<bool>,
}

impl Modes {
    fn of(program: &Program, graph: &CallGraph, source: ResultSource) -> Modes {
        let mut flow = Flow::new(program, graph);
        let needs = Needs::new(program, graph, &mut flow);
        let results = match source {
            ResultSource::Nowhere => vec![Results::default(); program.predicates.len()],
            _ => {
                let infer = source == ResultSource::Inference;
                result_positions(program, graph, &mut flow, &needs, infer)
            }
        };
        let is_generator = |(index, (key, own)): (usize, (&PredicateKey, &Results))| {
            let pattern = (0..key.arity).map(|n| !own.positions.contains(&n)).collect();
            own.origin == Origin::Sequential
                && !own.positions.is_empty()
                && flow.success(index, pattern).ground.contains(&false)
        };
        let generators =
            program.predicates.keys().zip(&results).enumerate().map(is_generator).collect();
        Modes { needs, results, generators }
    }
}

/// What an analysis gives, unless the `:- type` declarations are at fault.
pub type Checked<T> = Result<T, Vec<Diagnostic>>;

impl<'p> Facts<'p> {
    pub fn new(program: &'p Program, settings: Settings) -> Facts<'p> {
        let (graph, purity, typed, modes) = Default::default();
        Facts { program, settings, graph, purity, typed, modes }
    }

    /// The same, with types that were inferred together with those of other code.
    #[must_use]
    pub fn with_types(self, typed: Option<Typed<'p>>) -> Facts<'p> {
        Facts { typed: typed.map_or_else(OnceCell::new, |typed| Ok(typed).into()), ..self }
    }

    pub fn graph(&self) -> &CallGraph {
        self.graph.get_or_init(|| CallGraph::new(self.program))
    }

    /// For each predicate, whether it uses logic and arithmetic alone.
    pub fn purity(&self) -> &[bool] {
        self.purity.get_or_init(|| purity(self.program, self.graph()))
    }

    pub fn typed(&self) -> Checked<&Typed<'p>> {
        let infer = || {
            let (program, lists) = (Cow::Borrowed(self.program), !self.settings.boxes_lists);
            let (program, types) = types::infer_in(program, self.graph(), lists)?;
            Ok(Typed { program, types })
        };
        self.typed.get_or_init(infer).as_ref().map_err(Clone::clone)
    }

    pub fn modes(&self) -> Checked<&Modes> {
        let (program, graph) = (&*self.typed()?.program, self.graph());
        Ok(self.modes.get_or_init(|| Modes::of(program, graph, self.settings.results)))
    }

    /// Which of the pure predicates are total, as functions with these results.
    pub fn totality(&self, results: &[Results]) -> Checked<Totality> {
        let Typed { program, types } = self.typed()?;
        Ok(Totality::new(program, self.graph(), results, types, |n| self.purity()[n]))
    }

    /// The facts by value, for a pass that goes on with the typed program.
    pub fn into_parts(self) -> Checked<(CallGraph, Typed<'p>, Modes)> {
        let (program, size) = (self.program, self.program.predicates.len());
        if self.typed.get().is_none() && parallel::threads_for(size) > 1 {
            // These are the typed program's modes, unless something has to be boxed.
            let (graph, source) = (self.graph(), self.settings.results);
            let modes = || Modes::of(program, graph, source);
            let (typed, modes) = parallel::join(size, || self.typed(), modes);
            if let Cow::Borrowed(_) = typed?.program {
                self.modes.get_or_init(|| modes);
            }
        }
        self.modes()?;
        match (self.graph.into_inner(), self.typed.into_inner(), self.modes.into_inner()) {
            (Some(graph), Some(typed), Some(modes)) => Ok((graph, typed?, modes)),
            _ => unreachable!("the modes rest on the other two"),
        }
    }
}
