//! One step of Definition 8: which sequents apply to the selected atom, and what results.
//!
//! One unifier holds both the matching and the inferring substitution, since every variable of a
//! goal is inferred. An atom may also *wait* for the rest of a conclusion to turn up.

use super::sequents::{Sequent, Sequents};
use crate::ir::equational::cluster::is_difference;
use crate::ir::equational::system::{tuple, with_args};
use crate::ir::logic::{Renamer, Substitution, distinct_vars, shift, unify, var_limit};
use hornpipe_runtime::syntax::{Term, Var, deep};
use std::ops::Range;

/// A goal, with what it has made of the query.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub output: Term,
    /// The atoms that wait, and then the others from right to left. The last is selected.
    pub atoms: Vec<Term>,
    pub waiting: usize,
}

impl State {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.atoms.iter().chain([&self.output])
    }

    /// The atoms from left to right.
    pub fn cluster(&self) -> Vec<Term> {
        let (waiting, others) = self.atoms.split_at(self.waiting);
        waiting.iter().chain(others.iter().rev()).cloned().collect()
    }
}

#[derive(Clone, Debug)]
pub(super) enum Move {
    /// Replace the goal's atoms at these positions, one for each atom of the conclusion.
    Apply(usize, Vec<usize>),
    Wait,
    /// Drop the selected atom, which says of two different values that they differ.
    Drop,
}

/// A goal that is being changed in place.
pub(super) struct Computation<'a> {
    sequents: &'a Sequents,
    pub state: State,
    bindings: Substitution,
    /// The lowest number that no variable has.
    next: u32,
    /// The positions of the last premise.
    recent: Range<usize>,
    /// Whether too little was known of two values to say if they differ.
    pub is_undecided: bool,
}

/// A way to match some atoms of a conclusion: for each, its position in the goal.
type Placement = Vec<Option<usize>>;

/// A search for placements.
struct Search<'a> {
    conclusion: Vec<Term>,
    links: Vec<Term>,
    /// The goal's atoms below this position may be used.
    pool: usize,
    /// Whether atoms of the conclusion may stay without a place.
    is_partial: bool,
    accept: &'a dyn Fn(&Computation, &Placement) -> bool,
    found: Vec<Placement>,
}

impl<'a> Computation<'a> {
    pub fn new(sequents: &'a Sequents, state: State) -> Computation<'a> {
        let next = state.terms().map(var_limit).max().unwrap_or(0);
        Computation {
            sequents,
            state,
            bindings: Substitution::new(),
            next,
            recent: 0..0,
            is_undecided: false,
        }
    }

    /// How many symbols applying the bindings to `terms` would build, counted up to `limit`.
    /// Bindings share what a term spells out, so that may be exponentially many.
    pub fn weight<'t>(&'t self, terms: impl Iterator<Item = &'t Term>, limit: usize) -> usize {
        let (mut weight, mut pending) = (0, terms.collect::<Vec<_>>());
        while let Some(term) = pending.pop().filter(|_| weight < limit) {
            let term = self.bindings.resolve(term);
            weight += 1;
            pending.extend(term.args().iter().filter(|_| !term.is_ground()));
        }
        weight
    }

    /// The goal with the bindings applied. Variants give equal states.
    pub fn freeze(&self) -> State {
        let mut renamer = Renamer::default();
        let mut frozen = |term: &Term| renamer.term(&self.bindings.apply(term));
        let output = frozen(&self.state.output);
        State { output, atoms: self.state.atoms.iter().map(frozen).collect(), ..self.state }
    }

    /// Shows `look` the goal that a move leads to, and leaves this one as it is.
    pub fn trying<R>(&mut self, next: &Move, look: impl FnOnce(&Computation) -> R) -> R {
        let (state, mark) = (self.state.clone(), self.bindings.mark());
        self.make(next);
        let after = look(self);
        self.state = state;
        self.bindings.undo(mark);
        after
    }

