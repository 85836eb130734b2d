//! Local control. A call is run ahead by itself, until every branch has ended or meets a call in
//! which one of its ancestors is embedded. What comes of that decides:
//!
//! | Branches | The call |
//! |---|---|
//! | None | fails |
//! | One | is replaced by it: determinate unfolding, with any lookahead |
//! | A few, all ended | splits its clause, if it comes first there and indexing does not suffer |
//! | Any others | is left for global control |

use super::builtins::Builtins;
use super::control::{Control, and, conjuncts, cuts, failure, is_cut, leaves};
use super::embedding::{Constants, Growth, MAX_SIZE, Numbers, Shape};
use super::resultant::{Ancestor, Ancestors, Item, Resultant, Vars};
use super::source::{Procedure, Purity, Role, Rule, Source, is_test, may_unify};
use crate::ir::logic::shift;
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use std::rc::Rc;

/// The steps of running one call ahead.
const CALL_BUDGET: usize = 4_000;
/// A step also pays for the symbols and the clauses that it looks at, so many of which cost one.
const SYMBOLS_IN_A_STEP: usize = 128;
/// The most clauses that one may be split into, and that a call may match to be unfolded.
pub(super) const MAX_WIDTH: usize = 64;
/// The most goals that may replace one call.
const MAX_GOALS: usize = 48;

pub(super) struct Unfolder {
    pub source: Source,
    pub constants: Constants,
    pub growth: Growth,
    /// The name of every variable so far.
    pub names: Vec<Option<Atom>>,
    /// The steps that are left.
    pub steps: usize,
    /// While a call is run ahead, the number of steps at which that is given up.
    floor: Option<usize>,
    builtins: Builtins,
}

/// What a goal does to its resultant.
enum Step {
    GoesOn,
    Fails,
    /// It is a cut that every call reaches.
    Commits,
    Splits(Vec<Resultant>),
}

/// Whether later alternatives can still be reached.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Alternatives {
    Open,
    Cut,
}

impl Unfolder {
    pub fn new(source: Source, constants: Constants, growth: Growth, steps: usize) -> Unfolder {
        let (names, floor, builtins) = Default::default();
        Unfolder { source, constants, growth, names, steps, floor, builtins }
    }

    pub fn new_var(&mut self, name: Option<Atom>) -> Var {
        self.names.push(name);
        Var(self.names.len() as u32 - 1)
    }

    /// The head and body of `rule` with new variables.
    pub fn rename(&mut self, rule: &Rule) -> (Term, Term) {
        let offset = self.names.len() as u32;
        self.names.extend_from_slice(&rule.names);
        (shift(&rule.head, offset), shift(&rule.body, offset))
    }

    fn pay(&mut self, symbols: usize) {
        self.steps = self.steps.saturating_sub(1 + symbols / SYMBOLS_IN_A_STEP);
    }

    /// The predicate whose clauses decide `call`, and the numbers of those that may match.
    pub fn candidates(&self, call: &Term) -> Option<(Rc<Procedure>, Vec<usize>)> {
        let read = self.source.read_by(call).map(|procedure| (procedure, &call.args()[0]));
        let (procedure, head) = read.or_else(|| Some((self.source.procedure(call)?, call)))?;
        let matches = |number: &usize| may_unify(head, &procedure.rules[*number].head);
        let numbers: Vec<usize> =
            (0..procedure.rules.len()).filter(matches).take(MAX_WIDTH + 1).collect();
        let is_small = numbers.len() <= MAX_WIDTH && call.subterms().nth(MAX_SIZE).is_none();
        is_small.then(|| (procedure.clone(), numbers))
    }

    pub fn shape(&mut self, call: &Term, numbers: Numbers) -> Shape {
        self.pay(call.subterms().count());
        self.constants.shape(call, numbers)
    }

    /// Looks at the pending goals in turn, and adds what the resultant comes to, if anything.
    pub fn drive(&mut self, mut resultant: Resultant, found: &mut Vec<Resultant>) -> Alternatives {
        let mut alternatives = Alternatives::Open;
        while let Some(item) = resultant.pending.pop() {
            match self.step(&mut resultant, item) {
                Step::GoesOn => {}
                Step::Commits => alternatives = Alternatives::Cut,
                Step::Fails if !resultant.is_loud => return alternatives,
                Step::Fails => {
                    resultant.pending.clear();
                    resultant.keep(
                        Item { goal: failure(), ancestors: None, is_stuck: false },
                        Purity::Loud,
                    );
                }
                Step::Splits(branches) => {
                    let mut outcomes =
                        branches.into_iter().map(|branch| deep(|| self.drive(branch, found)));
                    return outcomes
                        .find(|outcome| *outcome == Alternatives::Cut)
                        .unwrap_or(alternatives);
                }
            }
        }
        found.push(resultant);
        alternatives
    }

