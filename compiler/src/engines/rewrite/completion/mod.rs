//! Linear completion (section 3.2): Delete, Answer, Orient, Simplify and Overlap, in that order.
//!
//! Four things go beyond the paper. Each only adds answers or removes repeated work.
//! - A goal is deleted if any earlier goal subsumes it, not just an ancestor.
//! - A goal that overlaps with the answers also gets those that are found later.
//! - A recursive call that keeps making goals longer gets a query rule of its own, as in section 7,
//!   so that a program without function symbols always halts.
//! - A long search is finished by the runtime's tables, if they can.

mod ancestors;
mod answers;
mod goal;
mod program_rules;
mod tables;

use super::index::Index;
use super::{Budget, Engine, Halt, Options, Trace};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::logic::{Evaluator, Renamer, Substitution, distinct_vars, shift, unify, var_limit};
use crate::ir::rewrite::Form;
use crate::ir::rewrite::heads::Heads;
use crate::ir::rewrite::primitive::{self, Primitive};
use crate::passes::rewrite::linked::{Call, Callee, Clause, Linked, Predicate};
use ancestors::{Ancestor, Ancestors};
use answers::Answers;
use goal::Goal;
use hornpipe_runtime::syntax::{Operators, Term};
use std::collections::VecDeque;
use std::rc::Rc;
use tables::Attempt;

/// About what a symbol of a stored term takes.
const CELL_BYTES: usize = 64;
/// In a goal with more atoms than this, a growing call gets its own query rule at first sight.
const LONG_GOAL: usize = 16;
/// After this much work the tables are tried, and again whenever it has grown fourfold.
const LONG_SEARCH: u64 = 100_000;
/// The bytes that count as a step of work, and that the tables may take for each.
const BYTES_PER_STEP: usize = 2048;
/// The user's query rule.
const MAIN: usize = 0;

/// The search for the answers to a program's question.
pub struct Completion<'a> {
    program: &'a Linked,
    /// The heads of the fact rules and of the iff-rules that simplify, with their numbers.
    simplifiers: Index<usize>,
    /// The left sides of the if-rules, with their predicates and numbers.
    if_rules: Index<(usize, usize)>,
    ancestors: Ancestors,
    /// The answers of each query rule.
    queries: Vec<Answers>,
    /// The growing calls that have been selected, and the query rule of those that have one.
    calls: Index<(bool, Option<usize>)>,
    /// The answer atoms of the equations whose greater side is their head.
    equated: Heads,
    /// Those of the equations that would give ever greater answers, and are not overlapped.
    endless: Vec<Goal>,
    stuck: Option<Diagnostic>,
    /// The next task is the last.
    stack: Vec<Task>,
    /// What waits until the stack is empty.
    queue: VecDeque<Task>,
    is_fair: bool,
    /// The work after which the tables are next tried.
    tables_at: u64,
    /// Once they have completed: how many of their answers are left, and the arguments of those.
    tabled: Option<(usize, std::vec::IntoIter<Term>)>,
    /// About how much memory the answers and the goals that are still open take.
    bytes: usize,
    evaluator: Evaluator,
    budget: Budget,
    trace: Option<Trace>,
}

/// A goal that has been simplified and waits for overlaps.
struct Open {
    goal: Goal,
    selected: usize,
    /// The nearest rewriting ancestor of its children.
    ancestor: Ancestor,
}

enum Task {
    /// A query rule.
    Start(Goal),
    /// Overlaps of a goal with these rules or answers.
    Overlap(Rc<Open>, std::vec::IntoIter<usize>),
    /// Overlaps of an answer, by its query rule and number, with these consumers.
    Supply(usize, usize, std::vec::IntoIter<usize>),
}

/// The symbols of a goal that it does not share with others for being ground.
fn cells(goal: &Goal) -> usize {
    goal.terms().into_iter().chain([&goal.head]).map(open_cells).sum()
}

fn open_cells(term: &Term) -> usize {
    let (mut count, mut pending) = (1, vec![term]);
    while let Some(term) = pending.pop() {
        count += term.args().len();
        pending.extend(term.args().iter().filter(|part| !part.is_ground()));
    }
    count
}

