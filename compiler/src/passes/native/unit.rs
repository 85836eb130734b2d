//! A linked program: what both tiers are compiled from.

use crate::analysis::CallGraph;
use crate::ir::horn::{PredicateKey, Variables};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// A procedure's place in its unit.
pub type ProcedureId = usize;

/// The predicates that get compiled code.
#[derive(Default)]
pub struct Unit {
    pub procedures: Vec<Procedure>,
    /// The procedures of the program's own predicates. The others are interpreted.
    pub exported: FxHashMap<PredicateKey, ProcedureId>,
    pub graph: CallGraph,
    /// For each procedure, whether it is recursive or leads to one that is.
    pub may_recurse: Vec<bool>,
    /// Whether the program may change a term in place, so that no compound may be shared.
    pub mutates: bool,
    /// Whether the program may meet attributed variables, whose hooks must run between goals.
    pub wakes: bool,
    /// The library's `member/2`, if there is a table of facts for it to run through.
    pub member: Option<ProcedureId>,
    /// `between/3` as a loop in Prolog, if the program calls that.
    pub counter: Option<ProcedureId>,
}

/// A predicate, or a copy of one for a known closure.
pub struct Procedure {
    pub key: PredicateKey,
    /// Whether it is the library's predicate of that name.
    pub predefined: bool,
    pub rules: Vec<Rule>,
}

/// A clause.
#[derive(Clone)]
pub struct Rule {
    pub head: Vec<Term>,
    pub body: Vec<Goal>,
    pub variables: Variables,
    /// The clause in Prolog, with its comments.
    pub text: String,
}

/// A goal whose callee is known.
#[derive(Clone, Debug)]
pub enum Goal {
    Call(ProcedureId, Vec<Term>),
    /// A deterministic built-in, or `arg/3`.
    Builtin(Term),
    /// A call that the machine looks up by name: among the predefined predicates alone, or in
    /// the user's scope.
    Late {
        call: Term,
        predefined: bool,
    },
    /// A cut of the clause. Inside a condition there is none.
    Cut,
    Choice(Choice),
    /// After flattening: a cut back to the choice point that a variable holds.
    CutTo(Var),
    /// After flattening: the removal of that choice point's alternative.
    SoftCut(Var),
}

/// A disjunction, an if-then-else, or a chain of both. Without branches it is `fail`.
#[derive(Clone, Debug, Default)]
pub struct Choice {
    pub branches: Vec<Branch>,
    /// Whether it is `*->` and its else branch.
    pub soft: bool,
    /// Its variables that are also used around it.
    pub shared: Vec<Var>,
}

/// One way through a choice.
#[derive(Clone, Debug)]
pub struct Branch {
    /// If this succeeds, its other answers and the later branches are cut away.
    pub condition: Option<Vec<Goal>>,
    pub body: Vec<Goal>,
}

impl Branch {
    /// The goals of the condition, then those of the body.
    pub fn goals(&self) -> impl DoubleEndedIterator<Item = &Goal> {
        self.condition.iter().flatten().chain(&self.body)
    }
}

impl Goal {
    /// `a = b`.
    pub fn unify(a: Term, b: Term) -> Goal {
        Goal::Builtin(Term::compound("=", [a, b]))
    }

    /// The arguments of a call of any kind.
    pub fn args(&self) -> &[Term] {
        match self {
            Goal::Call(_, args) => args,
            Goal::Builtin(call) | Goal::Late { call, .. } => call.args(),
            _ => &[],
        }
    }