    pub fn make(&mut self, next: &Move) {
        let State { atoms, waiting, .. } = &mut self.state;
        let Move::Apply(number, positions) = next else {
            if let Move::Drop = next {
                atoms.pop();
            } else {
                atoms[*waiting..].rotate_right(1);
                *waiting += 1;
            }
            self.recent = 0..0;
            return;
        };
        let sequent = &self.sequents.all[*number];
        for (atom, position) in sequent.conclusion.iter().zip(positions) {
            self.bindings.unify(&shift(atom, self.next), &atoms[*position]);
        }
        let mut positions = positions.clone();
        positions.sort_unstable();
        for position in positions.iter().rev() {
            atoms.remove(*position);
        }
        // The premise takes the place of the rightmost atom, after all that computes its inputs.
        let woken = positions.partition_point(|position| position < waiting);
        *waiting -= woken;
        let place = positions.get(woken).map_or(atoms.len(), |position| position - woken);
        atoms.splice(place..place, sequent.premise.iter().rev().map(|a| shift(a, self.next)));
        self.next += sequent.variable_count;
        self.recent = place..place + sequent.premise.len();
    }

    /// The moves for the selected atom, best first. A proved law is the only one, if it applies.
    pub fn moves(&mut self) -> Vec<Move> {
        let (sequents, waiting) = (self.sequents, self.state.waiting);
        let Some(selected) = self.state.atoms.len().checked_sub(1).filter(|at| *at >= waiting)
        else {
            return Vec::new();
        };
        let atom = self.bindings.apply(&self.state.atoms[selected]);
        self.state.atoms[selected] = atom.clone();
        let Some(procedure) = sequents.number(&atom).map(|own| &sequents.procedures[own]) else {
            return Vec::new();
        };
        if !(0..waiting).all(|position| self.may_wait(position, &[])) {
            return Vec::new();
        }
        if is_difference(&atom) && procedure.single.is_empty() && procedure.several.is_empty() {
            let (left, right) = (&atom.args()[0], &atom.args()[1]);
            let differ = unify(left, right).is_none();
            self.is_undecided |= !differ && left != right;
            return differ.then_some(Move::Drop).into_iter().collect();
        }
        // A new atom may complete a law that saves work on the selected one.
        for position in
            [selected].into_iter().chain(self.recent.clone().filter(|at| *at != selected))
        {
            let own = sequents.number(&self.state.atoms[position]);
            let laws = own.map_or(&[][..], |own| &sequents.procedures[own].simplifying);
            if let Some(law) = self.proved_law(laws, position) {
                return vec![law];
            }
        }
        let (mut moves, mut served) = (Vec::new(), Vec::new());
        for &(number, anchor) in &procedure.several {
            let sequent = &sequents.all[number];
            let accept =
                |own: &Computation, placement: &Placement| own.is_sound(sequent, placement);
            let found = self.search(sequent, (anchor, selected), false, &accept);
            // The one partner is here, and no other can take its place.
            if let ([_, _], [_, ..], [_, ..]) =
                (&sequent.conclusion[..], &sequent.links[..], &found[..])
                && let Some(partner) = sequents.number(&sequent.conclusion[1 - anchor])
                && !sequents.procedures[partner].is_recursive
            {
                served.push((number, anchor));
            }
            moves.extend(found.into_iter().map(|placement| applying(number, placement)));
        }
        let results = self.state.atoms[..waiting].iter().filter_map(|own| own.args().last());
        let mut results = results.filter_map(|result| self.bindings.resolve(result).as_var());
        let is_early = sequents.is_by_value && results.any(|var| atom.vars().any(|own| own == var));
        for &number in procedure.single.iter().filter(|_| !is_early) {
            let (head, mark) = (&sequents.all[number].conclusion[0], self.bindings.mark());
            let may_fit = |(a, b): (&Term, &Term)| {
                a.same_root(b) || a.as_var().is_some() || b.as_var().is_some()
            };
            if head.args().iter().zip(atom.args()).all(may_fit)
                && self.bindings.unify(&shift(head, self.next), &atom)
            {
                self.bindings.undo(mark);
                moves.push(Move::Apply(number, vec![selected]));
            }
        }
        moves.extend(self.may_wait(selected, &served).then_some(Move::Wait));
        moves
    }

    /// A proved law that applies anywhere in the goal and makes it shorter.
    pub fn shortcut(&mut self) -> Option<Move> {
        let sequents = self.sequents;
        (0..self.state.atoms.len()).rev().find_map(|position| {
            let procedure = &sequents.procedures[sequents.number(&self.state.atoms[position])?];
            self.proved_law(&procedure.shortening, position)
        })
    }

