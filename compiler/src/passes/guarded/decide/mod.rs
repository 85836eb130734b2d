//! The choices of each level as a decision tree.
//!
//! Neighbouring clauses that look at the same value share one switch on it. A branch that does not
//! commit falls through to the next, so the first clause that can commit does, and the code is no
//! larger than the clauses.
//!
//! ```text
//! sum([], T, S) :- S = T.                       switch a:  []     -> S = T
//! sum([X|Xs], T, S) :- X > 0 | ...                         [X|Xs] -> if X > 0 ...
//! sum([X|Xs], T, S) :- X =< 0 | ...                                  if X =< 0 ...
//! ```

mod body;
mod values;

use super::levels::{Choice, Level, Levels};
use crate::ir::diagnostic::FileId;
use crate::ir::guarded::Call;
use crate::ir::guarded::tree::*;
use crate::ir::horn::PredicateKey;
use hornpipe_runtime::guarded::{Comparison, Dialect, Primitive, Role, Word};
use hornpipe_runtime::syntax::{Atom, Operators, Term, Var};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::collections::VecDeque;
use values::Scope;

/// Switches nest no deeper than this. Below, each clause makes its own tests.
const MAX_DEPTH: usize = 24;
/// A ground pattern with more symbols than this is compared whole.
const LARGE: usize = 64;

struct Builder<'a> {
    levels: &'a Levels,
    /// The file whose calls keep the place of their caller.
    library: Option<FileId>,
    trees: Trees,
    undefined: IndexSet<PredicateKey, FxBuildHasher>,
    /// Those of the procedure at hand.
    slots: Vec<Option<Atom>>,
}

/// A choice, and the patterns that it has yet to match.
struct Row<'a> {
    choice: &'a Choice,
    scope: Scope<'a>,
    patterns: VecDeque<(Operand, &'a Term)>,
}

/// The trees of a program that has no goal.
pub(crate) fn decide(
    levels: &Levels,
    dialect: Dialect,
    operators: &Operators,
    library: Option<FileId>,
) -> Trees {
    let (atoms, symbols, constants, places, procedures) = Default::default();
    let (header, operators) = (levels.header.clone(), changes(&dialect.operators(), operators));
    let trees = Trees { dialect, header, atoms, symbols, constants, places, operators, procedures };
    let mut builder =
        Builder { levels, library, trees, undefined: Default::default(), slots: Vec::new() };
    for (number, level) in levels.levels.iter().enumerate() {
        let procedure = builder.procedure(number, level);
        builder.trees.procedures.push(procedure);
    }
    for PredicateKey { name, arity } in builder.undefined {
        let (role, slots, tiers) = (Role::Undefined, vec![None; arity], vec![Vec::new()]);
        let guards = String::new();
        builder.trees.procedures.push(Procedure {
            name,
            arity,
            role,
            known: arity,
            slots,
            tiers,
            guards,
        });
    }
    builder.trees
}

fn changes(before: &Operators, after: &Operators) -> Vec<(u16, &'static str, Atom)> {
    let gone =
        before.iter().filter(|(name, own)| after.get(name, own.specifier.fixity()).is_none());
    let new =
        after.iter().filter(|(name, own)| before.get(name, own.specifier.fixity()) != Some(*own));
    let gone = gone.map(|(name, own)| (0, own.specifier.name(), name.clone()));
    gone.chain(new.map(|(name, own)| (own.priority, own.specifier.name(), name.clone()))).collect()
}

/// A condition as a test, its inputs and the patterns of its outputs.
type Condition<'a> = (Primitive, &'a [Term], &'a [Term]);

fn condition(Call { term, .. }: &Call) -> Option<Condition<'_>> {
    let (name, args) = term.functor()?;
    let primitive = Primitive::find(name, args.len())?;
    let (first, last) = args.split_at(if primitive.assigns { 1 } else { primitive.inputs });
    Some(if primitive.assigns { (primitive, last, first) } else { (primitive, first, last) })
}