impl<'a> Completion<'a> {
    /// A search that has not yet begun.
    pub fn new(program: &'a Linked, options: Options) -> Completion<'a> {
        let (mut simplifiers, mut if_rules) = (Index::default(), Index::default());
        for (index, predicate) in program.predicates.iter().enumerate() {
            for (number, Clause { head, body, form, .. }) in predicate.clauses.iter().enumerate() {
                if body.is_empty() || predicate.measure.is_some() {
                    *simplifiers.entry([head]) = number;
                } else if *form == Form::If {
                    let left = [head].into_iter().chain(body.iter().map(|call| &call.term));
                    *if_rules.entry(left) = (index, number);
                }
            }
        }
        let mut search = Completion {
            program,
            simplifiers,
            if_rules,
            ancestors: Ancestors::default(),
            queries: Vec::new(),
            calls: Index::default(),
            equated: Heads::default(),
            endless: Vec::new(),
            stuck: None,
            stack: Vec::new(),
            queue: VecDeque::new(),
            is_fair: options.fair,
            tables_at: if options.trace.is_some() { u64::MAX } else { LONG_SEARCH },
            tabled: None,
            bytes: 0,
            evaluator: Evaluator::default(),
            budget: options.budget,
            trace: options.trace.map(Trace::new),
        };
        search.ask(&program.query);
        search
    }

    /// Adds a query rule.
    fn ask(&mut self, rule: &Clause) {
        let mut goal = Goal::query(self.queries.len(), rule);
        self.queries.push(Answers::default());
        self.bytes += 16 * CELL_BYTES;
        self.record(&mut goal, &Substitution::new(), |_| "query".into());
        self.schedule(Task::Start(goal));
    }

    fn schedule(&mut self, task: Task) {
        if self.is_fair { self.queue.push_back(task) } else { self.stack.push(task) }
    }

    /// Adds the step that gave `goal` to the trace.
    fn record(&mut self, goal: &mut Goal, unifier: &Substitution, step: impl Fn(&Self) -> String) {
        if let Some(step) = self.trace.is_some().then(|| step(self))
            && let Some(trace) = &mut self.trace
        {
            let text = goal.text(unifier, &trace.operators);
            self.bytes += text.len();
            goal.traced = Some(trace.add(goal.traced, step, Some(text)));
        }
    }

    /// Ends a branch of the trace.
    fn end(&mut self, goal: &Goal, step: impl Fn(&Trace) -> String) {
        if let Some(trace) = &mut self.trace {
            trace.add(goal.traced, step(trace), None);
        }
    }

    /// Takes the next step of a task, which may give a new goal.
    fn advance(&mut self, task: Task) -> Option<(Goal, Substitution, Ancestor)> {
        let (open, number) = match task {
            Task::Start(goal) => return Some((goal, Substitution::new(), None)),
            Task::Overlap(open, mut numbers) => {
                let Some(number) = numbers.next() else {
                    self.bytes -=
                        CELL_BYTES * cells(&open.goal) * usize::from(Rc::strong_count(&open) == 1);
                    return None;
                };
                self.schedule(Task::Overlap(open.clone(), numbers));
                (open, number)
            }
            Task::Supply(query, answer, mut consumers) => {
                let open = self.queries[query].consumers[consumers.next()?].clone();
                let is_own = open.goal.query == query;
                let rest = Task::Supply(query, answer, consumers);
                if is_own {
                    self.queue.push_back(rest)
                } else {
                    self.schedule(rest)
                }
                (open, answer)
            }
        };
        let Open { goal, selected, ancestor } = &*open;
        let callee = goal.atoms[*selected].call.callee;
        let (mut child, unifier) = match callee {
            Callee::Defined(index) => {
                let predicate = &self.program.predicates[index];
                goal.overlap(*selected, &predicate.clauses[number], predicate.is_exclusive)?
            }
            Callee::Answer(query) => {
                let head = self.queries[query].found.atoms[number].clone();
                let (variables, form) = (var_limit(&head), Form::Iff);
                let rule =
                    Clause { head, body: vec![], form, head_variables: variables, variables };
                goal.overlap(*selected, &rule, true)?
            }
            _ => return None,
        };
        self.record(&mut child, &unifier, |this| match callee {
            Callee::Defined(index) => {
                format!("overlap with {}", this.program.predicates[index].rule_name(number))
            }
            _ => format!("overlap with answer {}", number + 1),
        });
        Some((child, unifier, *ancestor))
    }

    /// Applies the inference rules to a new goal. Gives it back if it is an answer to the user.
    fn visit(
        &mut self,
        mut goal: Goal,
        mut unifier: Substitution,
        ancestor: Ancestor,
    ) -> Result<Option<Term>, Halt> {
        loop {
            let Some(simplified) = self.simplify_atoms(goal, unifier)? else { return Ok(None) };
            (goal, unifier) = (simplified, Substitution::new());
            if self.delete(&goal) {
                return Ok(None);
            } else if goal.atoms.is_empty() {
                return Ok(self.answer(goal));
            } else if !self.by_ancestor(&mut goal, ancestor) && !self.by_if_rule(&mut goal) {
                let Some(selected) = self.select(&goal) else { return Ok(None) };
                if !self.by_query_rule(&mut goal, selected, ancestor) {
                    self.overlap(goal, selected, ancestor);
                    return Ok(None);
                }
            }
            self.budget.spend(1)?;
        }
    }

    /// Delete, with the one simplification that would turn the goal into an identity.
    fn delete(&mut self, goal: &Goal) -> bool {
        if goal.atoms.iter().any(|atom| atom.call.term == goal.head) {
            self.end(goal, |_| "delete".into());
        } else if self.queries[goal.query].subsumes(&goal.head) {
            self.end(goal, |_| "simplify by an answer, and delete".into());
        } else if let Some(earlier) = self.ancestors.subsumer(goal) {
            self.end(goal, |trace| {
                format!("simplify by {}, and delete", trace.name(earlier.unwrap_or(0)))
            });
        } else {
            return false;
        }
        true
    }

    fn answer(&mut self, goal: Goal) -> Option<Term> {
        let answers = &mut self.queries[goal.query];
        let number = answers.found.atoms.len();
        self.bytes += answers.add(&goal.head) + CELL_BYTES * cells(&goal);
        let (own, others): (Vec<usize>, Vec<usize>) = (answers.wanted.candidates(&goal.head))
            .partition(|consumer| answers.consumers[*consumer].goal.query == goal.query);
        // A query rule that feeds itself may never end, so it takes turns with everything else.
        if !own.is_empty() {
            self.queue.push_back(Task::Supply(goal.query, number, own.into_iter()));
        }
        if !others.is_empty() {
            self.schedule(Task::Supply(goal.query, number, others.into_iter()));
        }
        self.end(&goal, |_| format!("answer {}", number + 1));
        (goal.query == MAIN).then_some(goal.head)
    }

    fn by_ancestor(&mut self, goal: &mut Goal, nearest: Ancestor) -> bool {
        let Some((result, ancestor)) = self.ancestors.rewrite(goal, nearest) else { return false };
        let traced = ancestor.traced.unwrap_or(0);
        *goal = result;
        self.record(goal, &Substitution::new(), |this| {
            format!("simplify by {}", this.trace.as_ref().map_or(String::new(), |t| t.name(traced)))
        });
        true
    }

    /// Orient, and pick the leftmost atom of the greater side that can be overlapped.
    fn select(&mut self, goal: &Goal) -> Option<usize> {
        let is_equation = goal.query == MAIN && goal.own().next().is_some() && !goal.is_forward();
        let can_wait =
            |call: &Call| matches!(call.callee, Callee::Primitive(kind) if kind != Primitive::Test);
        let first = |only_shared: bool| {
            goal.atoms.iter().position(|a| !can_wait(&a.call) && (a.is_shared || !only_shared))
        };
        let selected = first(is_equation);
        if selected.is_none() && is_equation && self.is_endless(goal) {
            self.end(goal, |_| "orient: no overlap on the greater side".into());
            self.endless.push(goal.clone());
            return None;
        }
        let selected = selected.or_else(|| first(false)).unwrap_or(0);
        let Call { term, callee, span } = &goal.atoms[selected].call;
        if let Callee::Primitive(_) = callee {
            self.stuck.get_or_insert_with(|| primitive::stuck(term, *span));
            self.end(goal, |_| "stuck".into());
            return None;
        }
        Some(selected)
    }

    /// Whether an equation between answers could feed on what it gives. One that cannot gives
    /// only a few more answers, so it is overlapped on its smaller side too.
    fn is_endless(&mut self, goal: &Goal) -> bool {
        let open = goal.own().filter(|call| !call.term.is_ground());
        open.for_each(|call| self.equated.push(call.term.clone()));
        !goal.own().all(|call| call.term.is_ground()) && meets(&self.equated, &goal.head)
    }

    /// Replaces a call that makes goals grow by the answer atom of a query rule for it.
    fn by_query_rule(&mut self, goal: &mut Goal, selected: usize, ancestor: Ancestor) -> bool {
        let call = goal.atoms[selected].call.clone();
        let Callee::Defined(index) = call.callee else { return false };
        let predicate = &self.program.predicates[index];
        // The arguments that shrink bound the recursion only if they are known, and the tree that
        // a grammar builds is not.
        let is_open =
            |positions: &Vec<usize>| positions.iter().any(|&at| !call.term.args()[at].is_ground());
        let is_unbounded = predicate.calls_before_end
            && goal.atoms.len() > LONG_GOAL
            && predicate.measure.as_ref().is_some_and(is_open);
        if !predicate.grows_goals && !is_unbounded && !self.has_query_rule(&call.term, predicate) {
            return false;
        }
        let (was_seen, query) = self.calls.entry([&call.term]);
        let is_repeated = std::mem::replace(was_seen, true) || goal.atoms.len() > LONG_GOAL;
        let is_new = query.is_none() && is_repeated && goal.atoms.len() > 1;
        if is_new {
            *query = Some(self.queries.len());
        }
        let is_its_root = |query: &usize| *query == goal.query && ancestor.is_none();
        let Some(query) = query.filter(|query| goal.atoms.len() > 1 || !is_its_root(query)) else {
            return false;
        };
        let name = format!("{}{query}", self.program.answer_name);
        let term = Term::compound(name, distinct_vars(call.term.vars()).into_iter().map(Term::Var));
        if is_new {
            let mut renamer = Renamer::default();
            let (head, body) = (renamer.term(&term), vec![call.with(renamer.term(&call.term))]);
            let variables = term.args().len() as u32;
            self.ask(&Clause { head, body, form: Form::Iff, head_variables: variables, variables });
        }
        goal.atoms[selected].call = Call { term, callee: Callee::Answer(query), span: call.span };
        self.record(goal, &Substitution::new(), |_| "simplify by a query rule".into());
        true
    }

    fn has_query_rule(&self, call: &Term, predicate: &Predicate) -> bool {
        predicate.calls_before_end
            && self.calls.find(Some(call), &[], |(_, query), _| *query).is_some()
    }

    /// Makes `goal` an ancestor, and schedules its overlaps.
    fn overlap(&mut self, goal: Goal, selected: usize, parent: Ancestor) {
        self.bytes += CELL_BYTES * cells(&goal);
        let Call { term, callee, .. } = goal.atoms[selected].call.clone();
        // A goal whose children are all answers is cheaper to repeat than to remember.
        let is_lookup = goal.atoms.len() == 1
            && matches!(callee, Callee::Defined(n) if self.program.predicates[n].has_only_facts);
        let ancestor = if is_lookup { parent } else { self.ancestors.add(&goal, parent) };
        let open = Rc::new(Open { goal, selected, ancestor });
        let numbers: Vec<usize> = match callee {
            Callee::Defined(n) => self.program.predicates[n].heads.candidates(&term).collect(),
            Callee::Answer(query) => {
                let answers = &mut self.queries[query];
                answers.consumers.push(open.clone());
                answers.wanted.push(term.clone());
                answers.found.candidates(&term).collect()
            }
            _ => Vec::new(),
        };
        self.schedule(Task::Overlap(open, numbers.into_iter()));
    }

    /// Tries the tables if it is time, with a budget like the work so far.
    fn try_tables(&mut self, bytes: usize) -> Result<(), Halt> {
        let work = self.budget.steps() + (8 * bytes / BYTES_PER_STEP) as u64;
        if work < self.tables_at {
            return Ok(());
        }
        let (steps, room) = self.budget.left(bytes);
        let room = room.min((work as usize).saturating_mul(BYTES_PER_STEP));
        let (attempt, taken) = tables::attempt(self.program, steps.min(2 * work), room);
        match attempt {
            Attempt::Complete(count, values) => self.tabled = Some((count, values.into_iter())),
            Attempt::OverBudget => self.tables_at = 4 * work,
            Attempt::Impossible => self.tables_at = u64::MAX,
        }
        // An attempt that fails leaves completion all the steps that it would have had.
        self.budget.spend(if self.tabled.is_some() { taken } else { 0 })
    }

    /// The tables' next answer that is not an instance of an earlier one.
    fn next_tabled(&mut self) -> Option<Vec<Term>> {
        let (head, (left, values)) = (&self.program.query.head, self.tabled.as_mut()?);
        loop {
            *left = left.checked_sub(1)?;
            let answer =
                Term::compound(head.name()?.clone(), values.by_ref().take(head.args().len()));
            if !self.queries[MAIN].subsumes(&answer) {
                if !answer.is_ground() {
                    self.queries[MAIN].add(&answer);
                }
                return Some(answer.args().to_vec());
            }
        }
    }

    /// Whether an answer leaves every variable of the question unbound.
    fn is_settled(&self) -> bool {
        self.queries[MAIN].subsumes(&self.program.query.head)
    }
}

/// Whether `atom`, renamed apart, unifies with one of `heads`.
fn meets(heads: &Heads, atom: &Term) -> bool {
    let limit = var_limit(atom);
    heads.candidates(atom).any(|n| unify(atom, &shift(&heads.atoms[n], limit)).is_some())
}

impl Engine for Completion<'_> {
    fn next_answer(&mut self) -> Result<Option<Vec<Term>>, Halt> {
        if self.is_settled() {
            return Ok(None);
        }
        while self.tabled.is_none()
            && let Some(task) = self.stack.pop().or_else(|| self.queue.pop_front())
        {
            let Some((goal, unifier, ancestor)) = self.advance(task) else { continue };
            self.budget.spend(1)?;
            let bytes = self.bytes + self.ancestors.bytes() + self.calls.bytes();
            self.budget.hold(bytes)?;
            self.try_tables(bytes)?;
            if let Some(answer) = self.visit(goal, unifier, ancestor)? {
                return Ok(Some(answer.args().to_vec()));
            }
        }
        Ok(self.next_tabled())
    }

    fn has_all_answers(&self) -> bool {
        self.tabled.is_some()
    }

    fn omissions(&self) -> Vec<Diagnostic> {
        const SHOWN: usize = 5;
        if self.is_settled() || self.tabled.is_some() {
            return Vec::new();
        }
        let can_fire = |goal: &&Goal| goal.own().all(|c| meets(&self.queries[MAIN].found, &c.term));
        let note = |goal: &Goal| {
            let mut rule = goal.text(&Substitution::new(), &Operators::new());
            if let Some((cut, _)) = rule.char_indices().nth(200) {
                rule.replace_range(cut.., "...");
            }
            Diagnostic::note("more-answers", format!("these answers stand for more, by `{rule}`"))
                .help(
                    "to list them all, give the predicate if-rules: `:- rewrite(Name/Arity, if).`",
                )
        };
        let notes = self.endless.iter().filter(can_fire).take(SHOWN).map(note);
        notes.chain(self.stuck.clone()).collect()
    }

    fn trace(&self) -> Option<&Trace> {
        self.trace.as_ref()
    }

    fn budget(&self) -> &Budget {
        &self.budget
    }
}