    /// An application of one of `laws` to the atom at `position` that narrows no input, so that
    /// the new goal has all the answers of the old.
    fn proved_law(&mut self, laws: &[(usize, usize)], position: usize) -> Option<Move> {
        laws.iter().find_map(|&(number, anchor)| {
            let sequent = &self.sequents.all[number];
            let accept =
                |own: &Computation, placement: &Placement| own.is_sound(sequent, placement);
            let found = self.search(sequent, (anchor, position), false, &accept);
            let placement = found.into_iter().find(|own| self.keeps_inputs(sequent, own))?;
            Some(applying(number, placement))
        })
    }

    fn keeps_inputs(&mut self, sequent: &Sequent, placement: &Placement) -> bool {
        let (mut patterns, mut terms) = (Vec::new(), Vec::new());
        for (atom, position) in sequent.conclusion.iter().zip(placement.iter().flatten()) {
            let result = atom.args().last().and_then(Term::as_var);
            let is_inner = result.is_some_and(|var| sequent.links.contains(&var));
            let inputs = |atom: &Term| {
                let count = atom.args().len().saturating_sub(usize::from(!is_inner));
                with_args(atom, atom.args()[..count].iter().cloned())
            };
            patterns.push(shift(&inputs(atom), self.next));
            terms.push(self.bindings.apply(&inputs(&self.state.atoms[*position])));
        }
        let (terms, mark) = (tuple(&terms), self.bindings.mark());
        self.bindings.unify(&tuple(&patterns), &terms);
        // Of two variables the newer is bound, so a variable of the goal changes only if it must.
        let keeps = self.bindings.domain()[mark..].iter().all(|var| var.0 >= self.next);
        self.bindings.undo(mark);
        keeps
    }

    fn unbound(&self, link: Var) -> Option<Var> {
        self.bindings.resolve(&Term::var(link.0 + self.next)).as_var()
    }

    /// Whether the inferred variables of the conclusion stand for distinct variables that occur
    /// nowhere else: in no fixed variable's value, no other atom, and no answer.
    fn is_sound(&self, sequent: &Sequent, placement: &Placement) -> bool {
        let others = (0..self.state.atoms.len()).filter(|at| !placement.contains(&Some(*at)));
        let others: Vec<&Term> = others.map(|at| &self.state.atoms[at]).collect();
        self.private_links(sequent).is_some_and(|links| {
            links.iter().all(|var| !others.iter().any(|atom| self.bindings.occurs(*var, atom)))
        })
    }

    fn private_links(&self, sequent: &Sequent) -> Option<Vec<Var>> {
        let links = sequent.links.iter().map(|link| self.unbound(*link));
        let links = distinct_vars(links.collect::<Option<Vec<Var>>>()?);
        let is_private = |var: &Var| {
            let mut values = sequent.fixed.iter().map(|fixed| Term::var(fixed.0 + self.next));
            !values.any(|value| self.bindings.occurs(*var, &value))
                && !self.bindings.occurs(*var, &self.state.output)
        };
        (links.len() == sequent.links.len() && links.iter().all(is_private)).then_some(links)
    }

    /// Whether the atom at `position` and others that wait match part of a conclusion, and the
    /// atoms that are still to be solved may supply the rest. The `served` places do not count.
    fn may_wait(&mut self, position: usize, served: &[(usize, usize)]) -> bool {
        let sequents = self.sequents;
        let Some(predicate) = sequents.number(&self.state.atoms[position]) else { return false };
        sequents.procedures[predicate].several.iter().filter(|own| !served.contains(own)).any(
            |&(number, anchor)| {
                let sequent = &sequents.all[number];
                let accept =
                    |own: &Computation, placement: &Placement| own.may_complete(sequent, placement);
                !self.search(sequent, (anchor, position), true, &accept).is_empty()
            },
        )
    }

