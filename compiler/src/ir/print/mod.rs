//! Clauses and other sentences in Prolog's syntax, laid out for reading.

mod arrange;
mod names;
pub mod terms;

pub use arrange::Piece;

use super::horn::{Clause, Goal, GoalKind, Variables};
use hornpipe_runtime::syntax::{Operators, Term, deep};
use pretty::{Arena, DocAllocator};
use terms::{Doc, Layout};

const WIDTH: usize = 80;
/// Control constructs nested deeper than this are indented no further.
const MAX_INDENT: usize = 24;

/// Lays out clauses under a table of operators.
pub struct Printer {
    pub(crate) operators: Operators,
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

    pub(crate) fn declaration(
        &self,
        name: &str,
        args: impl IntoIterator<Item = Term>,
        names: &Variables,
    ) -> String {
        self.sentence(":- ", &Term::compound(name, args), names)
    }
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
