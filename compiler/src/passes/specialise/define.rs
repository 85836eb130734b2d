//! Global control. Neighbouring calls that share variables get one predicate, which is defined by
//! their conjunction and unfolded at least once. A conjunction in which that of an ancestor is
//! embedded is generalised, or split if it has grown longer, until it folds.

use super::control::{Control, and, conjuncts, failure, inlined};
use super::embedding::{Constants, Growth, Numbers, Shape, generalise};
use super::resultant::{Ancestors, Item, Resultant, Vars};
use super::source::{Role, Rule, Source};
use super::unfold::{Alternatives, Unfolder};
use crate::ir::horn::{MetaArgument, PredicateKey, Program, Variables, meta_arguments};
use crate::ir::logic::{Matcher, canonical, distinct_vars, shift};
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use rustc_hash::FxHashMap;

/// How boldly to specialise. If one way exceeds the budget, the next is tried.
const STRATEGIES: [Strategy; 4] = [
    Strategy { calls: 6, growth: Growth::Repetition },
    Strategy { calls: 3, growth: Growth::Any },
    Strategy { calls: 1, growth: Growth::Repetition },
    Strategy { calls: 1, growth: Growth::Any },
];
/// The budget of clauses is this, and one for each few symbols of the program and its goals.
const BASE_RULES: usize = 100;
const SYMBOLS_FOR_A_RULE: usize = 4;
const MAX_RULES: usize = 5_000;
const STEPS_FOR_A_RULE: usize = 100;
/// The most arguments of a new predicate. GNU Prolog takes no more.
const MAX_PARAMETERS: usize = 255;
/// What the name of a definition starts with until it gets its real one.
const MARK: char = '\u{1}';
/// Stands between a condition and its branch while they are unfolded as one.
const ARROW: &str = "\u{1}->";

#[derive(Clone, Copy)]
struct Strategy {
    /// The most calls in one definition.
    calls: usize,
    growth: Growth,
}

/// `name(parameters) :- calls`, and the clauses that this comes to.
pub(super) struct Definition {
    pub calls: Vec<Term>,
    pub parameters: Vec<Var>,
    pub rules: Vec<Rule>,
    shapes: Vec<Shape>,
    parent: Option<usize>,
}

pub(super) struct Specialiser {
    pub unfolder: Unfolder,
    pub definitions: Vec<Definition>,
    /// The definitions of each conjunction, which differ in their parameters.
    known: FxHashMap<Term, Vec<usize>>,
    /// The definition whose clauses are being made.
    current: Option<usize>,
    /// The most calls in one definition.
    max_calls: usize,
    /// How many more clauses may be made.
    rules_left: usize,
    /// The steps that one pass over the definitions may take.
    pub budget: usize,
}

pub(super) fn name(definition: usize) -> Atom {
    format!("{MARK}{definition}").into()
}

/// The definition that `call` calls.
pub(super) fn callee(call: &Term) -> Option<usize> {
    call.name()?.strip_prefix(MARK)?.parse().ok()
}

fn with<'a>(vars: &Vars, terms: impl IntoIterator<Item = &'a Term>) -> Vars {
    vars.iter().copied().chain(terms.into_iter().flat_map(Term::vars)).collect()
}

impl Specialiser {
    /// The specialisation of `goals`, and the definition of each one that has any.
    pub fn of(
        program: &Program,
        goals: &[(&Term, &Variables)],
    ) -> (Specialiser, Vec<Option<usize>>) {
        let (source, mut constants) = (Source::new(program), Constants::default());
        let own = source.procedures.values().filter(|procedure| procedure.role == Role::Own);
        let rules = own.flat_map(|procedure| &procedure.rules);
        let text =
            rules.flat_map(|rule| [&rule.head, &rule.body]).chain(goals.iter().map(|goal| goal.0));
        let symbols: usize = text.clone().map(|term| term.subterms().count()).sum();
        text.for_each(|term| _ = constants.add(term));
        let rules_left = (BASE_RULES + symbols / SYMBOLS_FOR_A_RULE).min(MAX_RULES);
        let budget = rules_left * STEPS_FOR_A_RULE;
        let attempt = |Strategy { calls, growth }| {
            let unfolder = Unfolder::new(source.clone(), constants.clone(), growth, budget);
            let (definitions, known, current) = Default::default();
            let mut specialiser = Specialiser {
                unfolder,
                definitions,
                known,
                current,
                max_calls: calls,
                rules_left,
                budget,
            };
            let roots =
                goals.iter().map(|(goal, variables)| specialiser.root(goal, variables)).collect();
            specialiser.run();
            (specialiser, roots)
        };
        let [bolder @ .., last] = STRATEGIES;
        let mut attempts = bolder.into_iter().map(attempt);
        attempts
            .find(|(specialiser, _)| !specialiser.is_out_of_budget())
            .unwrap_or_else(|| attempt(last))
    }