    fn may_complete(&self, sequent: &Sequent, placement: &Placement) -> bool {
        let Some(links) = self.private_links(sequent) else { return false };
        let State { atoms, waiting, .. } = &self.state;
        let to_solve = || (*waiting..atoms.len()).filter(|at| !placement.contains(&Some(*at)));
        let with_place = |has_place: bool| {
            let pairs = sequent.conclusion.iter().zip(placement);
            pairs.filter(move |(_, at)| at.is_some() == has_place).map(|(atom, _)| atom)
        };
        let is_supplied = |wanted: &Term, var: Option<Var>| {
            to_solve().any(|at| {
                self.sequents.may_supply(&atoms[at], wanted)
                    && var.is_none_or(|var| self.bindings.occurs(var, &atoms[at]))
            })
        };
        let has = |atom: &Term, link: Var| atom.vars().any(|var| var == link);
        let mut open = sequent.links.iter().zip(links).filter(|(link, _)| {
            with_place(true).any(|atom| has(atom, **link))
                && with_place(false).any(|atom| has(atom, **link))
        });
        with_place(false).any(|wanted| is_supplied(wanted, None))
            && open.all(|(link, var)| {
                with_place(false).any(|wanted| has(wanted, *link) && is_supplied(wanted, Some(var)))
            })
    }

    /// The placements that put the conclusion's atom `anchor` at `position`, and that `accept`
    /// takes. A partial one uses only atoms that wait.
    fn search(
        &mut self,
        sequent: &Sequent,
        (anchor, position): (usize, usize),
        is_partial: bool,
        accept: &dyn Fn(&Computation, &Placement) -> bool,
    ) -> Vec<Placement> {
        let mut search = Search {
            conclusion: sequent.conclusion.iter().map(|atom| shift(atom, self.next)).collect(),
            links: sequent.links.iter().map(|link| Term::var(link.0 + self.next)).collect(),
            pool: if is_partial { self.state.waiting } else { self.state.atoms.len() },
            is_partial,
            accept,
            found: Vec::new(),
        };
        let mut placement = vec![None; search.conclusion.len()];
        let rest: Vec<usize> = (0..placement.len()).filter(|index| *index != anchor).collect();
        self.place(&mut search, &mut placement, (anchor, position), &rest);
        search.found
    }

    fn place(
        &mut self,
        search: &mut Search,
        placement: &mut Placement,
        (index, position): (usize, usize),
        rest: &[usize],
    ) {
        let mark = self.bindings.mark();
        if self.bindings.unify(&search.conclusion[index], &self.state.atoms[position])
            && search.links.iter().all(|link| self.bindings.resolve(link).as_var().is_some())
        {
            placement[index] = Some(position);
            self.place_rest(search, placement, rest);
            placement[index] = None;
        }
        self.bindings.undo(mark);
    }

    fn place_rest(&mut self, search: &mut Search, placement: &mut Placement, rest: &[usize]) {
        if rest.is_empty() {
            search.found.extend((search.accept)(self, placement).then(|| placement.clone()));
            return;
        }
        // An atom that holds a variable to which a link is bound must be used, so start there.
        let free: Vec<usize> = (0..self.state.atoms.len())
            .rev()
            .filter(|at| !placement.contains(&Some(*at)))
            .collect();
        let linked = rest.iter().find_map(|&index| {
            let link = search.conclusion[index]
                .vars()
                .map(Term::Var)
                .find(|var| search.links.contains(var) && self.bindings.resolve(var) != var)?;
            let var = self.bindings.resolve(&link).as_var()?;
            let holder =
                free.iter().find(|at| self.bindings.occurs(var, &self.state.atoms[**at]))?;
            Some((link, *holder))
        });
        let has =
            |index: usize, link: &Term| search.conclusion[index].subterms().any(|t| t == link);
        let is_shown = |link: &Term| {
            let var = self.bindings.resolve(link).as_var().filter(|var| var.0 < self.next);
            var.is_some_and(|var| self.bindings.occurs(var, &self.state.output))
        };
        if linked.is_none() && search.links.iter().any(is_shown) {
            return;
        }
        let tries: Vec<(usize, usize)> = match &linked {
            Some((link, at)) => rest.iter().filter(|i| has(**i, link)).map(|i| (*i, *at)).collect(),
            None => free.iter().map(|at| (rest[0], *at)).collect(),
        };
        let without =
            |index| rest.iter().copied().filter(|other| *other != index).collect::<Vec<_>>();
        let skipped = linked.and(tries.first()).map_or(rest[0], |(index, _)| *index);
        for (index, position) in tries {
            if position < search.pool {
                deep(|| self.place(search, placement, (index, position), &without(index)));
            }
        }
        if search.is_partial {
            deep(|| self.place_rest(search, placement, &without(skipped)));
        }
    }
}

fn applying(number: usize, placement: Placement) -> Move {
    Move::Apply(number, placement.into_iter().flatten().collect())
}
