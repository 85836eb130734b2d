//! The Prolog target: the Horn IR as text that loads without warnings in any Prolog system.
//!
//! Only ISO's operators and the program's own are used. Directives with goals become
//! `initialization/1` goals, which run in the same order once the file is loaded.

pub mod guarded;
mod modules;

use crate::ir::horn::{Clause, Query, TypeDeclaration, Variables};
use crate::ir::horn::{Directive, Goal, GoalKind, Moment, Predicate, PredicateKey, Program};
use crate::ir::print::{Printer, comment, terms};
use hornpipe_runtime::catalog::Role;
use hornpipe_runtime::syntax::Term;
use modules::Modules;

/// SWI-Prolog takes a file's encoding from the locale unless told, and others lack the directive.
const ENCODING: &str =
    ":- if(current_prolog_flag(dialect, swi)).\n:- encoding(utf8).\n:- endif.\n\n";

/// The text of `program`.
pub fn emit(program: &Program) -> String {
    let mut program = program.clone();
    let modules = Modules::take(&mut program);
    assert_hooks_late(&mut program);
    let mut printer = Printer::new();
    let mut sections = vec![comment(&program.header)];
    let (imports, others): (Vec<&Directive>, Vec<&Directive>) =
        program.directives.iter().partition(|directive| imports_library(directive));
    sections.push(imports.iter().map(|directive| printer.import(directive)).collect());
    let (operators, goals): (Vec<&Directive>, Vec<&Directive>) =
        others.into_iter().partition(|directive| declares_operators(directive));
    sections
        .push(operators.iter().map(|directive| printer.operators(&directive.query.goal)).collect());
    sections.push(program.types.iter().map(|declared| printer.type_comment(declared)).collect());
    sections.push(modules.declarations(&printer));
    sections.push(
        program.tables().map(|table| printer.table(&table.specification, &modules)).collect(),
    );
    sections.extend(
        program
            .predicates
            .iter()
            .map(|(key, predicate)| printer.predicate(key, predicate, &modules)),
    );
    sections.push(modules.bridges(&program, &printer));
    let mut goals = goals;
    goals.retain(|directive| directive.table().is_none());
    goals.sort_by_key(|directive| directive.moment);
    sections.push(goals.iter().map(|directive| printer.directive(directive)).collect());
    sections.retain(|section| !section.is_empty());
    let text = sections.join("\n");
    if text.is_ascii() { text } else { format!("{ENCODING}{text}") }
}

/// The program is expanded already, so its hooks must not see the output as it loads.
fn assert_hooks_late(program: &mut Program) {
    let is_hook =
        |key: &PredicateKey| matches!(key.name.as_str(), "term_expansion" | "goal_expansion");
    let hooks = program.predicates.iter_mut().filter(|(key, _)| is_hook(key));
    let assertions = hooks.flat_map(|(_, hook)| std::mem::take(&mut hook.clauses)).map(|clause| {
        let goal = Goal::call(Term::compound("assertz", [clause.to_term()]), clause.span);
        Directive { query: Query { goal, variables: clause.variables }, moment: Moment::Load }
    });
    program.directives.splice(0..0, assertions.collect::<Vec<_>>());
}

impl Printer {
    fn predicate(&self, key: &PredicateKey, predicate: &Predicate, modules: &Modules) -> String {
        let mut text = String::new();
        if let Some(function) = &predicate.function {
            let positions = function.results.iter().map(|index| Term::Int(*index as i64 + 1));
            text += &comment(&[format!(":- function {key}: {}.", Term::list(positions))]);
        }
        if predicate.dynamic || predicate.clauses.is_empty() {
            text += &match modules.at_home(&key.to_term(), Role::Indicator) {
                own if own == key.to_term() => self.dynamic(key),
                moved => self.declaration("dynamic", [moved], &Variables::default()),
            };
        }
        for clause in &predicate.clauses {
            text += &match modules.at_home(&clause.head, Role::Head) {
                head if head == clause.head => self.clause(clause),
                head => self.clause(&Clause { head, ..clause.clone() }),
            };
        }
        text
    }

    /// Prints `op/3` goals as directives, and uses their operators from then on.
    fn operators(&mut self, goal: &Goal) -> String {
        let mut text = String::new();
        for (priority, specifier, name) in goal.operator_definitions() {
            let args = [Term::Int(priority), Term::atom(specifier.name()), name.clone()];
            text += &self.declaration("op", args, &Variables::default());
            name.as_atom()
                .into_iter()
                .for_each(|name| _ = self.operators.define(priority, specifier, name));
        }
        text
    }

    fn table(&self, specification: &Term, modules: &Modules) -> String {
        let is_plain = matches!(specification.functor(), Some(("/", [_, Term::Int(_)])));
        let role = if is_plain { Role::Indicator } else { Role::Head };
        self.declaration("table", [modules.at_home(specification, role)], &Variables::default())
    }

    fn import(&self, Directive { query, .. }: &Directive) -> String {
        self.declaration("use_module", query.goal.to_term().args().to_vec(), &query.variables)
    }

    fn directive(&self, Directive { query, moment }: &Directive) -> String {
        let when = (*moment == Moment::Main).then(|| Term::atom("main"));
        let args = [query.goal.to_term()].into_iter().chain(when);
        self.declaration("initialization", args, &query.variables)
    }

    fn type_comment(&self, declared: &TypeDeclaration) -> String {
        let text = |term: &Term| {
            let name =
                |var| declared.variables.name(var).map_or("_".into(), |name| name.to_string());
            terms::flat(term, &self.operators, &name)
        };
        let constructors: Vec<String> = declared.constructors.iter().map(text).collect();
        comment(&[format!(":- type {} = {}.", text(&declared.head), constructors.join(" ; "))])
    }
}

fn imports_library(Directive { query, moment }: &Directive) -> bool {
    let GoalKind::Call(call) = &query.goal.kind else { return false };
    *moment == Moment::Load && matches!(call.functor(), Some(("use_module", [_] | [_, _])))
}

fn declares_operators(directive: &Directive) -> bool {
    let is_op = |goal: &Goal| {
        matches!(&goal.kind, GoalKind::Call(call)
            if call.is_ground() && matches!(call.functor(), Some(("op", [Term::Int(_), _, _]))))
    };
    directive.moment == Moment::Load && directive.query.goal.conjuncts().iter().all(is_op)
}
