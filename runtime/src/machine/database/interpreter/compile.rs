//! From a clause on the heap to patterns and instructions.

use super::pattern::{MAX_DEPTH, Pattern};
use super::{Check, Clause, Instruction, Slot};
use crate::heap::atoms::known;
use crate::heap::{Tag, Word};
use crate::machine::Builtin;
use crate::machine::arith::{Binary, Comparison, Step, Unary};
use crate::machine::control::Construct;
use crate::machine::database::{Fingerprint, Scope};
use crate::machine::{Machine, Raised, Stored};
use crate::syntax::deep;
use rustc_hash::FxHashMap;

struct Variable {
    occurrences: u32,
    slot: Option<Slot>,
}

struct Compiler<'a> {
    machine: &'a mut Machine,
    scope: Scope,
    variables: FxHashMap<Word, Variable>,
    slots: Slot,
    in_head: bool,
    cells: usize,
    code: Vec<Instruction>,
    /// The slot for the clause's own cuts, once one needs it.
    barrier: Option<Slot>,
}

/// Compiles a resolved, callable head and a body that [`Machine::body`] has converted. `clause/2`
/// gets the body as it is `shown`, without the module that it runs in.
pub fn compile(
    machine: &mut Machine,
    scope: Scope,
    head: Word,
    [shown, body]: [Word; 2],
) -> Result<Clause, Raised> {
    let whole = if shown == known!("true") {
        head
    } else {
        machine.structure(known!(":-" / 2), [head, shown])
    };
    let variables = count_variables(machine, whole)?;
    let source = (whole != head).then(|| Box::new(Stored::without_attributes(machine, whole)));
    let (fingerprint, arity) = (Fingerprint::of_head(head), head.arguments().1 as u16);
    let (code, barrier) = (Vec::new(), None);
    let mut compiler =
        Compiler { machine, scope, variables, slots: 0, in_head: true, cells: 0, code, barrier };
    let head = compiler.patterns(head.args());
    let head_slots = compiler.slots;
    compiler.in_head = false;
    let (guard, commits, rest) = compiler.guard(body);
    let checks = guard.len() as u32;
    compiler.code.extend(guard.into_iter().map(Instruction::Require));
    compiler.code.extend(commits.then_some(Instruction::NeckCut));
    match rest {
        Some(rest) => compiler.goal(rest, None, true),
        None if compiler.code.is_empty() => {}
        None => compiler.code.push(Instruction::Proceed),
    }
    Ok(Clause {
        fingerprint,
        rank: 0,
        born: 0,
        died: u64::MAX.into(),
        head,
        guard: checks,
        commits,
        goes_on: rest.is_some(),
        body: compiler.code.into(),
        body_slots: head_slots..compiler.slots,
        barrier: compiler.barrier.and_then(|slot| (slot + 1).try_into().ok()),
        cells: (compiler.cells + compiler.slots as usize).try_into().unwrap_or(u32::MAX),
        arity,
        source,
    })
}

/// The variables of a clause, which must not be cyclic.
fn count_variables(
    machine: &mut Machine,
    clause: Word,
) -> Result<FxHashMap<Word, Variable>, Raised> {
    let mut variables: FxHashMap<Word, Variable> = FxHashMap::default();
    if clause.quick_search(Word::is_var) == Some(false) {
        return Ok(variables);
    }
    let mut subterms = machine.subterms(clause);
    for term in subterms.by_ref().filter(|term| term.is_var()) {
        variables.entry(term).or_insert(Variable { occurrences: 0, slot: None }).occurrences += 1;
    }
    if subterms.leaves_repeats_out() {
        if machine.is_cyclic(clause) {
            return Err(machine.representation_error("acyclic_term"));
        }
        // The walk left occurrences out, so no variable may be taken for a singleton.
        variables.values_mut().for_each(|variable| variable.occurrences += 1);
    }
    Ok(variables)
}

/// The first goal of a body, and the rest.
fn first_goal(body: Word) -> (Word, Option<Word>) {
    match Construct::of(body) {
        Construct::And(first, rest) => (first, Some(rest)),
        _ => (body, None),
    }
}

