//! What the searches have in common: their options, their budget and the tree that they trace.

use crate::back::dot::dot_string;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::diagnostic::Span;
use crate::ir::rewrite::primitive::quote;
use hornpipe_runtime::Error;
use hornpipe_runtime::syntax::{Operators, Term};

/// Steps deeper than this are indented no further.
const MAX_INDENT: usize = 30;

/// How to search.
#[derive(Clone, Debug)]
pub struct Options {
    /// Whether to take goals breadth first, and not depth first.
    pub fair: bool,
    /// What the search may use.
    pub budget: Budget,
    /// Record the tree, with terms written with these operators.
    pub trace: Option<Operators>,
}

/// What a search may use, and has used.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    steps: u64,
    step_limit: u64,
    memory_limit: usize,
}

impl Budget {
    /// A budget of this many steps, and about this many bytes.
    pub fn new(step_limit: u64, memory_limit: usize) -> Budget {
        Budget { steps: 0, step_limit, memory_limit }
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Halt> {
        self.steps += steps;
        if self.steps > self.step_limit { Err(Halt::Steps(self.step_limit)) } else { Ok(()) }
    }

    /// The steps that are left, and the bytes beyond those that are held.
    pub(super) fn left(&self, bytes: usize) -> (u64, usize) {
        (self.step_limit.saturating_sub(self.steps), self.memory_limit.saturating_sub(bytes))
    }

    pub(super) fn hold(&self, bytes: usize) -> Result<(), Halt> {
        if bytes > self.memory_limit { Err(Halt::Memory) } else { Ok(()) }
    }
}

/// Why a search stopped early.
#[derive(Clone, Debug)]
pub enum Halt {
    /// It used up this many steps.
    Steps(u64),
    /// It outgrew its memory.
    Memory,
    /// Arithmetic raised an error.
    Error(Diagnostic),
}

/// A search for the answers to a question.
pub trait Engine {
    /// The values of the question's shown variables in the next answer.
    fn next_answer(&mut self) -> Result<Option<Vec<Term>>, Halt>;

    /// Whether all further answers are known already, so that none need be shown at once.
    fn has_all_answers(&self) -> bool {
        false
    }

    /// Why answers may be missing from a search that has ended. A stuck goal is an error.
    fn omissions(&self) -> Vec<Diagnostic>;

    /// The steps so far, if they were recorded.
    fn trace(&self) -> Option<&Trace>;

    /// What has been used so far.
    fn budget(&self) -> &Budget;
}

/// The tree of a search: goals, joined by the steps that lead to them.
#[derive(Debug)]
pub struct Trace {
    pub(super) operators: Operators,
    nodes: Vec<Node>,
    goals: usize,
}

#[derive(Debug)]
struct Node {
    parent: Option<usize>,
    step: String,
    /// The goal's number and text; `None` where a branch ends.
    goal: Option<(usize, String)>,
}

impl Trace {
    pub(super) fn new(operators: Operators) -> Trace {
        Trace { operators, nodes: Vec::new(), goals: 0 }
    }

    /// Adds the goal to which `step` leads, or the end of a branch, and gives its node.
    pub(super) fn add(&mut self, from: Option<usize>, step: String, goal: Option<String>) -> usize {
        let goal = goal.map(|text| (self.goals, text));
        self.goals += usize::from(goal.is_some());
        self.nodes.push(Node { parent: from, step, goal });
        self.nodes.len() - 1
    }

    /// What the trace calls the goal at this node.
    pub(super) fn name(&self, node: usize) -> String {
        self.nodes[node].goal.as_ref().map_or(String::new(), |(number, _)| format!("G{number}"))
    }

    /// One line for each step, indented below the goal that it starts from.
    pub fn text(&self) -> String {
        let mut children = vec![Vec::new(); self.nodes.len()];
        let mut pending = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            match node.parent {
                Some(parent) => children[parent].push(index),
                None => pending.push((index, 0)),
            }
        }
        let mut text = String::new();
        while let Some((index, depth)) = pending.pop() {
            let Node { step, goal, .. } = &self.nodes[index];
            text += &"  ".repeat(MAX_INDENT.min(depth));
            text += &match goal {
                Some((number, goal)) => format!("G{number}: {goal}  [{step}]\n"),
                None => format!("[{step}]\n"),
            };
            pending.extend(children[index].iter().map(|child| (*child, depth + 1)));
        }
        text
    }

    /// The tree as a Graphviz graph.
    pub fn dot(&self) -> String {
        let mut text = String::from("digraph derivation {\n  node [shape=box];\n");
        for (index, Node { parent, step, goal }) in self.nodes.iter().enumerate() {
            let (label, shape, edge) = match goal {
                Some((number, goal)) => (format!("G{number}: {goal}"), "", step.as_str()),
                None => (step.clone(), ", shape=plain", ""),
            };
            text += &format!("  n{index} [label={}{shape}];\n", dot_string(&label));
            if let Some(parent) = parent {
                text += &format!("  n{parent} -> n{index} [label={}];\n", dot_string(edge));
            }
        }
        text + "}\n"
    }
}

/// The end of a search in which `atom` raised an error.
pub(super) fn raised(atom: &Term, error: &Error, span: Span) -> Halt {
    let message = format!("in `{}`: {error}", quote(atom));
    Halt::Error(Diagnostic::error("evaluation", message).at(span, ""))
}
