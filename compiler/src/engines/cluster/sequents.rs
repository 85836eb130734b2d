//! A program made ready to run.

use crate::analysis::CallGraph;
use crate::analysis::laws::Role;
use crate::ir::equational::cluster::{ClusterProgram, ClusterSequent, WITNESS};
use crate::ir::horn::PredicateKey;
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{Term, Var};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

pub(super) struct Sequent {
    pub conclusion: Vec<Term>,
    pub premise: Vec<Term>,
    /// The inferred variables of the conclusion.
    pub links: Vec<Var>,
    /// The fixed variables.
    pub fixed: Vec<Var>,
    pub variable_count: u32,
}

/// The ways to get rid of an atom of one predicate.
#[derive(Default)]
pub(super) struct Procedure {
    /// The sequents with one atom.
    pub single: Vec<usize>,
    /// The sequents with several, each with the position of an atom of this predicate.
    pub several: Vec<(usize, usize)>,
    /// Likewise, the proved laws that may be applied at any time.
    pub simplifying: Vec<(usize, usize)>,
    /// Likewise, the other proved laws that make a goal shorter.
    pub shortening: Vec<(usize, usize)>,
    /// For a predicate in `several`: which predicates can lead to an atom of it.
    pub suppliers: Vec<bool>,
    /// Whether solving an atom of this predicate can lead to another.
    pub is_recursive: bool,
}

pub(super) struct Sequents {
    pub all: Vec<Sequent>,
    /// Whether a sequent with one atom must not take the result of an atom that waits.
    pub is_by_value: bool,
    pub procedures: IndexMap<PredicateKey, Procedure, FxBuildHasher>,
}

fn prepare(number: usize, sequent: &ClusterSequent) -> Sequent {
    let vars = distinct_vars(sequent.conclusion.iter().flat_map(Term::vars));
    let (mut links, fixed): (Vec<Var>, Vec<Var>) =
        vars.into_iter().partition(|var| sequent.inferred.contains(var));
    let mut conclusion = sequent.conclusion.clone();
    if let [atom] = &mut conclusion[..] {
        // A Skolem term, which the rest of the goal may use but cannot choose.
        *atom = atom.map_vars(&mut |var| match sequent.inferred.contains(&var) {
            true => {
                let origin = [Term::Int(number as i64), Term::Int(var.0.into())];
                Term::compound(
                    WITNESS,
                    origin.into_iter().chain(fixed.iter().map(|v| Term::Var(*v))),
                )
            }
            false => Term::Var(var),
        });
        links.clear();
    }
    let variable_count = sequent.variables.count() as u32;
    Sequent { conclusion, premise: sequent.premise.clone(), links, fixed, variable_count }
}

impl Sequents {
    pub fn new(program: &ClusterProgram, roles: &[Role]) -> Sequents {
        let all = program.sequents.iter().enumerate().map(|(n, own)| prepare(n, own)).collect();
        let keys = program.atoms().filter_map(|(atom, _)| PredicateKey::of(atom));
        let procedures = keys.map(|key| (key, Procedure::default())).collect();
        let mut table = Sequents { all, is_by_value: program.is_from_rules, procedures };
        let mut callees = vec![Vec::new(); table.procedures.len()];
        for (number, sequent) in program.sequents.iter().enumerate() {
            let called: Vec<usize> =
                sequent.premise.iter().filter_map(|a| table.number(a)).collect();
            for (position, atom) in sequent.conclusion.iter().enumerate() {
                let Some(predicate) = table.number(atom) else { continue };
                let procedure = &mut table.procedures[predicate];
                callees[predicate].extend(&called);
                match roles.get(number).unwrap_or(&Role::Needed) {
                    Role::Needed if sequent.conclusion.len() == 1 => procedure.single.push(number),
                    Role::Needed => procedure.several.push((number, position)),
                    Role::Simplifying => procedure.simplifying.push((number, position)),
                    Role::Redundant if sequent.premise.len() < sequent.conclusion.len() => {
                        procedure.shortening.push((number, position));
                    }
                    Role::Redundant => {}
                }
            }
        }
        if table.is_by_value {
            // A partner cannot be solved while it holds a result that waits, so it leads to nothing.
            callees.iter_mut().for_each(Vec::clear);
        }
        let graph = CallGraph::from_edges(callees);
        for (number, procedure) in table.procedures.values_mut().enumerate() {
            procedure.is_recursive = graph.is_recursive(number);
            if !procedure.several.is_empty() {
                procedure.suppliers = graph.reaching(|other| other == number);
            }
        }
        table
    }

    pub fn number(&self, atom: &Term) -> Option<usize> {
        self.procedures.get_index_of(&PredicateKey::of(atom)?)
    }

    /// Whether solving `atom` may bring an atom with the predicate of `wanted` into the goal.
    pub fn may_supply(&self, atom: &Term, wanted: &Term) -> bool {
        let pair = self.number(atom).zip(self.number(wanted));
        pair.is_some_and(|(from, to)| self.procedures[to].suppliers.get(from) == Some(&true))
    }
}
