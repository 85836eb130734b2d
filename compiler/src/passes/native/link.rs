//! Resolving calls, and choosing between compiled code and data.

use super::shortcuts::{shortcut, with_enumerations};
use super::unit::{Branch, Choice, Goal, Procedure, ProcedureId, Rule, Unit, mark_shared};
use crate::analysis::CallGraph;
use crate::ir::horn::{self, Clause, GoalKind, PredicateKey, Program, Variables};
use crate::ir::logic::distinct_vars;
use crate::ir::print::Printer;
use crate::passes::closures;
use crate::passes::library::{Definitions, Name};
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::Term;
use rustc_hash::{FxHashMap, FxHashSet};

/// A larger table of facts is indexed data: rustc would take long, and a hash index is faster.
const MAX_FACTS: usize = 128;
const MAX_RULES: usize = 1000;
/// The most term nodes and goals in a compiled clause.
const MAX_CLAUSE_SIZE: usize = 1500;
/// The most clauses that are compiled in all, which rustc takes about half a minute for.
const MAX_TOTAL_CLAUSES: usize = 2500;
/// How often a copy for a closure may itself be copied.
const MAX_SPECIALISATION_DEPTH: usize = 8;

/// Whether an argument is a variable of its own, which recursive calls pass on as it is.
fn is_static(clause: &Clause, at: usize, key: &PredicateKey) -> bool {
    let arg = &clause.head.args()[at];
    let is_own = arg
        .as_var()
        .is_some_and(|var| clause.head.vars().filter(|other| *other == var).count() == 1);
    let mut recursive =
        clause.body.calls().filter(|(call, _)| PredicateKey::of(call).as_ref() == Some(key));
    is_own && recursive.all(|(call, _)| call.args()[at] == *arg)
}

/// How much code a term takes. A ground compound is shared data, unless the program mutates.
fn code_size(term: &Term, mutates: bool) -> usize {
    let (mut size, mut pending) = (0, vec![term]);
    while let Some(term) = pending.pop().filter(|_| size <= MAX_CLAUSE_SIZE) {
        size += 1;
        pending.extend(term.args().iter().filter(|arg| mutates || !arg.is_ground()));
        size += term.args().len() / 4;
    }
    size
}

fn is_compiled(predicate: &horn::Predicate, mutates: bool) -> bool {
    let fits = |clause: &Clause| {
        let terms = clause.body.calls().map(|(call, _)| call).chain([&clause.head]);
        let size = terms.map(|term| code_size(term, mutates)).sum::<usize>()
            + 2 * clause.body.subgoals().count();
        size <= MAX_CLAUSE_SIZE && clause.head.args().len() <= 200
    };
    let is_table = predicate.clauses.iter().all(|clause| clause.body.is_true());
    let most = if is_table { MAX_FACTS } else { MAX_RULES };
    !predicate.dynamic
        && (1..=most).contains(&predicate.clauses.len())
        && predicate.clauses.iter().all(fits)
}

/// The predicates that get code, in source order, and how many more clauses may. If not all fit,
/// recursions and what they call go first, since that is where the time goes.
fn choose(program: &Program, mutates: bool) -> (Vec<(&PredicateKey, &horn::Predicate)>, usize) {
    let graph = CallGraph::new(program);
    let all = 0..program.predicates.len();
    let in_loop = graph.reachable(all.clone().filter(|&index| graph.is_recursive(index)));
    let mut chosen: Vec<usize> =
        all.filter(|&index| is_compiled(&program.predicates[index], mutates)).collect();
    chosen.sort_by_key(|&index| (!graph.is_recursive(index), !in_loop[index]));
    let mut budget = MAX_TOTAL_CLAUSES;
    chosen.retain(|&index| {
        let left = budget.checked_sub(program.predicates[index].clauses.len());
        left.map(|left| budget = left).is_some()
    });
    chosen.sort_unstable();
    (chosen.into_iter().filter_map(|index| program.predicates.get_index(index)).collect(), budget)
}

/// Whether `module:goal` calls a predefined predicate, whatever the program defines.
fn is_library_call(module: &str, goal: &Term) -> bool {
    let provider = goal.functor().and_then(|(name, args)| catalog::provider(name, args.len()));
    catalog::is_library_module(module) && provider == Some(catalog::Provider::Library)
}