    /// One that defines nothing, and so only unfolds.
    pub fn local(program: &Program) -> Specialiser {
        let (mut specialiser, _) = Specialiser::of(program, &[]);
        specialiser.rules_left = 0;
        specialiser
    }

    /// The definition of `goal`, with each of its variables as a parameter.
    fn root(&mut self, goal: &Term, variables: &Variables) -> Option<usize> {
        let goal = shift(goal, self.unfolder.names.len() as u32);
        self.unfolder.names.extend_from_slice(&variables.names);
        let needed = goal.vars().collect();
        self.unfolder.source.can_replace(&PredicateKey::of(&goal)?).then_some(())?;
        callee(&self.define(std::slice::from_ref(&goal), std::slice::from_ref(&goal), &needed)?)
    }

    pub fn is_out_of_budget(&self) -> bool {
        self.unfolder.steps == 0 || self.rules_left == 0
    }

    /// Makes the clauses of every definition.
    fn run(&mut self) {
        let mut index = 0;
        while let Some(Definition { calls, parameters, .. }) = self.definitions.get(index) {
            let mut start = Resultant::new(parameters, &[]);
            start.push(&and(calls.clone()), &None);
            let first = start.pending.pop();
            let found = first.and_then(|first| self.unfolder.resolve(&start, &first, |_, _| false));
            let found = found.expect("a definition starts with a call that can be unfolded");
            self.current = Some(index);
            self.rules_left = self.rules_left.saturating_sub(found.len().saturating_sub(1));
            self.definitions[index].rules =
                found.iter().map(|leaf| self.rule(&name(index), leaf)).collect();
            index += 1;
        }
    }

    /// The clause of the predicate `name` that `leaf` has become.
    fn rule(&mut self, name: &Atom, leaf: &Resultant) -> Rule {
        let head = Term::compound(name.clone(), leaf.head.list_parts().0.into_iter().cloned());
        let body = and(self.body(&leaf.done, &head.vars().collect()));
        Rule::new(&head, &body, &self.unfolder.names)
    }

    /// What the clauses of one predicate come to by local control.
    pub fn unfolded(&mut self, rules: &[Rule]) -> Vec<Rule> {
        let mut found = Vec::new();
        for rule in rules {
            let (head, body) = self.unfolder.rename(rule);
            let (head, is_alone) = (Term::list(head.args().to_vec()), rules.len() == 1);
            let mut resultant = Resultant { head, is_alone, ..Resultant::new(&[], &[]) };
            resultant.push(&body, &None);
            if self.unfolder.drive(resultant, &mut found) == Alternatives::Cut {
                break;
            }
        }
        let name = rules.first().and_then(|rule| rule.head.name()).cloned().unwrap_or_default();
        found.iter().map(|leaf| self.rule(&name, leaf)).collect()
    }

    /// The goals with their calls folded. The rest of the clause has the variables `outside`.
    fn body(&mut self, items: &[Item], outside: &Vars) -> Vec<Term> {
        let terms: Vec<Term> = items.iter().map(|item| item.goal.clone()).collect();
        let is_call: Vec<bool> = terms.iter().map(|goal| self.unfolder.is_joinable(goal)).collect();
        let (mut goals, mut start) = (Vec::new(), 0);
        for run in is_call.chunk_by(|a, b| *a && *b) {
            let end = start + run.len();
            let needed = with(outside, terms[..start].iter().chain(&terms[end..]));
            match run[0] {
                true => goals.extend(self.fold(&terms[start..end], &needed)),
                false => goals.push(deep(|| self.inside(&items[start], &needed))),
            }
            start = end;
        }
        goals
    }

    /// A control construct or a call of a meta-predicate, with the goals inside it specialised.
    fn inside(&mut self, Item { goal, ancestors, .. }: &Item, outside: &Vars) -> Term {
        let mut branch = |goal: &Term| self.branch(goal, ancestors, outside);
        match Control::of(goal) {
            Some(Control::If(arrow, [condition, then, otherwise])) => {
                let mut test = branch(&and([condition, Term::atom(ARROW), then]));
                let place = test.iter().position(|goal| goal.as_atom() == Some(ARROW));
                let then = place.map_or(Vec::new(), |place| test.split_off(place).split_off(1));
                Control::If(arrow, [test, then, branch(&otherwise)].map(and)).to_term()
            }
            Some(Control::Or(branches)) => match branches.map(|goal| and(branch(&goal))) {
                [only, dead] | [dead, only] if dead == failure() => only,
                branches => Control::Or(branches).to_term(),
            },
            Some(Control::Not(inner)) => Control::Not(and(branch(&inner))).to_term(),
            None => self.goal_arguments(goal, outside).unwrap_or_else(|| goal.clone()),
        }
    }

