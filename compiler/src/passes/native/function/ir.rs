//! The function tier's IR: structured code over variables that are each set once.

use crate::ir::formula::Formula;
use crate::passes::native::unit::ProcedureId;
use hornpipe_runtime::native::Comparison;
use hornpipe_runtime::syntax::{Atom, Term, Var};

/// A function's place in its table.
pub type FunctionId = usize;
pub type Label = usize;

/// A way to call a procedure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mode {
    pub procedure: ProcedureId,
    /// For each argument: [`Mode::INPUT`], the variable with a result's number, or a compound of
    /// such patterns. Results are numbered in order of first appearance.
    pub pattern: Vec<Term>,
    /// Whether only the first answer is wanted. If not, a second one makes the function give up.
    pub first: bool,
}

impl Mode {
    /// The pattern of a term that is there at the call.
    pub const INPUT: Term = Term::Int(0);

    /// The positions of the arguments that hold results.
    pub fn outputs(&self) -> Vec<usize> {
        (0..self.pattern.len()).filter(|&at| !self.pattern[at].is_ground()).collect()
    }

    /// How many results there are.
    pub fn results(&self) -> usize {
        self.pattern.iter().flat_map(Term::vars).map(|var| var.index() + 1).max().unwrap_or(0)
    }
}

/// A procedure in one mode.
pub struct Function {
    pub mode: Mode,
    pub parameters: Vec<Var>,
    /// The source name of each variable.
    pub names: Vec<Option<Atom>>,
    pub body: Block,
}

/// Statements, of which the last and no other leaves the block.
pub type Block = Vec<Statement>;

/// Where control goes when something does not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Fail,
    GiveUp,
    /// To the end of a scope that has no results.
    Break(Label),
}

/// A question about bound terms. Asking it may give up.
#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    Same(Term, Term),
    /// `@<` and its kin.
    Order(Comparison, Term, Term),
    Compare(Comparison, [Formula; 2]),
    /// The type test of this name.
    Type(Atom, Var),
}

/// A computation with results. It may give up.
#[derive(Clone, Debug)]
pub enum Operation {
    Build(Term),
    Evaluate(Formula),
    /// `compare/3`.
    Order(Term, Term),
    NameAndArity(Var),
    /// `arg/3`: a position and a compound. It may fail.
    Argument(Var, Var),
    Length(Term),
    /// A pure built-in, in whose call the results stand for new variables. It may fail.
    Builtin(Term),
    Call(FunctionId, Vec<Term>),
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// The clause that the next statements come from.
    Comment(String),
    /// Follows bound variables, and gives up at an unbound one.
    Resolve(Var),
    /// Matches a resolved term against a constant, or a compound of new variables.
    Match {
        subject: Var,
        shape: Term,
        otherwise: Exit,
    },
    Require {
        test: Test,
        outcome: bool,
        otherwise: Exit,
    },
    Let {
        results: Vec<Var>,
        operation: Operation,
        otherwise: Exit,
    },
    Scope {
        label: Label,
        results: Vec<Var>,
        body: Block,
    },
    /// Ends a scope with its results.
    Leave(Label, Vec<Term>),
    Return(Vec<Term>),
    Exit(Exit),
}

impl Statement {
    /// The scope that control may go to the end of.
    pub fn target(&self) -> Option<Label> {
        match self {
            Statement::Match { otherwise: Exit::Break(label), .. }
            | Statement::Require { otherwise: Exit::Break(label), .. }
            | Statement::Let { otherwise: Exit::Break(label), .. }
            | Statement::Exit(Exit::Break(label))
            | Statement::Leave(label, _) => Some(*label),
            _ => None,
        }
    }

    /// The function that it calls.
    pub fn callee(&self) -> Option<FunctionId> {
        match self {
            Statement::Let { operation: Operation::Call(callee, _), .. } => Some(*callee),
            _ => None,
        }
    }

    /// The terms whose values it needs.
    pub fn terms(&self) -> Vec<Term> {
        let operands =
            |formula: &Formula| formula.operands().into_iter().cloned().collect::<Vec<Term>>();
        match self {
            Statement::Resolve(var) | Statement::Match { subject: var, .. } => {
                vec![Term::Var(*var)]
            }
            Statement::Require { test, .. } => match test {
                Test::Same(a, b) | Test::Order(_, a, b) => vec![a.clone(), b.clone()],
                Test::Compare(_, sides) => sides.iter().flat_map(operands).collect(),
                Test::Type(_, var) => vec![Term::Var(*var)],
            },
            Statement::Let { operation, .. } => match operation {
                Operation::Build(term) | Operation::Length(term) | Operation::Builtin(term) => {
                    vec![term.clone()]
                }
                Operation::Evaluate(formula) => operands(formula),
                Operation::Order(a, b) => vec![a.clone(), b.clone()],
                Operation::NameAndArity(var) => vec![Term::Var(*var)],
                Operation::Argument(position, term) => vec![Term::Var(*position), Term::Var(*term)],
                Operation::Call(_, args) => args.clone(),
            },
            Statement::Leave(_, values) | Statement::Return(values) => values.clone(),
            Statement::Comment(_) | Statement::Scope { .. } | Statement::Exit(_) => Vec::new(),
        }
    }

    /// The variables that it sets.
    pub fn results(&self) -> Vec<Var> {
        match self {
            Statement::Match { shape, .. } => shape.vars().collect(),
            Statement::Let { results, .. } | Statement::Scope { results, .. } => results.clone(),
            _ => Vec::new(),
        }
    }
}

/// The statements of a block and of the scopes inside it, in order.
pub fn statements(block: &[Statement]) -> impl Iterator<Item = &Statement> {
    let mut pending: Vec<&Statement> = block.iter().rev().collect();
    std::iter::from_fn(move || {
        let statement = pending.pop()?;
        if let Statement::Scope { body, .. } = statement {
            pending.extend(body.iter().rev());
        }
        Some(statement)
    })
}

/// The block without what cannot be reached, given that a call of a function that is not
/// `viable` gives up. A scope that nothing leaves is opened up.
pub fn prune(block: &[Statement], viable: &dyn Fn(FunctionId) -> bool) -> Block {
    let mut pruned = Vec::new();
    for statement in block {
        match statement {
            Statement::Scope { label, results, body } => {
                let body = prune(body, viable);
                if !statements(&body).any(|statement| statement.target() == Some(*label)) {
                    pruned.extend(body);
                    break;
                }
                let is_idle = |statement: &Statement| {
                    matches!(statement, Statement::Comment(_) | Statement::Exit(Exit::Break(_)))
                };
                if !body.iter().all(is_idle)
                    || body.last().and_then(Statement::target) != Some(*label)
                {
                    pruned.push(Statement::Scope { label: *label, results: results.clone(), body });
                }
            }
            _ if statement.callee().is_some_and(|callee| !viable(callee)) => {
                pruned.push(Statement::Exit(Exit::GiveUp));
                break;
            }
            _ => pruned.push(statement.clone()),
        }
    }
    pruned
}
