//! Which functions become loops, which check the stack, and which make garbage.
//!
//! A call is a tail call if its results go straight into the function's own, perhaps under
//! constructors. Functions that tail-call each other share one Rust loop.

use super::Functions;
use super::ir::{Exit, FunctionId, Operation, Statement, statements};
use crate::analysis::CallGraph;
use hornpipe_runtime::syntax::{Term, Var};

/// A tail call.
pub struct TailCall<'b> {
    pub callee: FunctionId,
    pub args: &'b [Term],
    pub results: &'b [Var],
    /// The caller's results.
    pub values: &'b [Term],
}

impl<'b> TailCall<'b> {
    /// The tail call that these statements, the end of a block, are.
    pub fn of(block: &'b [Statement]) -> Option<TailCall<'b>> {
        let [
            Statement::Let {
                results,
                operation: Operation::Call(callee, args),
                otherwise: Exit::Fail,
            },
            Statement::Return(values),
        ] = block
        else {
            return None;
        };
        let uses =
            |result: &Var| values.iter().flat_map(Term::vars).filter(|var| var == result).count();
        results.iter().all(|result| uses(result) <= 1).then_some(TailCall {
            callee: *callee,
            args,
            results,
            values,
        })
    }

    /// Whether the callee's results are the caller's, as they are.
    pub fn is_plain(&self) -> bool {
        self.values.iter().map(Term::as_var).eq(self.results.iter().copied().map(Some))
    }
}

fn tail_calls(body: &[Statement]) -> impl Iterator<Item = TailCall<'_>> {
    let scopes = statements(body).filter_map(|statement| match statement {
        Statement::Scope { body, .. } => Some(body.as_slice()),
        _ => None,
    });
    scopes.chain([body]).filter_map(|block| TailCall::of(&block[block.len().saturating_sub(2)..]))
}

/// Whether a statement builds a compound.
pub fn constructs(statement: &Statement) -> bool {
    statement.terms().iter().any(|term| !term.args().is_empty())
}

/// How the functions that are used call each other.
pub struct Plan {
    /// Whether each function is used.
    pub used: Vec<bool>,
    pub calls: CallGraph,
    pub loops: CallGraph,
    /// Whether it, or one that it calls, builds terms.
    pub constructs: Vec<bool>,
    /// Whether it, or one that it calls, builds terms or computes numbers that may need a box.
    pub allocates: Vec<bool>,
    /// Whether some of that may be garbage when it returns.
    pub wastes: Vec<bool>,
}

impl Plan {
    pub fn new(functions: &Functions, roots: impl IntoIterator<Item = FunctionId>) -> Plan {
        let body =
            |id: FunctionId| if functions.viable[id] { &functions[id].body[..] } else { &[] };
        let ids = || 0..functions.viable.len();
        let calls = CallGraph::from_edges(
            ids().map(|id| statements(body(id)).filter_map(Statement::callee).collect()).collect(),
        );
        let loops = CallGraph::from_edges(
            ids().map(|id| tail_calls(body(id)).map(|call| call.callee).collect()).collect(),
        );
        let computes = |statement: &Statement| {
            matches!(statement, Statement::Let { operation: Operation::Evaluate(_), .. })
        };
        // A result that a tail call drops still gets a cell.
        let has_holes = |id: FunctionId| tail_calls(body(id)).any(|call| !call.is_plain());
        let builds = |id: FunctionId| statements(body(id)).any(constructs) || has_holes(id);
        let allocates = calls.reaching(|id| builds(id) || statements(body(id)).any(computes));
        let tidy = super::waste::tidy(functions, &calls, &allocates);
        Plan {
            wastes: ids().map(|id| allocates[id] && !tidy[id]).collect(),
            used: calls.reachable(roots),
            constructs: calls.reaching(builds),
            allocates,
            calls,
            loops,
        }
    }

    /// The functions that share a loop with this one, itself among them; none if it is no loop.
    pub fn loop_members(&self, id: FunctionId) -> &[FunctionId] {
        if self.loops.is_recursive(id) {
            &self.loops.components()[self.loops.component_of(id)]
        } else {
            &[]
        }
    }

    /// Whether a loop fills holes, because it has a call under a constructor.
    pub fn has_holes(&self, functions: &Functions, members: &[FunctionId]) -> bool {
        let mut calls = members.iter().flat_map(|&id| tail_calls(&functions[id].body));
        calls.any(|call| members.contains(&call.callee) && !call.is_plain())
    }

    /// Whether a call of `callee` may come back to `caller`.
    pub fn is_recursive_call(&self, caller: FunctionId, callee: FunctionId) -> bool {
        self.calls.component_of(caller) == self.calls.component_of(callee)
    }

    /// Whether a function recurses other than through its loop.
    pub fn grows_stack(&self, functions: &Functions, id: FunctionId) -> bool {
        let body = &functions[id].body;
        let recursive = statements(body)
            .filter_map(Statement::callee)
            .filter(|&callee| self.is_recursive_call(id, callee));
        recursive.count()
            > tail_calls(body).filter(|call| self.loop_members(id).contains(&call.callee)).count()
    }
}