    fn branch(&mut self, goal: &Term, ancestors: &Ancestors, outside: &Vars) -> Vec<Term> {
        let shared = distinct_vars(goal.vars().filter(|var| outside.contains(var)));
        let mut resultant = Resultant { barrier: Some(0), ..Resultant::new(&shared, &[]) };
        resultant.push(goal, ancestors);
        let mut found = Vec::new();
        self.unfolder.drive(resultant, &mut found);
        found.first().map_or(vec![failure()], |leaf| self.body(&leaf.done, outside))
    }

    /// Calls in a goal argument are folded but not unfolded, as a longer goal costs more to call.
    fn goal_arguments(&mut self, call: &Term, outside: &Vars) -> Option<Term> {
        let (name, args) = call.functor().filter(|_| self.unfolder.source.is_predefined(call))?;
        matches!(name, "findall" | "forall" | "aggregate_all" | "catch").then_some(())?;
        let mut specialised = args.to_vec();
        for (index, role) in meta_arguments(call)?.into_iter().enumerate() {
            let Some(goal) = inlined(&args[index]).filter(|_| role == MetaArgument::Goal(0)) else {
                continue;
            };
            let item = |goal| Item { goal, ancestors: None, is_stuck: true };
            let items: Vec<Item> = conjuncts(&goal).into_iter().map(item).collect();
            let needed = with(outside, args[..index].iter().chain(&args[index + 1..]));
            specialised[index] = and(self.body(&items, &needed));
        }
        Some(Term::compound(name, specialised))
    }

    /// Goals that stand for `calls`, of whose variables the rest of the clause has the `needed`.
    fn fold(&mut self, calls: &[Term], needed: &Vars) -> Vec<Term> {
        let general = match self.gap(calls) {
            Some(gap) => Err(gap),
            None => self.abstraction(calls),
        };
        match general {
            Ok(general) => {
                self.define(&general, calls, needed).map_or(calls.to_vec(), |call| vec![call])
            }
            Err(gap) => {
                let (front, back) = calls.split_at(gap);
                let mut goals = deep(|| self.fold(front, &with(needed, back)));
                goals.extend(deep(|| self.fold(back, &with(needed, front))));
                goals
            }
        }
    }

    /// A place at which nothing is lost by splitting `calls`, or at which they must be split.
    fn gap(&self, calls: &[Term]) -> Option<usize> {
        let links = |place: usize| {
            let later = with(&Vars::default(), &calls[place..]);
            let earlier = calls[..place].iter().flat_map(Term::vars);
            earlier.filter(|var| later.contains(var)).collect::<Vars>()
        };
        let unlinked =
            (1..calls.len().min(self.max_calls + 1)).find(|&place| links(place).is_empty());
        let is_idle = calls.len() > 1
            && !(self.unfolder.is_definable(&calls[0]) && self.informs(&calls[0], &links(1)));
        is_idle
            .then_some(1)
            .or(unlinked)
            .or((calls.len() > self.max_calls).then_some(self.max_calls))
    }

    /// Whether unfolding `call` may tell something about `vars`. If not, the calls after it would
    /// only add arguments to its loop.
    fn informs(&self, call: &Term, vars: &Vars) -> bool {
        let Some((procedure, numbers)) = self.unfolder.candidates(call) else { return false };
        let gives = |(index, arg): (usize, &Term)| match arg.as_var() {
            Some(var) => {
                let is_pattern =
                    |&number: &usize| procedure.rules[number].head.args()[index].as_var().is_none();
                vars.contains(&var) && numbers.iter().any(is_pattern)
            }
            None => true,
        };
        call.args().iter().enumerate().any(gives)
    }