    fn step(&mut self, resultant: &mut Resultant, item: Item) -> Step {
        let goal = &item.goal;
        let step = match goal.functor() {
            Some(("fail", [])) => Some(Step::Fails),
            Some(("=", [left, right])) => {
                Some(if resultant.equate(left, right) { Step::GoesOn } else { Step::Fails })
            }
            _ if is_cut(goal) => resultant.is_unconditional().then_some(Step::Commits),
            _ if item.is_stuck => None,
            _ => match Control::of(goal) {
                Some(Control::Or(_)) if cuts(goal) => None,
                Some(Control::Or(_)) => self.ahead(|this| this.unfold(resultant, &item)),
                Some(control) => {
                    self.ahead(|this| this.decide(resultant, control, &item.ancestors))
                }
                None if self.source.is_unfoldable(goal) => {
                    self.ahead(|this| this.unfold(resultant, &item))
                }
                None => self.evaluate(resultant, &item),
            },
        };
        step.unwrap_or_else(|| {
            let goal = self.with_consumers(resultant, &item.goal);
            let purity = self.source.purity_of(&goal);
            resultant.keep(Item { goal, is_stuck: true, ..item }, purity);
            Step::GoesOn
        })
    }

    /// Makes an attempt within the budget of the outermost one.
    fn ahead(&mut self, attempt: impl FnOnce(&mut Self) -> Option<Step>) -> Option<Step> {
        let outer = self.floor;
        self.floor = outer.or(Some(self.steps.saturating_sub(CALL_BUDGET)));
        let step = (!self.is_spent()).then(|| deep(|| attempt(self))).flatten();
        self.floor = outer;
        step
    }

    fn is_spent(&self) -> bool {
        self.floor.is_some_and(|floor| self.steps <= floor)
    }

    fn evaluate(&mut self, resultant: &mut Resultant, item: &Item) -> Option<Step> {
        self.source.is_predefined(&item.goal).then_some(())?;
        let mut new_var = || {
            self.names.push(None);
            Term::var(self.names.len() as u32 - 1)
        };
        let simpler = self.builtins.simplify(&item.goal, &resultant.seen(), &mut new_var)?;
        resultant.push(&simpler, &item.ancestors);
        Some(Step::GoesOn)
    }

    /// Takes a branch of an if-then-else or a negation, if its condition comes out alike in all calls.
    fn decide(
        &mut self,
        resultant: &mut Resultant,
        control: Control,
        ancestors: &Ancestors,
    ) -> Option<Step> {
        let (arrow, [condition, then, otherwise]) = match control {
            Control::If(arrow, parts) => (arrow, parts),
            Control::Not(inner) => ("->", [inner, failure(), Term::atom("true")]),
            Control::Or(_) => return None,
        };
        let start = resultant.part(&condition);
        let found = self.run_ahead(&start, &condition, ancestors);
        // A condition that only unifies needs no choice if the other branch must fail.
        if let [only] = &found[..]
            && only.is_at_start()
            && only.binds_head()
            && !cuts(&otherwise)
            && self.run_ahead(&resultant.part(&otherwise), &otherwise, ancestors).is_empty()
        {
            resultant.push(&then, ancestors);
            resultant.adopt(&start, only);
            return Some(Step::GoesOn);
        }
        match &found[..] {
            [] => resultant.push(&otherwise, ancestors),
            [first, others @ ..]
                if first.is_unconditional() && (arrow == "->" || others.is_empty()) =>
            {
                resultant.push(&then, ancestors);
                resultant.adopt(&start, first);
            }
            _ => return None,
        }
        Some(Step::GoesOn)
    }

    fn run_ahead(
        &mut self,
        start: &Resultant,
        goal: &Term,
        ancestors: &Ancestors,
    ) -> Vec<Resultant> {
        let (mut resultant, mut found) = (start.clone(), Vec::new());
        resultant.push(goal, ancestors);
        self.drive(resultant, &mut found);
        found
    }

