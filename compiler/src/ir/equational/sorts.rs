//! Sorts: checked where they are declared, and inferred by unification where they are not.
//!
//! A declared symbol may be polymorphic. Any other has one sort for each argument and its result.

use super::condition::tied_sorts;
use super::system::{Rule, Symbol, System, symbol, tuple};
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::logic::{Renamer, Substitution};
use hornpipe_runtime::syntax::{Operators, Term, WriteOptions, term_to_string};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// A constructor of a sort.
#[derive(Clone, Debug)]
pub struct Constructor {
    /// A term with this constructor at its root.
    pub example: Term,
    /// For each argument, whether it has the constructor's own sort.
    pub recursive: Vec<bool>,
}

/// The sorts whose constructors are all known.
///
/// A declared type is such a sort. So is an inferred one with several constructors, unless each
/// of them needs another term of the same sort. The rest, such as the items of a list, are open.
#[derive(Clone, Debug, Default)]
pub struct Sorts {
    closed: Vec<Vec<Constructor>>,
    numbers: FxHashMap<Symbol, usize>,
}

impl Sorts {
    /// All constructors of the sort of `term`'s root, if that sort is closed.
    pub fn siblings(&self, term: &Term) -> Option<&[Constructor]> {
        Some(&self.closed[*self.numbers.get(&symbol(term)?)?])
    }
}

struct Entry {
    example: Term,
    /// The sorts of the arguments, then that of the result.
    sorts: Term,
    is_declared: bool,
    span: Span,
}

struct Inference<'a> {
    system: &'a System,
    entries: IndexMap<Symbol, Entry, FxBuildHasher>,
    bindings: Substitution,
    next: u32,
    errors: Vec<Diagnostic>,
}

/// Checks the rules of `system`, and the further equations in `uses`.
///
/// # Errors
/// One diagnostic for each rule or declaration in which sorts clash.
pub fn check(system: &System, uses: &[Rule]) -> Result<Sorts, Vec<Diagnostic>> {
    let (entries, bindings, errors) = Default::default();
    let mut inference = Inference { system, entries, bindings, next: 0, errors };
    for declaration in &system.types {
        for constructor in &declaration.constructors {
            inference.declare(constructor, &declaration.head, declaration.span);
            if let Some(function) = system.function_of(constructor) {
                let (name, function) = system.functions.get_index(function).expect("a function");
                let message = format!("{} is a constructor, so no rule may define it", brief(name));
                let error = Diagnostic::error("sort-clash", message).at(function.span, "");
                inference.errors.push(error.at(declaration.span, "declared here"));
            }
        }
    }
    for signature in &system.signatures {
        inference.declare(&signature.head, &signature.sort, signature.span);
    }
    for rule in system.rules.iter().chain(uses) {
        if let Err(error) = inference.rule(rule) {
            inference.errors.push(error);
        }
    }
    inference.finish()
}