    /// The conjunction to define for `calls`, or else the place at which to split them.
    fn abstraction(&mut self, calls: &[Term]) -> Result<Vec<Term>, usize> {
        let mut general = calls.to_vec();
        if self.known.contains_key(&canonical(&Term::list(calls.to_vec()))) {
            return Ok(general);
        }
        let mut shapes = self.shapes(&general);
        let (mut ancestor, growth) = (self.current, self.unfolder.growth);
        while let Some(older) = ancestor.map(|index| &self.definitions[index]) {
            ancestor = older.parent;
            let is_at = |start: usize| {
                older.shapes.iter().zip(&shapes[start..]).all(|(a, b)| a.is_embedded_in(b, growth))
            };
            match calls.len().checked_sub(older.calls.len()) {
                Some(0) if is_at(0) => {
                    let [old, new] =
                        [&older.calls, &general].map(|calls| Term::list(calls.clone()));
                    let unfolder = &mut self.unfolder;
                    let common = generalise(&old, &new, &mut |a, b| {
                        let name = a
                            .as_var()
                            .or(b.as_var())
                            .and_then(|var| unfolder.names[var.index()].clone());
                        unfolder.new_var(name)
                    });
                    general = common.list_parts().0.into_iter().cloned().collect();
                    shapes = self.shapes(&general);
                }
                Some(extra @ 1..)
                    if older.shapes[0].is_embedded_in(&shapes[0], growth)
                        && is_subsequence(&older.shapes, &shapes, growth) =>
                {
                    // The part that is most like the ancestor stays whole.
                    let kept = canonical(&Term::list(older.calls.clone()));
                    let is_instance = |start: &usize| {
                        Matcher::new().matches(
                            &kept,
                            &Term::list(calls[*start..][..older.calls.len()].to_vec()),
                        )
                    };
                    let start =
                        (0..=extra).find(is_instance).or((0..=extra).find(|&start| is_at(start)));
                    return Err(
                        start.map_or(1, |start| if start == 0 { older.calls.len() } else { start })
                    );
                }
                _ => {}
            }
        }
        match self.gap(&general) {
            Some(gap) => Err(gap),
            None => Ok(general),
        }
    }

    fn shapes(&mut self, calls: &[Term]) -> Vec<Shape> {
        calls.iter().map(|call| self.unfolder.shape(call, Numbers::Alike)).collect()
    }

    /// The call that stands for `calls`, of the definition of `general`, which is made if need be.
    fn define(&mut self, general: &[Term], calls: &[Term], needed: &Vars) -> Option<Term> {
        let (pattern, mut matcher) = (Term::list(general.to_vec()), Matcher::new());
        matcher.matches(&pattern, &Term::list(calls.to_vec())).then_some(())?;
        let vars = distinct_vars(pattern.vars());
        let values: Vec<Term> = vars.iter().map(|&var| matcher.apply(&Term::Var(var))).collect();
        // A variable that nothing else has is no parameter, and so is known to be unbound.
        let is_local = |value: &Term| {
            let uses =
                |var| values.iter().flat_map(Term::vars).filter(|other| *other == var).count();
            value.as_var().is_some_and(|var| !needed.contains(&var) && uses(var) == 1)
        };
        let passed: Vec<usize> =
            (0..vars.len()).filter(|&index| !is_local(&values[index])).collect();
        let key = canonical(&pattern);
        let has_same_parameters = |&index: &usize| {
            let Definition { calls, parameters, .. } = &self.definitions[index];
            let own = distinct_vars(calls.iter().flat_map(Term::vars));
            passed.iter().map(|&index| own[index]).eq(parameters.iter().copied())
        };
        let index = match self
            .known
            .get(&key)
            .and_then(|all| all.iter().copied().find(has_same_parameters))
        {
            Some(index) => index,
            None => {
                let can_unfold = self.unfolder.is_definable(&general[0]);
                (can_unfold && passed.len() <= MAX_PARAMETERS && !self.is_out_of_budget())
                    .then_some(())?;
                let (parameters, shapes) =
                    (passed.iter().map(|&index| vars[index]).collect(), self.shapes(general));
                let (calls, parent) = (general.to_vec(), self.current);
                self.definitions.push(Definition {
                    calls,
                    parameters,
                    rules: Vec::new(),
                    shapes,
                    parent,
                });
                self.known.entry(key).or_default().push(self.definitions.len() - 1);
                self.rules_left -= 1;
                self.definitions.len() - 1
            }
        };
        Some(Term::compound(name(index), passed.into_iter().map(|index| values[index].clone())))
    }
}

/// Whether the calls of `small` are embedded in some of `large`, in their order.
fn is_subsequence(small: &[Shape], large: &[Shape], growth: Growth) -> bool {
    let mut rest = large.iter();
    small.iter().all(|shape| rest.any(|other| shape.is_embedded_in(other, growth)))
}