    /// What `start` comes to with each clause for `item`, or each of its disjuncts, in front. It
    /// gives up once `is_hopeless` holds of those so far.
    pub fn resolve(
        &mut self,
        start: &Resultant,
        item: &Item,
        is_hopeless: impl Fn(&Self, &[Resultant]) -> bool,
    ) -> Option<Vec<Resultant>> {
        let (call, mut ancestors) = (&item.goal, item.ancestors.clone());
        let alternatives: Vec<(Term, Term)> = match Control::of(call) {
            Some(Control::Or(branches)) => branches.map(|branch| (call.clone(), branch)).into(),
            _ => {
                let (procedure, numbers) = self.candidates(call)?;
                self.pay(procedure.rules.len());
                let shape = self.shape(call, Numbers::BySize);
                let mut line =
                    std::iter::successors(ancestors.as_deref(), |older| older.parent.as_deref());
                (!line.any(|older| older.shape.is_embedded_in(&shape, self.growth)))
                    .then_some(())?;
                ancestors = Some(Rc::new(Ancestor { shape, parent: ancestors }));
                let is_read = self.source.read_by(call).is_some();
                let alternative = |number: usize| match self.rename(&procedure.rules[number]) {
                    (head, body) if is_read => {
                        (Term::compound("clause", [head, body]), Term::atom("true"))
                    }
                    rule => rule,
                };
                numbers.into_iter().map(alternative).collect()
            }
        };
        let (mut found, is_alone) = (Vec::new(), alternatives.len() == 1);
        for (head, body) in alternatives {
            self.pay(0);
            let mut resultant = Resultant { is_alone, ..start.clone() };
            resultant.push(&body, &ancestors);
            if resultant.equate(call, &head)
                && self.drive(resultant, &mut found) == Alternatives::Cut
            {
                break;
            }
            (!is_hopeless(self, &found)).then_some(())?;
        }
        found.last_mut().into_iter().for_each(|last| self.drop_idle_cut(last));
        Some(found)
    }

    /// In the last clause, a cut after goals that leave no choice has nothing to remove.
    fn drop_idle_cut(&self, last: &mut Resultant) {
        let is_semidet = |item: &Item| {
            let is_builtin = matches!(
                item.goal.functor(),
                Some(
                    ("=" | "is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=", [_, _]) | ("\\+", [_])
                )
            );
            (is_builtin || is_test(&item.goal)) && self.source.is_predefined(&item.goal)
        };
        let first_choice = last.done.iter().position(|item| !is_semidet(item));
        if let Some(index) = first_choice.filter(|&index| is_cut(&last.done[index].goal)) {
            last.done.remove(index);
        }
    }

    fn has_calls(&self, goal: &Term) -> bool {
        leaves(goal).into_iter().any(|call| self.source.is_unfoldable(call))
    }

    fn is_ended(&self, leaf: &Resultant) -> bool {
        let goes_on = |call: &Term| {
            self.source.is_unfoldable(call)
                && self.source.procedure(call).is_none_or(|own| own.role != Role::Made)
        };
        !leaf.done.iter().flat_map(|item| leaves(&item.goal)).any(goes_on)
    }

    fn unfold(&mut self, resultant: &mut Resultant, item: &Item) -> Option<Step> {
        let start = resultant.part(&item.goal);
        let is_hopeless = |this: &Self, found: &[Resultant]| {
            this.is_spent()
                || found.len() > MAX_WIDTH
                || found.len() > 1 && !found.iter().all(|leaf| this.is_ended(leaf))
        };
        let found =
            self.resolve(&start, item, is_hopeless).filter(|found| !is_hopeless(self, found))?;
        found.iter().all(|leaf| self.can_replace(&item.goal, leaf)).then_some(())?;
        match &found[..] {
            [] => Some(Step::Fails),
            [only] if self.parts_from_producer(resultant, &item.goal, only) => None,
            [only] => {
                resultant.adopt(&start, only);
                Some(Step::GoesOn)
            }
            _ => {
                let width = resultant.width * found.len();
                (resultant.is_at_start()
                    && stays_indexed(resultant, &start, &found)
                    && width <= MAX_WIDTH)
                    .then_some(())?;
                let branch = |leaf| {
                    let mut branch = Resultant { width, is_alone: false, ..resultant.clone() };
                    branch.adopt(&start, leaf);
                    branch
                };
                Some(Step::Splits(found.iter().map(branch).collect()))
            }
        }
    }

