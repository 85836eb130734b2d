//! Subsumption (Definition 9), minimalisation (Definition 10) and whole programs in normal form.

use super::normal::{Never, Normal};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::guarded::{Clause, Program};
use crate::ir::horn::PredicateKey;
use crate::ir::logic::{canonical, shift, subsumes, unify, var_limit};
use hornpipe_runtime::syntax::Term;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};
use std::hash::{Hash, Hasher};

/// A program in strong normal form, without subsumed clauses.
#[derive(Clone, Debug, Default)]
pub struct Normalised {
    pub(crate) predicates: IndexMap<PredicateKey, Minimal, FxBuildHasher>,
}

/// The clauses of a predicate, of which none subsumes another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Minimal {
    /// `None` where one was subsumed.
    entries: Vec<Option<Entry>>,
    /// The positions of the normal clauses with each result and body. Only those can be compared.
    groups: FxHashMap<Term, Vec<usize>>,
    pub count: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Entry {
    Normal(Normal),
    /// A clause with a condition, or of a predicate with `otherwise`: the theory has neither.
    Verbatim(Clause),
}

/// `first` and `atoms` as one term, which is the same for most orders and renamings of them.
pub(crate) fn sorted_canonical(first: &Term, atoms: impl IntoIterator<Item = Term>) -> Term {
    let mut ranks = FxHashMap::default();
    first
        .vars()
        .enumerate()
        .for_each(|(rank, var)| _ = ranks.entry(var).or_insert(rank as u32 + 1));
    let mut atoms: Vec<Term> = atoms.into_iter().collect();
    if atoms.len() > 1 {
        atoms.sort_by_cached_key(|atom| {
            let mut hasher = FxHasher::default();
            canonical(atom).hash(&mut hasher);
            atom.vars().for_each(|var| ranks.get(&var).hash(&mut hasher));
            hasher.finish()
        });
    }
    canonical(&Term::compound("", [first.clone()].into_iter().chain(atoms)))
}

fn group_of(clause: &Normal) -> Term {
    sorted_canonical(&clause.last().term, clause.body.iter().map(|call| call.term.clone()))
}

/// The most general common instance of two states.
fn meet(left: &Term, right: &Term) -> Option<Term> {
    Some(unify(left, &shift(right, var_limit(left)))?.apply(left))
}

/// For clauses of one group: whether `general`, given each input of `specific` in turn, answers
/// with at least its output. Definition 9 asks this of the layers pair by pair; to let `general`
/// run ahead also covers the clauses that differ only in where a layer ends.
fn outruns(general: &Normal, specific: &Normal) -> bool {
    let mut own = general.layers.iter().peekable();
    let given =
        specific.layers.iter().try_fold(specific.head.term.clone(), |now, [input, output]| {
            let mut now = meet(&now, &input.term)?;
            while let Some([_, bound]) = own.next_if(|[wanted, _]| subsumes(&wanted.term, &now)) {
                now = meet(&now, &bound.term)?;
            }
            subsumes(&output.term, &now).then_some(now)
        });
    given.is_some()
}

impl Minimal {
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().flatten()
    }

    pub fn normal(&self) -> impl Iterator<Item = &Normal> {
        self.entries().filter_map(Entry::as_normal)
    }

    pub fn has_verbatim(&self) -> bool {
        self.entries().any(|entry| entry.as_normal().is_none())
    }

    fn members<'a>(&'a self, group: &'a Term) -> impl Iterator<Item = &'a Normal> {
        let positions = self.groups.get(group).into_iter().flatten();
        positions.filter_map(|position| self.entries[*position].as_ref()?.as_normal())
    }

    /// Whether one of the clauses subsumes `clause`.
    pub fn covers(&self, clause: &Normal) -> bool {
        self.members(&group_of(clause)).any(|own| outruns(own, clause))
    }

    /// Adds a clause unless it is subsumed, and removes those that it subsumes. Gives the number of
    /// clauses that it was compared with.
    pub fn insert(&mut self, entry: Entry) -> usize {
        let mut compared = 0;
        if let Entry::Normal(clause) = &entry {
            let key = group_of(clause);
            compared = self.groups.get(&key).map_or(0, Vec::len);
            if self.members(&key).any(|own| outruns(own, clause)) {
                return compared;
            }
            let group = self.groups.entry(key).or_default();
            let is_subsumed =
                |own: &mut Entry| own.as_normal().is_some_and(|own| outruns(clause, own));
            group.retain(|position| self.entries[*position].take_if(is_subsumed).is_none());
            self.count -= compared - group.len();
            group.push(self.entries.len());
        }
        self.entries.push(Some(entry));
        self.count += 1;
        compared
    }
}

impl Entry {
    pub fn as_normal(&self) -> Option<&Normal> {
        match self {
            Entry::Normal(clause) => Some(clause),
            Entry::Verbatim(_) => None,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Entry::Normal(Normal { span, .. }) | Entry::Verbatim(Clause { span, .. }) => *span,
        }
    }
}

/// A warning for each clause that can never succeed.
pub fn hopeless_clauses(program: &Program) -> Vec<Diagnostic> {
    let warning = |(never, span)| {
        let label = match never {
            Never::Clash => "this contradicts itself or an earlier guard",
            Never::Hidden => "this waits for a variable that nothing can bind",
        };
        Diagnostic::warning("never-succeeds", "this clause can never succeed").at(span, label)
    };
    program.clauses().filter_map(|clause| Normal::of(clause).err()).map(warning).collect()
}

impl Normalised {
    /// Normalises and minimalises `program`, and drops the clauses that can never succeed.
    pub fn new(program: &Program) -> Normalised {
        let minimal = |clauses: &Vec<Clause>| {
            // To drop a clause before an `otherwise` would let that one commit where it did not.
            let has_otherwise = clauses.iter().any(|clause| clause.is_otherwise);
            let mut minimal = Minimal::default();
            for clause in clauses {
                let is_plain = clause.layers.iter().all(|layer| layer.conditions.is_empty());
                minimal.insert(match Normal::of(clause) {
                    Ok(normal) if is_plain && !has_otherwise => Entry::Normal(normal),
                    Err(_) if !has_otherwise => continue,
                    _ => Entry::Verbatim(clause.clone()),
                });
            }
            minimal
        };
        let predicates = program.predicates.iter().map(|(key, own)| (key.clone(), minimal(own)));
        Normalised { predicates: predicates.collect() }
    }

    /// The same program, for printing or running.
    pub fn to_program(&self) -> Program {
        let clause = |entry: &Entry| match entry {
            Entry::Normal(normal) => normal.to_clause(),
            Entry::Verbatim(clause) => clause.clone(),
        };
        let predicates = self.predicates.iter();
        let predicates =
            predicates.map(|(key, own)| (key.clone(), own.entries().map(clause).collect()));
        Program { predicates: predicates.collect(), header: Vec::new() }
    }
}