impl Compiler<'_> {
    fn new_slot(&mut self) -> Slot {
        self.slots += 1;
        self.slots - 1
    }

    fn variable(&mut self, word: Word) -> Pattern {
        let next = self.slots;
        let variable =
            self.variables.entry(word).or_insert(Variable { occurrences: 2, slot: None });
        match variable.slot {
            Some(slot) => Pattern::Again(slot),
            None if variable.occurrences == 1 => Pattern::Void,
            None => {
                variable.slot = Some(next);
                self.slots += 1;
                if self.in_head { Pattern::First(next) } else { Pattern::Again(next) }
            }
        }
    }

    fn patterns(&mut self, terms: impl IntoIterator<Item = Word>) -> Box<[Pattern]> {
        let terms = terms.into_iter();
        let mut out = Vec::with_capacity(terms.size_hint().0);
        for term in terms {
            self.pattern(term, 0, &mut out);
        }
        self.cells += 2 * out.len();
        out.into()
    }

    fn pattern(&mut self, mut term: Word, depth: usize, out: &mut Vec<Pattern>) {
        // A term that shares its parts could unfold to any size; stored, it keeps the sharing.
        while term.is_compound() && depth < MAX_DEPTH && out.len() < self.machine.cells_in_use() {
            out.push(if term.is_cons() { Pattern::List } else { Pattern::Struct(term.functor()) });
            let mut args = term.args();
            term = args.next_back().unwrap_or(Word::NIL);
            args.for_each(|arg| self.pattern(arg, depth + 1, out));
        }
        if term.is_var() {
            out.push(self.variable(term));
        } else if term.is_pointer() {
            let variables = self.machine.variables(term);
            let holder = self.machine.apply(known!("t"), &[&[term], &variables[..]].concat());
            let stored = Stored::without_attributes(self.machine, holder);
            self.cells += stored.size();
            out.push(Pattern::Stored(Box::new(stored)));
            out.extend(variables.into_iter().map(|variable| self.variable(variable)));
        } else {
            out.push(Pattern::Constant(term));
        }
    }

    /// Appends the postfix form of an expression, if it needs no term built.
    fn formula(&mut self, term: Word, depth: usize, out: &mut Vec<Step>) -> Option<()> {
        let step = match term.tag() {
            Tag::Int => Step::Int(term.int_value()),
            Tag::Ref => match self.variable(term) {
                Pattern::Again(slot) => Step::Arg(slot),
                _ => return None,
            },
            Tag::Struct if depth < MAX_DEPTH && out.len() < 1 << 12 => {
                let name = self.machine.atoms.text(term.functor().name());
                let step = match term.functor().arity() {
                    1 => Step::Unary(Unary::from_name(name)?),
                    2 => Step::Binary(Binary::from_name(name)?),
                    _ => return None,
                };
                term.args().try_for_each(|arg| self.formula(arg, depth + 1, out))?;
                step
            }
            _ => Step::Float(term.as_float()?),
        };
        out.push(step);
        Some(())
    }

    fn formulas(&mut self, terms: impl IntoIterator<Item = Word>) -> Option<Box<[Step]>> {
        let mut out = Vec::new();
        terms.into_iter().try_for_each(|term| self.formula(term, 0, &mut out))?;
        Some(out.into())
    }

    /// The deterministic built-in that a goal is sure to call.
    fn builtin(&self, goal: Word) -> Option<&'static Builtin> {
        let functor = goal.goal_functor();
        let builtin = (self.machine.database.predefined.builtin)(
            self.machine.atoms.text(functor.name()),
            functor.arity(),
        )?;
        let is_fixed = self.scope == Scope::Library || self.machine.is_system(functor);
        (builtin.is_deterministic() && is_fixed).then_some(builtin)
    }

    /// Whether a goal is a test: a built-in that binds nothing and has no effect.
    fn is_test(&self, goal: Word) -> bool {
        matches!(Construct::of(goal), Construct::Goal(goal) if self.builtin(goal).is_some_and(Builtin::is_test))
    }

    fn check(&mut self, goal: Word) -> Option<Check> {
        let Construct::Goal(goal) = Construct::of(goal) else { return None };
        let builtin = self.builtin(goal)?;
        if let Some([left, right]) = goal.match_functor(known!("=" / 2)) {
            let sides = if right.is_var() { [right, left] } else { [left, right] };
            return Some(Check::Unify(self.patterns(sides)));
        }
        if let Some([result, expression]) = goal.match_functor(known!("is" / 2))
            && let Some(formula) = self.formulas([expression])
        {
            return Some(Check::Is(self.patterns([result]), formula));
        }
        if let Some(comparison) = Comparison::from_name(builtin.name)
            && let Some(formula) = self.formulas(goal.args())
        {
            return Some(Check::Compare(comparison, formula));
        }
        let patterns = self.patterns(goal.args());
        let tags: &[Tag] = match builtin.name {
            "var" => &[Tag::Ref],
            "nonvar" => &[Tag::Int, Tag::Atom, Tag::List, Tag::Struct, Tag::Boxed],
            "atom" => &[Tag::Atom],
            "atomic" => &[Tag::Int, Tag::Atom, Tag::Boxed],
            "compound" => &[Tag::List, Tag::Struct],
            _ => &[],
        };
        Some(match (tags, &patterns[..]) {
            ([_, ..], &[Pattern::Again(slot)]) => {
                Check::Tags(tags.iter().map(|&tag| 1 << tag as u8).sum(), slot)
            }
            _ => Check::Builtin(builtin, patterns),
        })
    }

    /// The leading tests of a body, whether a cut follows them, and what is left.
    fn guard(&mut self, body: Word) -> (Vec<Check>, bool, Option<Word>) {
        let mut guard = Vec::new();
        let mut rest = Some(body).filter(|&body| body != known!("true"));
        while let Some((goal, after)) = rest.map(first_goal) {
            if goal == known!("!") {
                return (guard, true, after);
            }
            let is_pure = self.is_test(goal)
                || matches!(goal.key(), key if key == known!("=" / 2) || key == known!("is" / 2));
            match is_pure.then(|| self.check(goal)).flatten() {
                Some(check) => guard.push(check),
                None => break,
            }
            rest = after;
        }
        (guard, false, rest)
    }

    /// Emits an instruction whose distance `land` will fill in.
    fn emit(&mut self, instruction: Instruction) -> usize {
        self.code.push(instruction);
        self.code.len() - 1
    }

    /// Makes the instruction at `from` lead to the next one to be emitted.
    fn land(&mut self, from: usize) {
        let here = self.code.len() - from;
        if let Instruction::Branch(_, distance)
        | Instruction::Try(distance)
        | Instruction::Jump(distance) = &mut self.code[from]
        {
            *distance = here;
        }
    }

    /// Emits a body. `barrier` is where its cuts cut to, if not to the clause's own.
    fn goal(&mut self, mut body: Word, barrier: Option<Slot>, last: bool) {
        while let Construct::And(first, rest) = Construct::of(body) {
            deep(|| self.goal(first, barrier, false));
            body = rest;
        }
        let (truth, failure) = (known!("true"), known!("fail"));
        let instruction = match Construct::of(body) {
            Construct::Or(left, right) => {
                let start = self.emit(Instruction::Try(0));
                return self.branches(vec![start], left, right, barrier, last);
            }
            Construct::If { condition, then, otherwise, soft } => {
                let exits = self.condition(condition, soft);
                return self.branches(exits, then, otherwise.unwrap_or(failure), barrier, last);
            }
            Construct::Not(goal) => {
                let exits = self.condition(goal, false);
                return self.branches(exits, failure, truth, barrier, last);
            }
            Construct::Goal(goal) if goal == truth => None,
            Construct::Goal(goal) if goal == failure => Some(Instruction::Fail),
            Construct::Goal(goal) => Some(match self.check(goal) {
                Some(check) => Instruction::Require(check),
                None => {
                    let procedure = self.machine.database.id(self.scope, goal.goal_functor());
                    let args = self.patterns(goal.args());
                    if let [Pattern::Again(position), Pattern::Again(term), Pattern::Again(part)] =
                        args[..]
                        && goal.key() == known!("arg" / 3)
                        && !last
                    {
                        self.code.push(Instruction::Argument([position, term], part));
                    }
                    Instruction::Call { procedure, args, last }
                }
            }),
            Construct::Cut | Construct::And(..) => {
                let slot = barrier.or(self.barrier).unwrap_or_else(|| self.new_slot());
                self.barrier = self.barrier.or(Some(slot).filter(|_| barrier.is_none()));
                Some(Instruction::Cut(slot))
            }
        };
        let ends = matches!(instruction, Some(Instruction::Call { .. }));
        self.code.extend(instruction);
        self.code.extend((last && !ends).then_some(Instruction::Proceed));
    }

    /// Emits a condition, and returns the instructions that lead to the else branch.
    fn condition(&mut self, condition: Word, soft: bool) -> Vec<usize> {
        let goals: Vec<Word> =
            std::iter::successors(Some(first_goal(condition)), |(_, rest)| rest.map(first_goal))
                .map(|(goal, _)| goal)
                .collect();
        if goals.iter().all(|&goal| self.is_test(goal)) {
            let checks: Vec<Check> =
                goals.into_iter().filter_map(|goal| self.check(goal)).collect();
            return checks
                .into_iter()
                .map(|check| self.emit(Instruction::Branch(check, 0)))
                .collect();
        }
        let (start, own) = (self.emit(Instruction::Try(0)), self.new_slot());
        self.emit(Instruction::Mark(own));
        deep(|| self.goal(condition, Some(own), false));
        self.emit(if soft { Instruction::SoftCut(own) } else { Instruction::Commit(own) });
        vec![start]
    }

    fn branches(
        &mut self,
        exits: Vec<usize>,
        first: Word,
        second: Word,
        barrier: Option<Slot>,
        last: bool,
    ) {
        deep(|| self.goal(first, barrier, last));
        let skip = (!last).then(|| self.emit(Instruction::Jump(0)));
        exits.into_iter().for_each(|exit| self.land(exit));
        deep(|| self.goal(second, barrier, last));
        skip.into_iter().for_each(|skip| self.land(skip));
    }
}