    /// Whether the goals of `leaf` can stand in the clause of `call`. A choice between calls is
    /// left to a predicate, at which a loop can then be tied.
    fn can_replace(&self, call: &Term, leaf: &Resultant) -> bool {
        let is_hidden =
            |call: &Term| self.source.procedure(call).is_some_and(|own| own.role == Role::Hidden);
        let fits = |Item { goal, .. }: &Item| {
            let chooses = matches!(Control::of(goal), Some(Control::If(..) | Control::Or(_)));
            !(cuts(goal)
                || chooses && self.has_calls(goal)
                || !is_hidden(call) && leaves(goal).into_iter().any(is_hidden))
        };
        let terms = leaf.done.iter().map(|item| &item.goal).chain([&leaf.head, &leaf.outputs]);
        leaf.done.len() <= MAX_GOALS
            && terms.flat_map(Term::subterms).nth(MAX_SIZE).is_none()
            && leaf.done.iter().all(fits)
    }

    /// Whether `leaf` would put other goals between the calls that it has and one before them that
    /// gives them a value. As neighbours, they can be specialised together.
    fn parts_from_producer(&self, resultant: &Resultant, call: &Term, leaf: &Resultant) -> bool {
        let is_call = |item: &&Item| self.is_joinable(&item.goal);
        let producers = resultant.done.iter().rev().take_while(is_call);
        let mut produced: Vars = producers.flat_map(|item| item.goal.vars()).collect();
        resultant.head.vars().for_each(|var| _ = produced.remove(&var));
        let adds_equation = leaf.binds_head() && resultant.barrier == Some(resultant.done.len());
        call.vars().any(|var| produced.contains(&var))
            && leaf.done.iter().any(|item| is_call(&item))
            && (adds_equation || !leaf.done.iter().all(|item| is_call(&item)))
    }

    /// Whether a call can get a specialised version.
    pub fn is_definable(&self, call: &Term) -> bool {
        self.candidates(call).is_some_and(|(own, _)| matches!(own.role, Role::Own | Role::Library))
    }

    /// Whether a call can be in a definition, after one that is definable.
    pub fn is_joinable(&self, call: &Term) -> bool {
        self.candidates(call).is_some_and(|(own, _)| !matches!(own.role, Role::Hidden | Role::Made))
    }

    /// A choice takes the calls after it that use its results into its branches, where more is
    /// known of those. Any other goal stays as it is.
    fn with_consumers(&mut self, resultant: &mut Resultant, goal: &Term) -> Term {
        let Some(mut control) = Control::of(goal) else { return goal.clone() };
        let seen = resultant.seen();
        let informs = |call: &&Term| match call.functor() {
            Some(("=", sides @ [_, _])) => sides.iter().any(|side| side.as_var().is_none()),
            _ => self.is_definable(call),
        };
        let fresh = |term: &Term| term.vars().filter(|var| !seen.contains(var)).collect::<Vec<_>>();
        let mut results: Vars = leaves(goal).into_iter().filter(informs).flat_map(fresh).collect();
        let mut consumers = Vec::new();
        while self.steps > 0
            && !control.branches_mut().is_empty()
            && let Some(next) = resultant.pending.pop_if(|next| {
                self.is_joinable(&next.goal) && next.goal.vars().any(|var| results.contains(&var))
            })
        {
            self.pay(goal.subterms().count() * SYMBOLS_IN_A_STEP / 8);
            results.extend(fresh(&next.goal));
            consumers.push(next.goal);
        }
        for branch in control.branches_mut().iter_mut().filter(|branch| **branch != failure()) {
            *branch = and(conjuncts(branch).into_iter().chain(consumers.clone()));
        }
        control.to_term()
    }
}

/// Whether the clauses that `resultant` is split into can be told apart as well as the `leaves` of
/// `start`. Those that differ only deep inside their heads would be tried one by one.
fn stays_indexed(resultant: &Resultant, start: &Resultant, leaves: &[Resultant]) -> bool {
    let parameters = resultant.head.list_parts().0;
    let is_key = |(index, var): (usize, &Term)| {
        parameters.contains(&var)
            && leaves.iter().all(|leaf| leaf.head.list_parts().0[index].as_var().is_none())
    };
    !resultant.binds_head()
        || !leaves.iter().any(Resultant::binds_head)
        || (resultant.pending.is_empty() || resultant.is_alone)
            && start.head.list_parts().0.into_iter().enumerate().any(is_key)
}
