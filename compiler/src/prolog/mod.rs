//! The Prolog target: the Horn IR as text that loads without warnings in any Prolog system.
//!
//! Only ISO's operators and the program's own are used. Directives with goals become
//! `initialization/1` goals, which run in the same order once the file is loaded.

mod arrange;
mod names;
mod terms;

pub use arrange::Piece;

use crate::horn::{Clause, Directive, Goal, GoalKind, Moment, Predicate, PredicateKey, Program};
use crate::horn::{TypeDeclaration, Variables};
use hornpipe_runtime::syntax::{Operators, Specifier, Term, deep};
use pretty::{Arena, DocAllocator};
use terms::{Doc, Layout};

const WIDTH: usize = 80;
/// Control constructs nested deeper than this are indented no further.
const MAX_INDENT: usize = 24;
/// SWI-Prolog takes a file's encoding from the locale unless told, and others lack the directive.
const ENCODING: &str =
    ":- if(current_prolog_flag(dialect, swi)).\n:- encoding(utf8).\n:- endif.\n\n";

/// The text of `program`.
pub fn emit(program: &Program) -> String {
    let mut printer = Printer::new();
    let mut sections = vec![comment(&program.header)];
    let (operators, goals): (Vec<&Directive>, Vec<&Directive>) =
        program.directives.iter().partition(|directive| declares_operators(directive));
    sections
        .push(operators.iter().map(|directive| printer.operators(&directive.query.goal)).collect());
    sections.push(program.types.iter().map(|declared| printer.type_comment(declared)).collect());
    sections.extend(
        program.predicates.iter().map(|(key, predicate)| printer.predicate(key, predicate)),
    );
    let mut goals = goals;
    goals.sort_by_key(|directive| directive.moment);
    sections.push(goals.iter().map(|directive| printer.directive(directive)).collect());
    sections.retain(|section| !section.is_empty());
    let text = sections.join("\n");
    if text.is_ascii() { text } else { format!("{ENCODING}{text}") }
}

/// Lays out clauses under a table of operators.
pub struct Printer {
    operators: Operators,
}

impl Default for Printer {
    fn default() -> Printer {
        Printer::new()
    }
}

impl Printer {
    /// A printer that uses the operators that all Prolog systems share.
    pub fn new() -> Printer {
        Printer::with_operators(Operators::portable())
    }

    /// A printer that uses `operators`.
    pub fn with_operators(operators: Operators) -> Printer {
        Printer { operators }
    }

    /// The text of a clause, with its comments, full stop and newline.
    pub fn clause(&self, clause: &Clause) -> String {
        let mut variables = clause.variables.clone();
        let mut body = clause.body.clone();
        names::separate_branches(&clause.head, &mut body, &mut variables);
        let names = names::choose(&variables, clause.head.vars().chain(body.vars()));
        let arena = Arena::new();
        let layout = Layout { arena: &arena, operators: &self.operators, names: &names };
        let head = layout.operand(&clause.head, 999);
        let doc = match body.conjuncts() {
            [] => head,
            _ => head.append(" :-").append(arena.hardline().append(layout.body(&body, 0)).nest(4)),
        };
        comment(&clause.comments) + &finish(doc)
    }

    /// The text of any term, with a full stop and a newline.
    pub fn term(&self, term: &Term, variables: &Variables) -> String {
        self.sentence("", term, variables)
    }

    fn sentence(&self, prefix: &'static str, term: &Term, variables: &Variables) -> String {
        let names = names::choose(variables, term.vars());
        let arena = Arena::new();
        let layout = Layout { arena: &arena, operators: &self.operators, names: &names };
        finish(arena.text(prefix).append(layout.operand(term, 1200)))
    }

    fn declaration(
        &self,
        name: &str,
        args: impl IntoIterator<Item = Term>,
        names: &Variables,
    ) -> String {
        self.sentence(":- ", &Term::compound(name, args), names)
    }

    fn predicate(&self, key: &PredicateKey, predicate: &Predicate) -> String {
        let mut text = String::new();
        if let Some(function) = &predicate.function {
            let positions = function.results.iter().map(|index| Term::Int(*index as i64 + 1));
            text += &comment(&[format!(":- function {key}: {}.", Term::list(positions))]);
        }
        if predicate.dynamic || predicate.clauses.is_empty() {
            text += &self.dynamic(key);
        }
        text.extend(predicate.clauses.iter().map(|clause| self.clause(clause)));
        text
    }