/// Makes a guard of a disjunction of tests that ends `goals`, whose other answers will be cut away.
fn keep_first_answer(goals: &mut [Goal]) {
    let Some(Goal::Choice(Choice { branches, soft: false, .. })) = goals.last_mut() else { return };
    if branches.iter().flat_map(Branch::goals).all(Goal::is_guard) {
        for branch in branches.iter_mut().rev().skip(1) {
            branch.condition.get_or_insert_with(|| std::mem::take(&mut branch.body));
        }
    }
}

/// Links a program.
pub fn link(program: &Program) -> Unit {
    link_with(program, false)
}

/// Links a program. With `expects_attributes`, its callers may pass it attributed variables.
pub fn link_with(program: &Program, expects_attributes: bool) -> Unit {
    const LOADERS: [&str; 4] = ["consult", "ensure_loaded", "load_files", "use_module"];
    let wakes =
        expects_attributes || program.attribute_use(None).is_some() || program.mentions(&LOADERS);
    let tabled = program.tables().map(|table| table.key).collect();
    let mutates = program.mentions(catalog::MUTATORS);
    // Only the interpreter has the occurs check, and ISO's arithmetic.
    let sets_flag = |term: &Term| {
        matches!(term.functor(), Some(("set_prolog_flag", [Term::Atom(flag), value]))
        if matches!(flag.as_str(), "occurs_check" | "iso") && value.as_atom() != Some("false"))
    };
    let is_checked = program.calls().flat_map(|(call, _)| call.subterms()).any(sets_flag);
    let (compiled, budget) = if is_checked { Default::default() } else { choose(program, mutates) };
    let clauses = compiled
        .iter()
        .map(|(key, predicate)| ((*key).clone(), predicate.clauses.as_slice().into()));
    let definitions = Definitions::new(program, clauses.collect());
    let unit = Unit { mutates, wakes, ..Unit::default() };
    let (ids, queue) = Default::default();
    let mut linker = Linker { definitions, tabled, unit, ids, queue, depth: 0, budget };
    for (key, _) in compiled {
        if let Some((source, clauses)) = linker.definitions.find(key.clone(), false) {
            let id = linker.procedure(source, None, &clauses);
            linker.unit.exported.insert(key.clone(), id);
        }
    }
    linker.link_queued();
    if linker.unit.procedures.iter().any(Procedure::is_table) {
        linker.unit.member = linker.library_procedure("member", 2);
    }
    if linker.unit.goals().any(Goal::is_between) {
        linker.unit.counter = linker.library_procedure("$between", 3);
    }
    let mut unit = linker.unit;
    unit.graph = CallGraph::from_edges(
        unit.procedures.iter().map(|procedure| procedure.callees().collect()).collect(),
    );
    unit.may_recurse = unit.graph.reaching(|id| unit.graph.is_recursive(id));
    unit
}

struct Linker<'a> {
    definitions: Definitions<'a>,
    /// The predicates whose calls go by the machine's tables.
    tabled: FxHashSet<PredicateKey>,
    unit: Unit,
    /// By predicate, and the skeleton that the copy is for.
    ids: FxHashMap<(Name, Option<Term>), ProcedureId>,
    /// The procedures whose rules are still to be linked, and how deeply each is specialised.
    queue: std::collections::VecDeque<(ProcedureId, Vec<Clause>, usize)>,
    depth: usize,
    /// How many more clauses the copies may add.
    budget: usize,
}