    /// This goal and all goals inside it.
    pub fn subgoals(&self) -> impl Iterator<Item = &Goal> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let goal = pending.pop()?;
            if let Goal::Choice(choice) = goal {
                pending.extend(choice.branches.iter().flat_map(Branch::goals).rev());
            }
            Some(goal)
        })
    }

    /// Every occurrence of a variable.
    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.subgoals().flat_map(|goal| {
            let barrier = match goal {
                Goal::CutTo(var) | Goal::SoftCut(var) => Some(*var),
                _ => None,
            };
            goal.args().iter().flat_map(Term::vars).chain(barrier)
        })
    }

    /// The goal with each variable replaced. One that holds a choice point must stay a variable.
    pub fn map_vars(&self, replace: &mut impl FnMut(Var) -> Term) -> Goal {
        let mut renamed = |var: Var| replace(var).as_var().unwrap_or(var);
        match self {
            Goal::Cut => Goal::Cut,
            Goal::CutTo(var) => Goal::CutTo(renamed(*var)),
            Goal::SoftCut(var) => Goal::SoftCut(renamed(*var)),
            Goal::Call(callee, args) => {
                Goal::Call(*callee, args.iter().map(|arg| arg.map_vars(replace)).collect())
            }
            Goal::Builtin(call) => Goal::Builtin(call.map_vars(replace)),
            Goal::Late { call, predefined } => {
                Goal::Late { call: call.map_vars(replace), predefined: *predefined }
            }
            Goal::Choice(choice) => {
                let mut goals = |goals: &Vec<Goal>| -> Vec<Goal> {
                    goals.iter().map(|goal| goal.map_vars(replace)).collect()
                };
                let branches = choice.branches.iter().map(|branch| Branch {
                    condition: branch.condition.as_ref().map(&mut goals),
                    body: goals(&branch.body),
                });
                Goal::Choice(Choice {
                    branches: branches.collect(),
                    soft: choice.soft,
                    shared: Vec::new(),
                })
            }
        }
    }

    /// Whether it calls the predefined `between/3`.
    pub fn is_between(&self) -> bool {
        matches!(self, Goal::Late { call, predefined: true } if matches!(call.functor(), Some(("between", [_, _, _]))))
    }

    /// Whether it is a built-in that binds nothing and has no effect.
    pub fn is_test(&self) -> bool {
        self.builtin().is_some_and(|builtin| builtin.is_test())
    }

    /// Whether it is a test, or is made of tests by negation and if-then-else.
    pub fn is_guard(&self) -> bool {
        let Goal::Choice(choice) = self else { return self.is_test() };
        let mut firsts = choice.branches.iter().rev().skip(1);
        !choice.soft
            && firsts.all(|branch| branch.condition.is_some())
            && choice.branches.iter().flat_map(Branch::goals).all(Goal::is_guard)
    }

    /// Whether it is a built-in that has no effect and leaves no choice point.
    pub fn is_pure_builtin(&self) -> bool {
        self.builtin().is_some_and(|builtin| builtin.is_pure())
    }

    fn builtin(&self) -> Option<&'static hornpipe_runtime::native::Builtin> {
        let Goal::Builtin(call) = self else { return None };
        catalog::builtin(call.name()?, call.args().len())
    }
}

/// Fills in [`Choice::shared`] for the choices among `goals`, given the variables around them.
pub fn mark_shared(goals: &mut [&mut Goal], around: &FxHashSet<Var>) {
    let mut users: FxHashMap<Var, usize> = FxHashMap::default();
    for var in goals.iter().flat_map(|goal| distinct_vars(goal.vars())) {
        *users.entry(var).or_default() += 1;
    }
    for goal in goals {
        let own = distinct_vars(goal.vars());
        let Goal::Choice(choice) = goal else { continue };
        choice.shared =
            own.into_iter().filter(|var| users[var] > 1 || around.contains(var)).collect();
        let around = choice.shared.iter().copied().collect();
        for Branch { condition, body } in &mut choice.branches {
            mark_shared(
                &mut condition.iter_mut().flatten().chain(body).collect::<Vec<_>>(),
                &around,
            );
        }
    }
}

impl Unit {
    /// Whether a term is built once, and shared by all its uses.
    pub fn shares(&self, term: &Term) -> bool {
        term.is_ground() && (term.args().is_empty() || !self.mutates)
    }

    /// Whether two procedures call each other, directly or not.
    pub fn same_group(&self, a: ProcedureId, b: ProcedureId) -> bool {
        self.graph.component_of(a) == self.graph.component_of(b)
    }

    /// Every goal of every procedure.
    pub fn goals(&self) -> impl Iterator<Item = &Goal> {
        self.procedures.iter().flat_map(Procedure::goals)
    }
}

impl Procedure {
    /// Whether it is several facts without variables.
    pub fn is_table(&self) -> bool {
        let is_row = |rule: &Rule| rule.body.is_empty() && rule.head.iter().all(Term::is_ground);
        self.rules.len() > 1 && self.rules.iter().all(is_row)
    }

    /// Every goal of every rule.
    pub fn goals(&self) -> impl Iterator<Item = &Goal> {
        self.rules.iter().flat_map(|rule| &rule.body).flat_map(Goal::subgoals)
    }

    /// The procedures that it calls, with repeats.
    pub fn callees(&self) -> impl Iterator<Item = ProcedureId> + '_ {
        self.rules.iter().flat_map(Rule::callees)
    }
}

impl Rule {
    /// The procedures that it calls, with repeats.
    pub fn callees(&self) -> impl Iterator<Item = ProcedureId> + '_ {
        self.body.iter().flat_map(Goal::subgoals).filter_map(|goal| match goal {
            Goal::Call(callee, _) => Some(*callee),
            _ => None,
        })
    }
}