/// The conditions of a choice, each after those that give it its inputs.
fn conditions(choice: &Choice, known: u32) -> Vec<Condition<'_>> {
    let matched = choice.layer.inputs.iter().flat_map(|input| input.right.vars());
    let mut bound: FxHashSet<Var> = (0..known).map(Var).chain(matched).collect();
    let mut pending: Vec<Condition> =
        choice.layer.conditions.iter().filter_map(condition).collect();
    let mut ordered = Vec::new();
    while !pending.is_empty() {
        let is_ready =
            |own: &Condition| own.1.iter().flat_map(Term::vars).all(|var| bound.contains(&var));
        let next = pending.remove(pending.iter().position(is_ready).unwrap_or(0));
        bound.extend(next.2.iter().flat_map(Term::vars));
        ordered.push(next);
    }
    ordered
}

/// Whether a guard that waits at one test may be false by another.
fn is_intricate(choice: &Choice) -> bool {
    let mut seen = FxHashSet::default();
    let parts = choice.layer.inputs.iter().flat_map(|input| input.right.subterms());
    let tests = parts.map(|part| part.as_var().map_or(1, |var| 2 * usize::from(!seen.insert(var))));
    tests.sum::<usize>() + choice.layer.conditions.len() > 1
}

/// The variables of the goal, then the list of the guards of each tier.
fn guards(tiers: &[&[Choice]], known: u32) -> String {
    let guard = |choice: &Choice| {
        let inputs = choice.layer.inputs.iter().map(|own| [own.left.clone(), own.right.clone()]);
        let tests = conditions(choice, known).into_iter().map(|(primitive, inputs, outputs)| {
            let [inputs, outputs] = [inputs, outputs].map(|terms| Term::list(terms.to_vec()));
            Term::compound("test", [Term::atom(primitive.name), inputs, outputs])
        });
        Term::list(inputs.map(|sides| Term::compound("=", sides)).chain(tests))
    };
    let list = |tier: &&[Choice]| match tier.iter().any(is_intricate) {
        true => Term::list(tier.iter().map(guard)),
        false => Term::nil(),
    };
    let lists: Vec<Term> = tiers.iter().map(list).collect();
    if lists.iter().all(Term::is_nil) {
        return String::new();
    }
    Term::cons(Term::list((0..known).map(Term::var)), Term::list(lists)).to_string()
}

/// Whether a pattern is tested by its root.
fn has_shape(pattern: &Term) -> bool {
    match pattern {
        Term::Atom(_) => true,
        Term::Int(value) => Word::try_int(*value).is_some(),
        Term::Compound(_) => !pattern.is_ground() || pattern.subterms().nth(LARGE).is_none(),
        _ => false,
    }
}

impl<'a> Row<'a> {
    /// Where among the patterns is one with a shape for `value`.
    fn shape_of(&self, value: Operand) -> Option<usize> {
        self.patterns.iter().position(|(own, pattern)| *own == value && has_shape(pattern))
    }

    /// Goes on with the arguments of the pattern at `at`, which has matched.
    fn enter(&mut self, at: usize, shape: &Shape) {
        let args = self.patterns.remove(at).map_or(&[][..], |(_, pattern)| pattern.args());
        for (slot, arg) in shape.fields.clone().zip(args).rev() {
            self.patterns.push_front((Operand::Slot(slot), arg));
        }
    }
}

impl<'a> Builder<'a> {
    fn procedure(&mut self, number: usize, level: &'a Level) -> Procedure {
        let (PredicateKey { name, arity }, known) = (level.key.clone(), level.known as usize);
        self.slots = vec![None; known];
        let choices: Vec<&[Choice]> = level.choices.chunk_by(|a, b| a.tier == b.tier).collect();
        let mut tiers = Vec::new();
        for tier in &choices {
            let rows = tier.iter().map(|choice| self.row(choice, known)).collect();
            tiers.push(self.branches(rows, level.known, 0));
        }
        tiers.resize_with(tiers.len().max(1), Vec::new);
        let role = match self.trees.dialect {
            _ if number >= self.levels.entries.len() => Role::Layer,
            Dialect::Kl1 if name.starts_with(SERVER) => Role::Server,
            _ => Role::Predicate,
        };
        let (slots, guards) = (std::mem::take(&mut self.slots), guards(&choices, level.known));
        Procedure { name, arity, role, known, slots, tiers, guards }
    }

