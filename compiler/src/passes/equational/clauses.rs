//! The clauses. For a recursive program they are the sequents of Algorithm B.
//!
//! For any other, the rules that share the shape of their left side make one predicate for each
//! shape that is asked of their result, and a call that can go several ways gets a predicate with
//! a clause for each way.
//!
//! ```text
//! f(g(X)) -> X.         f_g(X, X).
//! k(X) -> g(X).         k(X, Z) :- g(X, Z).          k_as_g(X, X).
//! h(X) -> f(k(X)).      h(X, Z) :- k_as_g(X, U), f_g(U, Z).
//! ```

use super::names::Names;
use super::shapes::{HOLE, Id, Node, Shapes, Way};
use super::{Reader, overlaps};
use crate::analysis::laws::Role;
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::equational::cluster::name_new_variables;
use crate::ir::equational::system::{System, tuple, with_args};
use crate::ir::horn::{
    Clause, FunctionDirective, Goal, Predicate, PredicateKey, Program, Variables,
};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{Atom, Operators, Term, WriteOptions, deep, term_to_string};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// How many goals back an equal call is looked for.
const MAX_SHARING: usize = 256;

/// What a predicate does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    /// From the holes of a left side, by one of its rules, to the holes of a shape.
    Rules(Id, Id),
    /// From the variables of a term, by one of its ways, to the holes of a shape.
    Ways(Id, Id),
}

/// A body that is being built.
pub(super) struct Body {
    pub goals: Vec<Term>,
    pub variables: Variables,
    pub span: Span,
}

pub(super) struct Translator<'a> {
    system: &'a System,
    reader: Reader,
    roles: Vec<Role>,
    /// Whether each function has at most one value, so that equal calls may share it.
    is_single: Vec<bool>,
    pub names: Names,
    pub shapes: Shapes<'a>,
    /// Each predicate that is needed, with its name and the place of its first call.
    tasks: IndexMap<Task, (Atom, Span), FxBuildHasher>,
}