impl Linker<'_> {
    /// Gives the procedures in the queue their rules.
    fn link_queued(&mut self) {
        let printer = Printer::new();
        while let Some((id, clauses, depth)) = self.queue.pop_front() {
            self.depth = depth;
            let predefined = self.unit.procedures[id].predefined;
            self.unit.procedures[id].rules =
                clauses.iter().map(|clause| self.rule(clause, predefined, &printer)).collect();
        }
    }

    fn library_procedure(&mut self, name: &str, arity: usize) -> Option<ProcedureId> {
        let (source, clauses) = self.definitions.find(PredicateKey::new(name, arity), true)?;
        let id = self.procedure(source, None, &clauses);
        self.link_queued();
        Some(id)
    }

    fn procedure(
        &mut self,
        source: Name,
        skeleton: Option<Term>,
        clauses: &[Clause],
    ) -> ProcedureId {
        let key = (source, skeleton);
        if let Some(&id) = self.ids.get(&key) {
            return id;
        }
        let (source, skeleton) = &key;
        let copy = |clause: &Clause| match skeleton {
            Some(skeleton) => {
                closures::instance(clause, skeleton).expect("its closures are static")
            }
            None => clause.clone(),
        };
        let copies: Vec<Clause> = clauses.iter().map(copy).collect();
        let depth = if skeleton.is_none() { 0 } else { self.depth + 1 };
        self.budget = self.budget.saturating_sub(depth.min(1) * copies.len());
        let id = self.add(source.key.name.clone(), source.predefined, copies, depth);
        self.ids.insert(key, id);
        id
    }

    fn add(
        &mut self,
        name: hornpipe_runtime::Atom,
        predefined: bool,
        clauses: Vec<Clause>,
        depth: usize,
    ) -> ProcedureId {
        let key =
            PredicateKey::new(name, clauses.first().map_or(0, |clause| clause.head.args().len()));
        self.unit.procedures.push(Procedure { key, predefined, rules: Vec::new() });
        self.queue.push_back((self.unit.procedures.len() - 1, clauses, depth));
        self.unit.procedures.len() - 1
    }

    fn rule(&mut self, clause: &Clause, predefined: bool, printer: &Printer) -> Rule {
        let enumerating = with_enumerations(clause)
            .filter(|_| self.definitions.is_predefined(&PredicateKey::new("arg", 3), predefined));
        let mut body =
            self.goals(enumerating.as_ref().unwrap_or(&clause.body), predefined, &clause.variables);
        mark_shared(&mut body.iter_mut().collect::<Vec<_>>(), &clause.head.vars().collect());
        let is_short = clause.to_term().subterms().nth(MAX_CLAUSE_SIZE).is_none();
        let text = if is_short { printer.clause(clause) } else { String::new() };
        Rule { head: clause.head.args().to_vec(), body, variables: clause.variables.clone(), text }
    }

    fn goals(&mut self, goal: &horn::Goal, predefined: bool, variables: &Variables) -> Vec<Goal> {
        let mut goals = Vec::new();
        for goal in goal.conjuncts() {
            match &goal.kind {
                GoalKind::Call(call) => goals.extend(self.call(call, predefined, variables)),
                GoalKind::Cut => {
                    keep_first_answer(&mut goals);
                    goals.push(Goal::Cut)
                }
                GoalKind::Not(inner)
                    if !self.unit.wakes
                        && let GoalKind::Call(call) = &inner.kind
                        && let Some(("=", sides @ [_, _])) = call.functor() =>
                {
                    goals.extend(self.call(&Term::compound("\\=", sides.to_vec()), true, variables))
                }
                GoalKind::And(_) => goals.extend(self.goals(goal, predefined, variables)),
                _ => goals.push(Goal::Choice(self.choice(goal, predefined, variables))),
            }
        }
        goals
    }

    /// A goal whose cuts are its own. One that has any becomes a procedure.
    fn opaque(&mut self, goal: &horn::Goal, predefined: bool, variables: &Variables) -> Vec<Goal> {
        if !goal.subgoals().any(|goal| matches!(goal.kind, GoalKind::Cut)) {
            return self.goals(goal, predefined, variables);
        }
        let args: Vec<Term> = distinct_vars(goal.vars()).into_iter().map(Term::Var).collect();
        let (head, body) = (Term::compound("call", args.clone()), goal.clone());
        let clause = Clause {
            head,
            body,
            variables: variables.clone(),
            span: goal.span,
            comments: Vec::new(),
        };
        vec![Goal::Call(self.add("call".into(), predefined, vec![clause], self.depth), args)]
    }

    fn choice(&mut self, goal: &horn::Goal, predefined: bool, variables: &Variables) -> Choice {
        let mut choice =
            Choice { soft: matches!(goal.kind, GoalKind::SoftIf(_)), ..Choice::default() };
        let (failure, truth) = (horn::Goal::failure(goal.span), horn::Goal::truth(goal.span));
        let mut rest = goal;
        while !rest.is_fail() {
            let is_first = choice.branches.is_empty();
            let (condition, body, otherwise) = match &rest.kind {
                _ if choice.soft && !is_first => break,
                GoalKind::If(parts) => (&parts[0], &parts[1], &parts[2]),
                GoalKind::SoftIf(parts) if is_first => (&parts[0], &parts[1], &parts[2]),
                GoalKind::Not(inner) => (&**inner, &failure, &truth),
                GoalKind::Or(branches) if let [firsts @ .., last] = &branches[..] => {
                    for branch in firsts {
                        choice.branches.push(Branch {
                            condition: None,
                            body: self.goals(branch, predefined, variables),
                        });
                    }
                    rest = last;
                    continue;
                }
                _ => break,
            };
            let mut condition = self.opaque(condition, predefined, variables);
            if !choice.soft {
                keep_first_answer(&mut condition);
            }
            let body = self.goals(body, predefined, variables);
            choice.branches.push(Branch { condition: Some(condition), body });
            rest = otherwise;
        }
        if choice.soft || !rest.is_fail() {
            choice
                .branches
                .push(Branch { condition: None, body: self.goals(rest, predefined, variables) });
        }
        choice
    }

    fn call(&mut self, call: &Term, in_library: bool, variables: &Variables) -> Vec<Goal> {
        let Some(key) = PredicateKey::of(call) else {
            return vec![Goal::Choice(Choice::default())];
        };
        if self.definitions.is_predefined(&key, in_library) {
            match (key.name.as_str(), call.args()) {
                (":", [Term::Atom(module), goal]) if is_library_call(module, goal) => {
                    return self.call(goal, true, variables);
                }
                ("true" | "otherwise", []) => return Vec::new(),
                ("fail" | "false", []) => return vec![Goal::Choice(Choice::default())],
                ("call", [closure, extra @ ..])
                    if let Some(goal) =
                        closures::known_goal(closure, extra, Default::default()) =>
                {
                    return self.opaque(&goal, false, variables);
                }
                ("catch", args @ [goal, _, _])
                    if closures::known_goal(goal, &[], Default::default()).is_some() =>
                {
                    return self.call(
                        &Term::compound("$catch", args.iter().cloned()),
                        true,
                        variables,
                    );
                }
                _ if let Some(goal) = shortcut(call) => return vec![goal],
                // What only reports an error is not worth any code.
                (name, _)
                    if name.ends_with("_error") && catalog::clauses(name, key.arity).is_some() =>
                {
                    return vec![Goal::Late { call: call.clone(), predefined: true }];
                }
                // Its work is done in Rust: by the function tier, or by the library's built-ins.
                ("length", [_, _]) | ("between", [_, _, _]) => {
                    return vec![Goal::Late { call: call.clone(), predefined: true }];
                }
                ("arg", [_, _, _]) => return vec![Goal::Builtin(call.clone())],
                (name, args)
                    if catalog::builtin(name, args.len())
                        .is_some_and(|builtin| builtin.is_deterministic()) =>
                {
                    return vec![Goal::Builtin(call.clone())];
                }
                _ => {}
            }
        }
        let is_tabled = !in_library && self.tabled.contains(&key);
        let Some((source, clauses)) = self.definitions.find(key, in_library).filter(|_| !is_tabled)
        else {
            return vec![Goal::Late { call: call.clone(), predefined: in_library }];
        };
        let is_known = |at: &usize| {
            let closure = &call.args()[*at];
            closure.name().is_some()
                && clauses.iter().all(|clause| is_static(clause, *at, &source.key))
                && code_size(closure, true) < MAX_CLAUSE_SIZE / 8
        };
        let positions = self.definitions.called(&source).into_iter().map(|(at, _)| at);
        let (known, mut holes) = (positions.filter(is_known).collect::<Vec<usize>>(), Vec::new());
        let key = (source, Some(closures::by_text(call, &known, &mut holes)));
        let has_room = self.depth < MAX_SPECIALISATION_DEPTH && self.budget > 0;
        vec![match !known.is_empty() && (has_room || self.ids.contains_key(&key)) {
            true => Goal::Call(self.procedure(key.0, key.1, &clauses), holes),
            false => Goal::Call(self.procedure(key.0, None, &clauses), call.args().to_vec()),
        }]
    }
}