impl Inference<'_> {
    fn declare(&mut self, head: &Term, sort: &Term, span: Span) {
        let Some(symbol) = symbol(head) else { return };
        let sorts = tuple(&[head.args(), std::slice::from_ref(sort)].concat());
        let entry = Entry { example: head.clone(), sorts, is_declared: true, span };
        if let Some(earlier) = self.entries.insert(symbol.clone(), entry) {
            let message = format!("the sort of {} is declared twice", brief(symbol));
            let error = Diagnostic::error("contradictory-directive", message).at(span, "");
            self.errors.push(error.at(earlier.span, "declared here"));
        }
    }

    fn fresh(&mut self, count: usize) -> Vec<Term> {
        let first = self.next;
        self.next += count as u32;
        (first..self.next).map(Term::var).collect()
    }

    /// The sorts of the arguments and result of one use of the root of `term`.
    fn instance(&mut self, symbol: &Symbol, term: &Term, span: Span) -> Term {
        if let Some((first, second)) = tied_sorts(term) {
            let mut sorts = self.fresh(symbol.arity + 1);
            sorts[second] = sorts[first].clone();
            return tuple(&sorts);
        }
        if !self.entries.contains_key(symbol) {
            let sorts = tuple(&self.fresh(symbol.arity + 1));
            let entry = Entry { example: term.clone(), sorts, is_declared: false, span };
            self.entries.insert(symbol.clone(), entry);
        }
        let entry = &self.entries[symbol];
        if !entry.is_declared {
            return entry.sorts.clone();
        }
        let mut renamer = Renamer::starting_at(self.next);
        let sorts = renamer.term(&entry.sorts);
        self.next += renamer.originals().len() as u32;
        sorts
    }

    fn rule(&mut self, rule: &Rule) -> Result<(), Diagnostic> {
        let mut expected = self.fresh(1);
        expected.push(expected[0].clone());
        let mut variables = FxHashMap::default();
        for (term, span) in rule.subterms() {
            let wanted = expected.pop().expect("each subterm has a sort waiting for it");
            let (name, found) = match (term.as_var(), symbol(term)) {
                (_, Some(symbol)) => {
                    let sorts = self.instance(&symbol, term, span);
                    expected.extend(sorts.args()[..symbol.arity].iter().rev().cloned());
                    (None, sorts.args()[symbol.arity].clone())
                }
                (var, None) => {
                    let name = var.and_then(|var| rule.variables.name(var));
                    (name, variables.entry(var).or_insert_with(|| wanted.clone()).clone())
                }
            };
            if !self.bindings.unify(&found, &wanted) {
                let name = name.or(term.name()).map_or_else(|| brief(term), brief);
                let (found, wanted) = (self.show(&found), self.show(&wanted));
                let message = format!("`{name}` has the sort {found}, but {wanted} is expected");
                return Err(Diagnostic::error("sort-clash", message).at(span, ""));
            }
        }
        Ok(())
    }

    fn show(&self, sort: &Term) -> String {
        let options = WriteOptions { variable_name: Some(&|_| "_".into()), ..WriteOptions::WRITEQ };
        brief(term_to_string(&self.bindings.apply(sort), &Operators::new(), &options))
    }

    fn finish(mut self) -> Result<Sorts, Vec<Diagnostic>> {
        let types: FxHashSet<_> = self.system.types.iter().map(|own| symbol(&own.head)).collect();
        let mut families: IndexMap<_, Vec<Constructor>, FxBuildHasher> = IndexMap::default();
        for (name, entry) in &self.entries {
            if self.system.functions.contains_key(name) {
                continue;
            }
            let sorts = match entry.is_declared {
                true => entry.sorts.clone(),
                false => self.bindings.apply(&entry.sorts),
            };
            let (args, sort) = (&sorts.args()[..name.arity], &sorts.args()[name.arity]);
            if !entry.is_declared && types.contains(&symbol(sort)) {
                let (name, sort) = (brief(name), self.show(sort));
                let message = format!("{name} is neither a function nor a constructor of {sort}");
                self.errors.push(Diagnostic::error("sort-clash", message).at(entry.span, ""));
            }
            let recursive = args.iter().map(|arg| arg == sort).collect();
            let constructor = Constructor { example: entry.example.clone(), recursive };
            families.entry((symbol(sort), sort.as_var())).or_default().push(constructor);
        }
        let mut sorts = Sorts::default();
        for ((name, _), family) in families {
            let has_base = family.iter().any(|own| !own.recursive.contains(&true));
            let has_literal = family.iter().any(|own| own.example.name().is_none());
            let is_open_ended = has_literal && family.iter().all(|own| own.recursive.is_empty());
            if types.contains(&name) || family.len() > 1 && has_base && !is_open_ended {
                let symbols = family.iter().filter_map(|own| symbol(&own.example));
                sorts.numbers.extend(symbols.map(|symbol| (symbol, sorts.closed.len())));
                sorts.closed.push(family);
            }
        }
        if self.errors.is_empty() { Ok(sorts) } else { Err(self.errors) }
    }
}
