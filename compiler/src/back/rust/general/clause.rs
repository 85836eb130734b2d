//! One clause of the general tier: its head, its neck and the continuations of its body.

use super::Predicate;
use super::index::Target;
use crate::back::rust::Context;
use crate::back::rust::code::{Code, array, signature};
use crate::back::rust::names::Locals;
use crate::ir::logic::distinct_vars;
use crate::passes::native::flatten::FlatRule;
use crate::passes::native::unit::Goal;
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashSet;

/// Whether the clause's choice point has been dealt with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Neck {
    /// There is no choice point yet, and failure leads straight to the next clause.
    Open,
    /// There is no choice point since the call, and none is to come.
    Clear,
    /// There may be choice points since the call.
    Past,
}

/// What is known at one point of a step.
#[derive(Clone)]
pub struct Point {
    /// The variables that have a local.
    pub seen: FxHashSet<Var>,
    /// The locals that are known to hold neither a variable nor a reference.
    pub resolved: FxHashSet<Var>,
    pub neck: Neck,
    /// Whether calls try the function tier in line. The steps that only run after a function has
    /// given up do not, which keeps the code linear in the size of the body.
    pub attempts: bool,
}

impl Point {
    /// The statement that fails.
    pub fn fail(&self) -> &'static str {
        if self.neck == Neck::Open { "break 'head" } else { "return m.fail()" }
    }
}

/// The rest of a body after a call.
struct Continuation<'a> {
    name: String,
    goals: &'a [Goal],
    saved: Vec<Var>,
    attempts: bool,
}

pub struct ClausePrinter<'a, 'u> {
    pub context: &'a mut Context<'u>,
    pub(super) predicate: &'a Predicate<'a>,
    pub flat: &'a FlatRule,
    pub locals: Locals<'a>,
    name: String,
    continuations: Vec<Continuation<'a>>,
}

/// The steps of a clause.
pub(super) fn print(context: &mut Context, predicate: &Predicate, number: usize) -> Code {
    let (flat, name) =
        (&predicate.flat.rules[number], predicate.target_name(Target::Clause(number)));
    let locals = Locals::new(&flat.rule.variables.names);
    let mut printer = ClausePrinter {
        context,
        predicate,
        flat,
        locals,
        name: name.clone(),
        continuations: Vec::new(),
    };
    let mut code = Code::default();
    code.comment("//", &flat.rule.text);
    predicate.step(&name, printer.start(number), &mut code);
    let mut printed = 0;
    while let Some(Continuation { name, goals, saved, attempts }) =
        printer.continuations.get(printed)
    {
        let (name, goals, mut body) = (name.clone(), *goals, Code::default());
        body.when("m.tick()", format!("return m.pause({name})"));
        body.line(format!("let {} = m.pop_frame();", array(printer.locals.all(saved))));
        let point = Point {
            seen: saved.iter().copied().collect(),
            resolved: FxHashSet::default(),
            neck: Neck::Past,
            attempts: *attempts,
        };
        printer.goals(goals, point, &mut body);
        code.gap();
        code.block(signature(&name, &[], "Flow"), body);
        printed += 1;
    }
    code
}

impl<'a> ClausePrinter<'a, '_> {
    fn start(&mut self, number: usize) -> Code {
        let (predicate, rule) = (self.predicate, &self.flat.rule);
        let decision = predicate.index.after(Some(number));
        let neck = if decision.is_empty() { Neck::Clear } else { Neck::Open };
        let mut point = Point {
            seen: FxHashSet::default(),
            resolved: FxHashSet::default(),
            neck,
            attempts: true,
        };
        let (mut code, mut body) = (Code::default(), Code::default());
        if rule.body.iter().flat_map(Goal::vars).any(|var| var == self.flat.barrier) {
            code.line(format!("let {} = m.barrier();", self.locals.of(self.flat.barrier)));
            point.seen.insert(self.flat.barrier);
        }
        // The arguments that may tell clauses apart go first, so that a mismatch costs little.
        let mut positions: Vec<usize> = (0..rule.head.len()).collect();
        positions.sort_by_key(|at| !predicate.index.columns.contains(at));
        for at in positions {
            self.unify(&predicate.parameters[at], &rule.head[at], &mut point, &mut body);
        }
        self.goals(&rule.body, point, &mut body);
        if neck == Neck::Clear {
            code.append(body);
            return code;
        }
        let next = Predicate::decide(
            &decision,
            |target| format!("Some({})", predicate.retry_name(target)),
            "None",
        );
        code.line(format!("let next: Option<Code> = {next};"));
        code.line("let neck = m.neck_for(next);");
        code.block("'head:", body);
        code.line("m.undo(neck);");
        predicate.dispatch(&decision, &mut code);
        code
    }

    /// Pushes the clause's choice point, if that is still to be done.
    pub fn close_neck(&self, point: &mut Point, code: &mut Code) {
        if point.neck == Neck::Open {
            code.line(format!("m.leave_neck(neck, next, {});", array(&self.predicate.parameters)));
            point.neck = Neck::Past;
        }
    }

    /// Makes `goals` the continuation.
    pub fn push_frame(
        &mut self,
        goals: &'a [Goal],
        attempts: bool,
        point: &Point,
        code: &mut Code,
    ) {
        if goals.is_empty() {
            return;
        }
        let saved: Vec<Var> =
            distinct_vars(goals.iter().flat_map(Goal::vars).filter(|var| point.seen.contains(var)));
        let locals = array(self.locals.all(&saved));
        let known = self
            .continuations
            .iter()
            .position(|own| std::ptr::eq(own.goals, goals) && own.saved == saved);
        let index = known.unwrap_or_else(|| {
            let name = format!("{}_then{}", self.name, self.continuations.len() + 1);
            self.continuations.push(Continuation { name, goals, saved, attempts });
            self.continuations.len() - 1
        });
        code.line(format!("m.push_frame({}, {locals});", self.continuations[index].name));
    }

    /// Whether a variable occurs just once in the clause.
    pub fn is_void(&self, var: Var) -> bool {
        let rule = &self.flat.rule;
        let all =
            rule.head.iter().flat_map(Term::vars).chain(rule.body.iter().flat_map(Goal::vars));
        all.filter(|other| *other == var).nth(1).is_none()
    }
}