    fn row(&mut self, choice: &'a Choice, known: usize) -> Row<'a> {
        let mut scope = Scope::new(&choice.variables);
        (0..known).for_each(|slot| self.bind(Var(slot as u32), Operand::Slot(slot), &mut scope));
        let subject = |left: &Term| left.as_var().map(Var::index).filter(|slot| *slot < known);
        let inputs = choice.layer.inputs.iter();
        let patterns =
            inputs.filter_map(|own| Some((Operand::Slot(subject(&own.left)?), &own.right)));
        Row { choice, scope, patterns: patterns.collect() }
    }

    fn shape(&mut self, pattern: &Term) -> Shape {
        Shape { key: self.key(pattern), fields: self.new_slots(pattern.args().len()) }
    }

    fn branches(&mut self, mut rows: VecDeque<Row<'a>>, known: u32, depth: usize) -> Vec<Branch> {
        let mut branches = Vec::new();
        while let Some(first) = rows.pop_front() {
            let mut values = first.patterns.iter().filter(|own| has_shape(own.1)).map(|own| own.0);
            let shared =
                values.find(|own| rows.front().is_some_and(|next| next.shape_of(*own).is_some()));
            let Some(value) = shared.filter(|_| depth < MAX_DEPTH) else {
                branches.push(self.single(first, known));
                continue;
            };
            rows.push_front(first);
            let mut cases: IndexMap<Word, (Shape, VecDeque<Row>), FxBuildHasher> =
                IndexMap::default();
            while let Some(at) = rows.front().and_then(|row| row.shape_of(value))
                && let Some(mut row) = rows.pop_front()
            {
                let pattern = row.patterns[at].1;
                let key = self.key(pattern);
                let (shape, group) =
                    cases.entry(key).or_insert_with(|| (self.shape(pattern), VecDeque::new()));
                row.enter(at, shape);
                group.push_back(row);
            }
            let cases = cases
                .into_values()
                .map(|(shape, rows)| (shape, self.branches(rows, known, depth + 1)));
            branches.push(Branch { tests: Vec::new(), end: End::Switch(value, cases.collect()) });
        }
        branches
    }

    /// The tests that are left of one choice, and its body.
    fn single(&mut self, mut row: Row<'a>, known: u32) -> Branch {
        let mut tests = Vec::new();
        self.match_all(&mut row, &mut tests);
        let is_argument = |left: &Term| left.as_var().is_some_and(|var| var.0 < known);
        for input in row.choice.layer.inputs.iter().filter(|own| !is_argument(&own.left)) {
            let mut builds = Vec::new();
            let value = self.build(&input.left, &mut row.scope, &mut builds);
            tests.extend(builds.into_iter().map(Test::Build));
            row.patterns.push_back((value, &input.right));
            self.match_all(&mut row, &mut tests);
        }
        for (primitive, inputs, outputs) in conditions(row.choice, known) {
            let (variables, arguments) = self.arguments(inputs, &mut row.scope);
            tests.extend(variables.into_iter().map(Test::Build));
            let formula = |at: usize| self.formula(&inputs[at], &row.scope, 0);
            let shortcut = match Comparison::from_name(primitive.name) {
                Some(how) => formula(0).zip(formula(1)).map(|(a, b)| Shortcut::Compare(how, a, b)),
                None if primitive.name == ":=" => formula(0).map(Shortcut::Value),
                None => None,
            };
            let slots = self.new_slots(outputs.len());
            row.patterns.extend(slots.clone().map(Operand::Slot).zip(outputs));
            tests.push(Test::Primitive(primitive, arguments, slots, shortcut));
            self.match_all(&mut row, &mut tests);
        }
        Branch { tests, end: End::Commit(self.body(row.choice, &mut row.scope)) }
    }

    fn match_all(&mut self, row: &mut Row<'a>, tests: &mut Vec<Test>) {
        while let Some(&(value, pattern)) = row.patterns.front() {
            if has_shape(pattern) {
                let shape = self.shape(pattern);
                row.enter(0, &shape);
                tests.push(Test::Match(value, shape));
                continue;
            }
            row.patterns.pop_front();
            match pattern.as_var().filter(|var| row.scope.get(*var).is_none()) {
                Some(var) => self.bind(var, value, &mut row.scope),
                None => {
                    let mut builds = Vec::new();
                    let values = vec![value, self.build(pattern, &mut row.scope, &mut builds)];
                    let same = const { Primitive::named("$same", 2) };
                    tests.push(Test::Primitive(same, Arguments { builds, values }, 0..0, None));
                }
            }
        }
    }
}