    /// Prints `op/3` goals as directives, and uses their operators from then on.
    fn operators(&mut self, goal: &Goal) -> String {
        let mut text = String::new();
        for (call, _) in goal.calls() {
            let [Term::Int(priority), Term::Atom(specifier), names] = call.args() else { continue };
            for name in names.as_list().unwrap_or_else(|| vec![names]) {
                let name = match name.functor() {
                    Some((":", [_module, name])) => name,
                    _ => name,
                };
                let args = [Term::Int(*priority), Term::Atom(specifier.clone()), name.clone()];
                text += &self.declaration("op", args, &Variables::default());
                if let (Some(specifier), Some(name)) =
                    (Specifier::from_name(specifier), name.as_atom())
                {
                    let _ = self.operators.define(*priority, specifier, name);
                }
            }
        }
        text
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

fn declares_operators(directive: &Directive) -> bool {
    let is_op = |goal: &Goal| {
        matches!(&goal.kind, GoalKind::Call(call)
            if call.is_ground() && matches!(call.functor(), Some(("op", [Term::Int(_), _, _]))))
    };
    directive.moment == Moment::Load && directive.query.goal.conjuncts().iter().all(is_op)
}

/// `lines` as line comments. Whatever they hold, no part of them can be read as code.
pub fn comment(lines: &[String]) -> String {
    let is_break = |c: char| (c.is_control() && c != '\t') || matches!(c, '\u{2028}' | '\u{2029}');
    let marked = |line: &str| match line.is_empty() || line.starts_with('!') {
        true => format!("%{line}\n"),
        false => format!("% {line}\n"),
    };
    lines.iter().flat_map(|line| line.split(is_break)).map(marked).collect()
}

fn finish(doc: Doc) -> String {
    let text = doc.1.pretty(WIDTH).to_string();
    let gap = if text.ends_with(hornpipe_runtime::syntax::is_symbol) { " " } else { "" };
    format!("{text}{gap}.\n")
}

impl<'a> Layout<'a> {
    /// A conjunction, one goal on each line.
    fn body(&self, goal: &Goal, depth: usize) -> Doc<'a> {
        if goal.is_true() {
            return self.arena.text("true");
        }
        let goals = goal.conjuncts().iter().map(|goal| deep(|| self.goal(goal, depth)));
        self.arena.intersperse(goals, self.arena.text(",").append(self.arena.hardline()))
    }

    fn goal(&self, goal: &Goal, depth: usize) -> Doc<'a> {
        match &goal.kind {
            GoalKind::Call(call) => self.goal_term(call),
            GoalKind::Cut => self.arena.text("!"),
            GoalKind::And(_) => self.body(goal, depth),
            GoalKind::Or(_) if goal.is_fail() => self.arena.text("fail"),
            GoalKind::Not(inner) => self.arena.text("\\+ ").append(match &inner.kind {
                GoalKind::Call(call) => self.operand(call, 900),
                GoalKind::And(members) if !members.is_empty() => {
                    self.block(inner, depth, false).nest(3)
                }
                _ => deep(|| self.goal(inner, depth + 1)).nest(if depth < MAX_INDENT {
                    3
                } else {
                    0
                }),
            }),
            _ => self.block(goal, depth, false),
        }
    }

    /// A goal in parentheses, with `;` and `->` under the opening one.
    ///
    /// A branch of a disjunction spells out `; fail`, or it would take the next as its else.
    fn block(&self, goal: &Goal, depth: usize, is_branch: bool) -> Doc<'a> {
        let indent = if depth < MAX_INDENT { 4 } else { 0 };
        let line = |mark: &'static str, body: Doc<'a>| {
            self.arena.text(mark).append(body.nest(indent)).append(self.arena.hardline())
        };
        let part = |mark, goal| line(mark, self.body(goal, depth + 1));
        let branch = |(mark, goal): (_, &Goal)| match goal.kind {
            GoalKind::If(_) | GoalKind::SoftIf(_) => {
                line(mark, deep(|| self.block(goal, depth + 1, true)))
            }
            _ => line(mark, self.body(goal, depth + 1)),
        };
        let mut parts = Vec::new();
        let mut rest = Some(goal);
        while let Some(goal) = rest.take() {
            let mark = if parts.is_empty() { "(   " } else { ";   " };
            match &goal.kind {
                GoalKind::If(branches) | GoalKind::SoftIf(branches) => {
                    let [condition, then, otherwise] = &**branches;
                    let arrow = if matches!(goal.kind, GoalKind::If(_)) { "->  " } else { "*-> " };
                    parts.extend([part(mark, condition), part(arrow, then)]);
                    rest = Some(otherwise).filter(|otherwise| is_branch || !otherwise.is_fail());
                }
                GoalKind::Or(branches) if !branches.is_empty() => {
                    let marks = std::iter::once(mark).chain(std::iter::repeat(";   "));
                    parts.extend(marks.zip(branches).map(branch));
                }
                _ => parts.push(part(mark, goal)),
            }
        }
        self.arena.concat(parts).append(")")
    }
}
