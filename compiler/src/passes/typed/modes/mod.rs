//! Mode analysis: a function for each way in which a predicate is called.
//!
//! ```text
//! p(X, Y) :- q(X, Z), Y = f(Z).      p(+, -):  each z of q(+, -)(x): yield f(z)
//!                                    p(+, +):  each z of q(+, -)(x): match y with f(w): if w == z
//! ```
//!
//! Clauses are run at compile time, with every variable known to be either ground or unbound.
//! Cuts, conditions and tests thus keep their exact meaning. What a recursive call binds is found
//! by iteration. A predicate is refused in a mode if that knowledge cannot be kept.

mod builtins;
mod calls;
mod constraints;
mod entries;
mod format;
mod goals;
mod library;
mod refusal;
mod state;

pub use refusal::Refusal;

use crate::ir::horn::{PredicateKey, Program, Reference};
use crate::ir::typed::{Function, Mode};
use crate::passes::library::Definitions;
use hornpipe_runtime::syntax::{Term, deep};
use refusal::Lowered;
use rustc_hash::{FxHashMap, FxHashSet};

/// A predicate that leads to this many calls of itself, none with a smaller pattern, is refused.
const MAX_GROWTH: usize = 5;

/// The functions found so far.
pub struct Modes<'p> {
    program: &'p Program,
    definitions: Definitions<'p>,
    /// The dynamic predicates whose clauses the program may change.
    changed: FxHashSet<PredicateKey>,
    /// Whether the program catches balls, so that the order of errors and tests matters.
    catches: bool,
    ids: FxHashMap<Mode, usize>,
    instances: Vec<Instance>,
    /// The instances that are being lowered, outermost first.
    stack: Vec<usize>,
    /// Those that have seen an outcome of a callee that is no longer true.
    stale: Vec<usize>,
}

struct Instance {
    mode: Mode,
    /// What an answer binds the pattern's variables to. None while no answer is known.
    exit: Lowered<Option<Vec<Term>>>,
    function: Option<Function>,
    callers: Vec<usize>,
}

impl<'p> Modes<'p> {
    pub fn new(program: &'p Program) -> Modes<'p> {
        let references = program.calls().flat_map(|(call, _)| program.references(call));
        let changed = references.filter_map(|reference| match reference {
            Reference::Update(key)
                if program.predicates.get(&key).is_some_and(|own| own.dynamic) =>
            {
                Some(key)
            }
            _ => None,
        });
        let (changed, catches) = (changed.collect(), program.mentions(&["catch"]));
        let clauses = program
            .predicates
            .iter()
            .map(|(key, own)| (key.clone(), own.clauses.as_slice().into()));
        let definitions =
            Definitions::new(program, clauses.collect()).with_overrides(library::overrides());
        let (ids, instances, stack, stale) = Default::default();
        Modes { program, definitions, changed, catches, ids, instances, stack, stale }
    }

    /// The function for a mode, once all that it calls is settled.
    pub fn solve(&mut self, mode: Mode) -> Lowered<usize> {
        let id = self.instance(mode)?;
        while let Some(stale) = self.stale.pop() {
            self.lower(stale);
        }
        self.instances[id].exit.clone().map(|_| id)
    }

    /// The instance for a mode. Its outcome may change while its recursion is being lowered.
    fn instance(&mut self, mode: Mode) -> Lowered<usize> {
        let id = match self.ids.get(&mode) {
            Some(&id) => id,
            None => self.add(mode)?,
        };
        let callers = &mut self.instances[id].callers;
        callers.extend(self.stack.last().filter(|caller| callers.last() != Some(caller)));
        Ok(id)
    }

    fn add(&mut self, mode: Mode) -> Lowered<usize> {
        let size = |mode: &Mode| mode.pattern.iter().flat_map(Term::subterms).count();
        let outer = self.stack.iter().map(|&id| &self.instances[id].mode);
        if outer.filter(|outer| outer.key == mode.key && size(outer) < size(&mode)).count()
            >= MAX_GROWTH
        {
            let message =
                format!("{} calls itself on ever larger terms that are not ground", mode.key);
            let help = "order the goals so that each gets its inputs from those before it";
            return Err(Refusal::new(message, "that needs logic variables at run time", help));
        }
        let id = self.instances.len();
        self.ids.insert(mode.clone(), id);
        self.instances.push(Instance { mode, exit: Ok(None), function: None, callers: Vec::new() });
        deep(|| self.lower(id));
        // A caller should see the final outcome where there is one, so as not to be lowered twice.
        while let Some(stale) = self.stale.pop_if(|stale| *stale >= id) {
            self.lower(stale);
        }
        Ok(id)
    }

    fn lower(&mut self, id: usize) {
        if self.instances[id].exit.is_err() {
            return;
        }
        self.stack.push(id);
        let outcome = goals::function(self, self.instances[id].mode.clone());
        self.stack.pop();
        let instance = &mut self.instances[id];
        let exit = outcome.map(|(function, exit)| {
            instance.function = Some(function);
            exit
        });
        let exit = match (&instance.exit, exit) {
            (Ok(Some(old)), Ok(new)) if new.as_ref() != Some(old) => {
                Err(Refusal::uneven("an argument"))
            }
            (_, exit) => exit,
        };
        if std::mem::replace(&mut instance.exit, exit) != instance.exit {
            self.stale.append(&mut instance.callers);
            self.stale.sort_unstable();
            self.stale.dedup();
        }
    }

    /// The functions that `roots` reach, in the order of their predicates, and the roots' places.
    pub fn finish(mut self, roots: &[usize]) -> (Vec<Function>, Vec<usize>) {
        let (mut reached, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<usize> = roots.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            if let Some(function) = self.instances[id].function.take().filter(|_| seen.insert(id)) {
                pending.extend(function.body.callees().collect::<Vec<_>>().into_iter().rev());
                reached.push((id, function));
            }
        }
        reached.sort_by_key(|(id, Function { mode, .. })| {
            let place =
                self.program.predicates.get_index_of(&mode.key).filter(|_| !mode.predefined);
            (place.unwrap_or(usize::MAX), !roots.contains(id), mode.signs().is_none())
        });
        let places: FxHashMap<usize, usize> = reached.iter().map(|(id, _)| *id).zip(0..).collect();
        let mut functions: Vec<Function> =
            reached.into_iter().map(|(_, function)| function).collect();
        super::renumber_calls(&mut functions, |callee| places[&callee]);
        (functions, roots.iter().map(|root| places[root]).collect())
    }
}