impl<'a> Translator<'a> {
    /// A translator with the task of a predicate for each shape of a left side.
    pub fn new(
        system: &'a System,
        names: Names,
        reader: Reader,
        roles: Vec<Role>,
    ) -> Translator<'a> {
        let shapes = Shapes::new(system);
        let (is_single, tasks) = (overlaps::single_valued(system, &roles), IndexMap::default());
        let mut own = Translator { system, reader, roles, is_single, names, shapes, tasks };
        for (number, function) in system.functions.values().enumerate() {
            for (left, rules) in own.shapes.lefts[number].clone() {
                let span = rules.first().map_or(function.span, |rule| system.rules[*rule].span);
                own.predicate(Task::Rules(left, HOLE), span);
            }
        }
        own
    }

    /// The name of the predicate for the rules whose left sides have this shape.
    pub fn name_of(&self, left: Id) -> PredicateKey {
        PredicateKey::new(self.tasks[&Task::Rules(left, HOLE)].0.clone(), self.holes(left) + 1)
    }

    fn holes(&self, shape: Id) -> usize {
        self.shapes.term(shape, &mut || Term::var(0)).vars().count()
    }

    /// The first few symbols of a node, as a part of a name.
    fn stem(&self, id: Id) -> String {
        let (mut words, mut pending) = (Vec::new(), vec![id]);
        while let Some(id) = pending.pop().filter(|_| words.len() < 3) {
            if let Node::Apply(root, args) = &self.shapes.nodes[id] {
                words.extend(root.as_atom());
                pending.extend(args.iter().rev());
            }
        }
        words.join("_")
    }

    fn predicate(&mut self, task: Task, span: Span) -> Atom {
        if let Some((name, _)) = self.tasks.get(&task) {
            return name.clone();
        }
        let name = match task {
            Task::Rules(left, HOLE) if self.shapes.plain[self.shapes.function(left)] == left => {
                self.names.function(self.shapes.function(left)).clone()
            }
            Task::Rules(left, HOLE) => self.names.fresh(&self.stem(left)),
            Task::Ways(term, HOLE) => self.names.fresh(&format!("eval_{}", self.stem(term))),
            Task::Rules(from, shape) | Task::Ways(from, shape) => {
                self.names.fresh(&format!("{}_as_{}", self.stem(from), self.stem(shape)))
            }
        };
        self.tasks.insert(task, (name.clone(), span));
        name
    }

    fn inputs(&self, term: Id) -> Vec<Term> {
        let term = self.shapes.term(term, &mut Term::nil);
        distinct_vars(term.vars()).into_iter().map(Term::Var).collect()
    }

    fn call(&mut self, task: Task, mut args: Vec<Term>, shape: Id, body: &mut Body) -> Vec<Term> {
        let name = self.predicate(task, body.span);
        if let Task::Rules(left, HOLE) = task
            && self.is_single[self.shapes.function(left)]
        {
            let calls = body.goals.iter().rev().take(MAX_SHARING);
            let mut calls = calls.filter(|goal| goal.name() == Some(&name));
            let same = calls.find_map(|goal| goal.args().split_last().filter(|own| own.1 == args));
            if let Some((result, _)) = same {
                return vec![result.clone()];
            }
        }
        let fresh = |_| Term::Var(body.variables.fresh(None));
        let results: Vec<Term> = (0..self.holes(shape)).map(fresh).collect();
        args.extend_from_slice(&results);
        body.goals.push(Term::compound(name, args));
        results
    }

    /// Adds the goals by which `term` takes `shape`, and gives what then fills the holes.
    pub fn reach(&mut self, term: Id, shape: Id, body: &mut Body) -> Vec<Term> {
        if let Node::Value(value) = &self.shapes.nodes[term] {
            return vec![value.clone()];
        }
        match self.shapes.ways(term, shape)[..] {
            [only] => deep(|| self.follow(only, term, shape, body)),
            _ => self.call(Task::Ways(term, shape), self.inputs(term), shape, body),
        }
    }

    fn follow(&mut self, way: Way, term: Id, shape: Id, body: &mut Body) -> Vec<Term> {
        let target = if let Way::Rewrite(left) = way { left } else { shape };
        let mut holes = Vec::new();
        for (index, arg) in self.shapes.args(term).to_vec().into_iter().enumerate() {
            let wanted = self.shapes.args(target).get(index).copied().unwrap_or(HOLE);
            holes.extend(self.reach(arg, wanted, body));
        }
        match (way, &self.shapes.nodes[term]) {
            (Way::Rewrite(left), _) => self.call(Task::Rules(left, shape), holes, shape, body),
            (Way::Stay, Node::Apply(root, _)) if shape == HOLE => vec![with_args(root, holes)],
            (Way::Stay, _) => holes,
        }
    }

    /// Adds the goals that say whether to apply a rule whose left side has matched.
    fn add_tests(&self, rule: usize, body: &mut Body) {
        if self.reader == Reader::Machine {
            let fresh = &mut || body.variables.fresh(None);
            body.goals.extend(overlaps::exclusions(self.system, &self.roles, rule, fresh));
        }
        for condition in self.system.rules[rule].conditions() {
            let test =
                |name| Term::compound(name, [condition.left.clone(), condition.right.clone()]);
            body.goals.push(match self.reader {
                Reader::People => test("dif"),
                // Values that are known need no constraint.
                Reader::Machine => {
                    let decided = Term::compound("->", [test("\\="), Term::atom("true")]);
                    Term::compound(";", [decided, Term::compound(",", [test("\\=="), test("dif")])])
                }
            });
        }
    }

    fn clauses(&mut self, task: Task, name: &Atom, span: Span) -> Vec<Clause> {
        let mut clauses = Vec::new();
        match task {
            Task::Rules(left, shape) => {
                for number in self.shapes.lefts[self.shapes.function(left)][&left].clone() {
                    let (rule, right) = (&self.system.rules[number], self.shapes.rights[number]);
                    if self.shapes.reaches(right, shape) {
                        let variables = rule.variables.clone();
                        let mut body = Body { goals: Vec::new(), variables, span: rule.span };
                        self.add_tests(number, &mut body);
                        let results = self.reach(right, shape, &mut body);
                        let mut clause =
                            clause(name, &self.shapes.patterns[number], &results, body);
                        if shape == HOLE {
                            clause.comments.clone_from(&rule.comments);
                        }
                        clauses.push(clause);
                    }
                }
            }
            Task::Ways(term, shape) => {
                let inputs = self.inputs(term);
                let names = vec![None; crate::ir::logic::var_limit(&tuple(&inputs)) as usize];
                for way in self.shapes.ways(term, shape) {
                    let variables = Variables { names: names.clone() };
                    let mut body = Body { goals: Vec::new(), variables, span };
                    let results = self.follow(way, term, shape, &mut body);
                    clauses.push(clause(name, &inputs, &results, body));
                }
            }
        }
        clauses
    }

    /// What a predicate that is no function's own computes.
    fn describe(&self, task: Task) -> Option<String> {
        let text = |id| {
            let name = |_| "_".to_owned();
            let options = WriteOptions { variable_name: Some(&name), ..WriteOptions::WRITEQ };
            let term = self.shapes.term(id, &mut || Term::var(0));
            crate::ir::diagnostic::brief(term_to_string(&term, &Operators::new(), &options))
        };
        match task {
            Task::Rules(left, HOLE) if self.shapes.plain[self.shapes.function(left)] == left => {
                None
            }
            Task::Rules(left, HOLE) => Some(format!("The rules for {}.", text(left))),
            Task::Ways(term, HOLE) => Some(format!("The values of {}.", text(term))),
            Task::Rules(from, shape) | Task::Ways(from, shape) => {
                Some(format!("How {} becomes {}.", text(from), text(shape)))
            }
        }
    }

    /// Defines every predicate that is needed.
    pub fn finish(mut self, program: &mut Program) -> Result<(), Diagnostic> {
        let mut done = 0;
        while let Some((&task, (name, span))) = self.tasks.get_index(done) {
            let (name, span) = (name.clone(), *span);
            let (inputs, shape) = match task {
                Task::Rules(left, shape) => (self.holes(left), shape),
                Task::Ways(term, shape) => (self.inputs(term).len(), shape),
            };
            let arity = inputs + self.holes(shape);
            let mut clauses = self.clauses(task, &name, span);
            if self.shapes.fuel == 0 {
                let message = "right sides can lead to the nested left sides in too many ways";
                return Err(Diagnostic::error("limit", message)
                    .at(span, "the translation to Horn clauses stopped here")
                    .help("`run` and `--to cluster` take this program"));
            }
            if clauses.is_empty() {
                let head = Term::compound(name.clone(), (0..arity as u32).map(Term::var));
                let (body, variables) =
                    (Goal::failure(span), Variables { names: vec![None; arity] });
                clauses.push(Clause { head, body, variables, span, comments: Vec::new() });
            }
            clauses[0].comments.splice(0..0, self.describe(task));
            let function = Some(FunctionDirective { results: (inputs..arity).collect(), span });
            let predicate = Predicate { clauses, span, function, ..Predicate::default() };
            program.predicates.insert(PredicateKey::new(name, arity), predicate);
            done += 1;
        }
        Ok(())
    }
}

fn clause(name: &Atom, inputs: &[Term], results: &[Term], body: Body) -> Clause {
    let Body { goals, mut variables, span } = body;
    let first_new = crate::ir::logic::var_limit(&tuple(inputs)) as usize;
    name_new_variables(&mut variables, first_new, &tuple(results));
    let head = Term::compound(name.clone(), [inputs, results].concat());
    let goal = |term: Term| Goal::from_term(&term, span).unwrap_or(Goal::call(term, span));
    let body = Goal::and(goals.into_iter().map(goal), span);
    let mut clause = Clause { head, body, variables, span, comments: Vec::new() };
    clause.renumber();
    clause
}
