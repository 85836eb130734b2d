//! The function tier: predicates as plain functions, one for each mode that they are called in.
//!
//! ```text
//! app([], Ys, Ys).                            fn app(xs, ys) = match xs
//! app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).     []     => ys
//!                                                 [x|xs] => [x|app(xs, ys)]
//! ```
//!
//! A function need not be proved deterministic, nor its inputs ground. Wherever it would have to
//! bind a variable, have an effect, raise an error or leave a choice point, it gives up, and the
//! general tier redoes the call. So the analysis here only decides what is worth trying.

mod branches;
mod constraints;
pub mod ir;
pub mod loops;
mod lower;
pub mod primitives;
pub mod symbolic;
pub mod unboxed;
mod waste;

use super::unit::{ProcedureId, Unit};
use hornpipe_runtime::syntax::{Term, Var};
use ir::{Exit, Function, FunctionId, Mode, Operation, Statement, prune, statements};
use rustc_hash::FxHashMap;

/// The most modes of one procedure that are looked at.
const MAX_MODES: usize = 48;
/// How deep a result may lie inside an argument.
const MAX_PATTERN_DEPTH: usize = 3;
/// The most inputs, and the most results.
const MAX_VALUES: usize = 24;

/// The functions found so far.
pub struct Functions<'a> {
    unit: &'a Unit,
    ids: FxHashMap<Mode, FunctionId>,
    modes: Vec<Mode>,
    mode_counts: Vec<usize>,
    /// `None` until a function is needed.
    functions: Vec<Option<Function>>,
    /// Whether a function can succeed without giving up.
    viable: Vec<bool>,
    natural: FxHashMap<ProcedureId, Option<FunctionId>>,
}

/// A call, taken apart by its mode.
pub struct Call {
    pub function: FunctionId,
    pub inputs: Vec<Term>,
    pub results: Vec<Var>,
}

