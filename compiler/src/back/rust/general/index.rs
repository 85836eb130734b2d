//! Indexing: which clause to try next, given the arguments at the call.

use crate::back::rust::symbols::Symbols;
use crate::passes::native::flatten::Flat;
use hornpipe_runtime::syntax::Term;

/// Up to this many clauses, several arguments are tested for each. Beyond it, one is switched on.
const MAX_TESTED_CLAUSES: usize = 8;
const MAX_TESTED_COLUMNS: usize = 3;

/// Where control goes to try more clauses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    /// A clause that the index has not ruled out.
    Clause(usize),
    /// A switch over the clauses from this one on.
    Switch(usize),
}

/// Targets with their conditions. The first whose conditions all hold is taken, if any.
pub type Decision = Vec<(Vec<String>, Target)>;

/// The keys of a predicate's clauses in the arguments that tell them apart.
pub struct Index {
    /// The positions of those arguments. The entry resolves them.
    pub columns: Vec<usize>,
    /// For each clause and column, the expression of its key; `None` for a variable.
    keys: Vec<Vec<Option<String>>>,
}

/// The parameter for the argument at a position.
pub fn parameter(position: usize) -> String {
    format!("arg_{position}")
}

impl Index {
    pub fn new(flat: &Flat, symbols: &mut Symbols) -> Index {
        let mut key = |term: &Term| term.as_var().is_none().then(|| symbols.key(term));
        let mut columns: Vec<(usize, Vec<Option<String>>)> = (0..flat.arity)
            .map(|at| (at, flat.rules.iter().map(|flat| key(&flat.rule.head[at])).collect()))
            .collect();
        let variety =
            |keys: &[Option<String>]| keys.iter().collect::<std::collections::BTreeSet<_>>().len();
        columns.retain(|(_, keys)| variety(keys) > 1);
        // The first argument is usually bound, so it goes first unless it tells little.
        columns.sort_by_key(|(at, keys)| {
            std::cmp::Reverse(variety(keys) * if *at == 0 { 4 } else { 1 })
        });
        columns.truncate(if flat.rules.len() > MAX_TESTED_CLAUSES {
            1
        } else {
            MAX_TESTED_COLUMNS
        });
        let keys = (0..flat.rules.len())
            .map(|rule| columns.iter().map(|(_, keys)| keys[rule].clone()).collect())
            .collect();
        Index { columns: columns.into_iter().map(|(at, _)| at).collect(), keys }
    }

    fn switches(&self) -> bool {
        self.keys.len() > MAX_TESTED_CLAUSES && !self.columns.is_empty()
    }

    /// What to try after a clause, or at the call.
    pub fn after(&self, clause: Option<usize>) -> Decision {
        let next = clause.map_or(0, |clause| clause + 1);
        let known = |column: usize| clause.and_then(|clause| self.keys[clause][column].as_ref());
        if self.switches() && next < self.keys.len() && self.keys[next][0].is_some() {
            let Some(key) = known(0) else { return vec![(Vec::new(), Target::Switch(next))] };
            let same = (next..self.keys.len())
                .find(|&later| self.keys[later][0].as_ref().is_none_or(|own| own == key));
            let unbound = (same != Some(next)).then(|| {
                (vec![format!("{}.is_var()", parameter(self.columns[0]))], Target::Clause(next))
            });
            return unbound
                .into_iter()
                .chain(same.map(|same| (Vec::new(), Target::Clause(same))))
                .collect();
        }
        let mut decision: Decision = Vec::new();
        for later in next..self.keys.len() {
            let condition = |(column, &at): (usize, &usize)| match (
                self.keys[later][column].as_ref()?,
                known(column),
            ) {
                (key, Some(own)) => (key != own).then(|| format!("{}.is_var()", parameter(at))),
                (key, None) => Some(format!("{}.may_be({key})", parameter(at))),
            };
            let conditions: Vec<String> =
                self.columns.iter().enumerate().filter_map(condition).collect();
            if !decision
                .iter()
                .any(|(earlier, _)| earlier.iter().all(|condition| conditions.contains(condition)))
            {
                decision.push((conditions, Target::Clause(later)));
            }
        }
        decision
    }

    /// The first clause from `first` on for each key, and the first for any other key.
    pub fn cases(&self, first: usize) -> (Vec<(&str, usize)>, Option<usize>) {
        let mut cases: Vec<(&str, usize)> = vec![("Word::UNBOUND", first)];
        for clause in first..self.keys.len() {
            match &self.keys[clause][0] {
                None => return (cases, Some(clause)),
                Some(key) if cases.iter().all(|(own, _)| own != key) => cases.push((key, clause)),
                Some(_) => {}
            }
        }
        (cases, None)
    }
}