impl<'a> Functions<'a> {
    pub fn new(unit: &'a Unit) -> Functions<'a> {
        let (ids, modes, functions, viable, natural) = Default::default();
        Functions {
            unit,
            ids,
            modes,
            mode_counts: vec![0; unit.procedures.len()],
            functions,
            viable,
            natural,
        }
    }

    /// The call whose results are the variables that `is_free`. Its function is not lowered yet.
    fn call(
        &mut self,
        procedure: ProcedureId,
        args: &[Term],
        is_free: &dyn Fn(Var) -> bool,
        first: bool,
    ) -> Option<Call> {
        fn pattern(
            term: &Term,
            depth: usize,
            is_free: &dyn Fn(Var) -> bool,
            call: &mut Call,
        ) -> Option<Term> {
            if !term.vars().any(is_free) {
                call.inputs.push(term.clone());
                return Some(Mode::INPUT);
            }
            if let Term::Var(var) = term {
                let number =
                    call.results.iter().position(|own| own == var).unwrap_or(call.results.len());
                call.results.extend((number == call.results.len()).then_some(*var));
                return Some(Term::var(number as u32));
            }
            let args =
                term.args().iter().map(|arg| pattern(arg, depth.checked_sub(1)?, is_free, call));
            Some(Term::compound(term.name()?.clone(), args.collect::<Option<Vec<Term>>>()?))
        }
        let mut call = Call { function: 0, inputs: Vec::new(), results: Vec::new() };
        let pattern = args
            .iter()
            .map(|arg| pattern(arg, MAX_PATTERN_DEPTH, is_free, &mut call))
            .collect::<Option<_>>()?;
        let mode = Mode { procedure, pattern, first };
        if call.inputs.len().max(call.results.len()) > MAX_VALUES {
            return None;
        }
        if !self.ids.contains_key(&mode) {
            (self.mode_counts[procedure] < MAX_MODES).then_some(())?;
            self.mode_counts[procedure] += 1;
            self.ids.insert(mode.clone(), self.modes.len());
            self.modes.push(mode.clone());
            self.functions.push(None);
            self.viable.push(false);
        }
        Some(Call { function: self.ids[&mode], ..call })
    }

    /// Lowers a function and those that it needs, and finds out which of them are viable.
    fn analyse(&mut self, root: FunctionId) {
        let returns = |block: &[Statement]| {
            statements(block).any(|statement| matches!(statement, Statement::Return(_)))
        };
        let (mut pending, mut new) = (vec![root], Vec::new());
        while let Some(id) = pending.pop() {
            if self.functions[id].is_none() {
                let mut function = lower::function(self, self.modes[id].clone());
                function.body = prune(&function.body, &|_| true);
                if returns(&function.body) {
                    pending.extend(statements(&function.body).filter_map(Statement::callee));
                    new.push(id);
                }
                self.functions[id] = Some(function);
            }
        }
        let mut undecided = new.clone();
        loop {
            let before = undecided.len();
            for index in (0..before).rev() {
                if returns(&prune(&self[undecided[index]].body, &|callee| self.viable[callee])) {
                    self.viable[undecided.remove(index)] = true;
                }
            }
            if undecided.len() == before {
                break;
            }
        }
        for id in new {
            let body = prune(&self[id].body, &|callee| self.viable[callee]);
            if let Some(function) = &mut self.functions[id] {
                function.body = body;
            }
        }
    }

    /// A call that is worth trying. A recursive predicate must recurse as a function too.
    pub fn attempt(
        &mut self,
        procedure: ProcedureId,
        args: &[Term],
        is_free: &dyn Fn(Var) -> bool,
        first: bool,
    ) -> Option<Call> {
        let call = self.call(procedure, args, is_free, first)?;
        self.analyse(call.function);
        let mut callees = statements(&self[call.function].body).filter_map(Statement::callee);
        let recurses =
            callees.any(|callee| self.unit.same_group(self.modes[callee].procedure, procedure));
        (self.viable[call.function] && (recurses || !self.unit.graph.is_recursive(procedure)))
            .then_some(call)
    }

    /// The function for the mode that a procedure seems to be written for: from the last
    /// argument to the first, each becomes a result if that loses nothing.
    pub fn natural(&mut self, procedure: ProcedureId) -> Option<FunctionId> {
        if let Some(&known) = self.natural.get(&procedure) {
            return known;
        }
        let arity = self.unit.procedures[procedure].key.arity;
        let args: Vec<Term> = (0..arity as u32).map(Term::var).collect();
        let mut results = vec![false; arity];
        let mut best = self.attempt(procedure, &args, &|_| false, false).map(|call| call.function);
        for position in (0..arity).rev() {
            results[position] = true;
            let candidate = self
                .attempt(procedure, &args, &|var| results[var.index()], false)
                .map(|call| call.function);
            match (candidate, best) {
                (Some(new), Some(old)) if self.loses_nothing(new, old) => best = candidate,
                (Some(_), None) => best = candidate,
                _ => results[position] = false,
            }
        }
        self.natural.insert(procedure, best);
        best
    }

    /// Whether a function calls nothing, so that little is lost when it gives up.
    pub fn is_cheap(&self, id: FunctionId) -> bool {
        use Operation::{Builtin, Call, Length};
        !statements(&self[id].body).any(|statement| {
            matches!(statement, Statement::Let { operation: Builtin(_) | Call(..) | Length(_), .. })
        })
    }

    fn loses_nothing(&self, new: FunctionId, old: FunctionId) -> bool {
        let count = |id: FunctionId, is_counted: fn(&Statement) -> bool| {
            statements(&self[id].body).filter(|statement| is_counted(statement)).count()
        };
        let returns = |id| count(id, |statement| matches!(statement, Statement::Return(_)));
        // Each procedure counts once, by the worst of the modes that are reached.
        let surrenders = |root: FunctionId| {
            let mut worst: FxHashMap<ProcedureId, usize> = FxHashMap::default();
            for id in self.reached_from(root) {
                let own = count(id, |statement| matches!(statement, Statement::Exit(Exit::GiveUp)));
                let entry = worst.entry(self.modes[id].procedure).or_default();
                *entry = own.max(*entry);
            }
            worst.values().sum::<usize>()
        };
        returns(new) >= returns(old) && surrenders(new) <= surrenders(old)
    }

    /// A function and the nearest of those that it calls, directly or not.
    fn reached_from(&self, root: FunctionId) -> Vec<FunctionId> {
        const ENOUGH: usize = 32;
        let (mut reached, mut next) = (vec![root], 0);
        while next < reached.len().min(ENOUGH) {
            for callee in statements(&self[reached[next]].body).filter_map(Statement::callee) {
                if !reached.contains(&callee) {
                    reached.push(callee);
                }
            }
            next += 1;
        }
        reached
    }
}

impl std::ops::Index<FunctionId> for Functions<'_> {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        self.functions[id].as_ref().expect("a function is lowered before it is used")
    }
}
