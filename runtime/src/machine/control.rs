//! Calling goals that are terms: `call/N`, the control constructs inside them, and `catch/3`.

use super::{Ball, Choice, Flow, MAX_PREDICATE_ARITY, Machine, Raised};
use crate::heap::atoms::known;
use crate::heap::{CELL_BYTES, Tag, Word};
use crate::syntax::deep;

const AND: Word = known!("," / 2);
const OR: Word = known!(";" / 2);
const IF: Word = known!("->" / 2);
const SOFT_IF: Word = known!("*->" / 2);
const NOT: Word = known!("\\+" / 1);
const QUALIFIED: Word = known!(":" / 2);

/// The outermost control construct of a body, with resolved parts.
pub enum Construct {
    And(Word, Word),
    Or(Word, Word),
    /// `->`, or with `soft` `*->`.
    If {
        condition: Word,
        then: Word,
        otherwise: Option<Word>,
        soft: bool,
    },
    Not(Word),
    Cut,
    /// Any other term.
    Goal(Word),
}

/// The innermost module that qualifies a term, and the resolved term without its modules.
pub fn split_module(term: Word) -> (Option<Word>, Word) {
    let (mut innermost, mut term) = (None, term.resolved());
    let (mut count, mut landmark) = (0_usize, term);
    while let Some([module, inner]) = term.match_functor(QUALIFIED)
        && module.is_atom()
        && inner != landmark
    {
        (innermost, term, count) = (Some(module), inner, count + 1);
        if count.is_power_of_two() {
            landmark = term;
        }
    }
    (innermost, term)
}

impl Construct {
    /// Takes apart a body that [`Machine::body`] has converted.
    #[inline]
    pub fn of(body: Word) -> Construct {
        let body = body.resolved();
        let conditional = |term: Word, otherwise: Option<Word>| {
            let soft = term.has_functor(SOFT_IF);
            let [condition, then] = term.match_functor(if soft { SOFT_IF } else { IF })?;
            Some(Construct::If { condition, then, otherwise, soft })
        };
        if let Some([first, rest]) = body.match_functor(AND) {
            Construct::And(first, rest)
        } else if let Some([left, right]) = body.match_functor(OR) {
            conditional(left, Some(right)).unwrap_or(Construct::Or(left, right))
        } else if let Some([goal]) = body.match_functor(NOT) {
            Construct::Not(goal)
        } else if body == known!("!") {
            Construct::Cut
        } else {
            conditional(body, None).unwrap_or(Construct::Goal(body))
        }
    }
}

/// Why a term is no body.
enum Flaw {
    NotCallable,
    Cyclic,
    TooLarge,
}

fn is_construct(term: Word) -> bool {
    term.is(Tag::Struct) && matches!(term.functor(), AND | OR | IF | SOFT_IF | NOT)
}

impl Machine {
    /// A term as a body (ISO 7.6.2): each variable goal is wrapped in `call/1`, and a goal that
    /// is not callable is an error before anything runs. A module moves from a construct to its goals.
    pub(crate) fn body(&mut self, term: Word) -> Result<Word, Raised> {
        match self.convert_body(None, term, 0, &mut (self.settings.memory_limit / CELL_BYTES)) {
            Ok(body) => Ok(body),
            Err(Flaw::NotCallable) => Err(self.type_error("callable", split_module(term).1)),
            Err(Flaw::Cyclic) => Err(self.representation_error("acyclic_term")),
            Err(Flaw::TooLarge) => Err(self.out_of_memory()),
        }
    }

    /// `budget` counts the constructs down, since a body that shares its parts can be of any size.
    fn convert_body(
        &mut self,
        outer: Option<Word>,
        whole: Word,
        depth: usize,
        budget: &mut usize,
    ) -> Result<Word, Flaw> {
        let (own, term) = split_module(whole);
        let module = own.or(outer);
        if term.is_var() {
            let goal = self.in_module(module, term);
            return Ok(self.structure(known!("call" / 1), [goal]));
        }
        if !is_construct(term) {
            return match module {
                _ if !term.is_callable() => Err(Flaw::NotCallable),
                Some(_) if !self.is_same_in_every_module(term.goal_functor()) => {
                    Ok(self.in_module(module, term))
                }
                _ => Ok(term),
            };
        }
        if self.is_iso
            && let Some([goal]) = term.match_functor(NOT)
            && depth < 100
        {
            // In ISO it is a predicate, so nothing is wrong with its goal until it runs.
            let goal =
                self.convert_body(module, goal, depth + 1, budget).or_else(|flaw| match flaw {
                    Flaw::NotCallable => Ok(self.structure(known!("call" / 1), [goal])),
                    other => Err(other),
                })?;
            return Ok(self.structure(NOT, [goal]));
        }
        if self.is_endless_at(depth, term) {
            return Err(Flaw::Cyclic);
        }
        let fits = depth != crate::platform::MAX_DEPTH && self.has_room_for(0);
        *budget = budget.checked_sub(3).filter(|_| fits).ok_or(Flaw::TooLarge)?;
        let mut parts = [Word::NIL; 2];
        let mut changed = false;
        for (part, arg) in parts.iter_mut().zip(term.args()) {
            *part = if is_construct(split_module(arg).1) {
                deep(|| self.convert_body(module, arg, depth + 1, budget))?
            } else {
                self.convert_body(module, arg, depth + 1, budget)?
            };
            changed |= *part != arg;
        }
        let functor = term.functor();
        Ok(if changed { self.apply(functor.name(), &parts[..functor.arity()]) } else { term })
    }

    /// `module:term`, or the term if there is no module.
    pub(crate) fn in_module(&mut self, module: Option<Word>, term: Word) -> Word {
        module.map_or(term, |module| self.structure(QUALIFIED, [module, term]))
    }

    /// Calls a goal, opaque to cuts.
    pub(crate) fn call_goal(&mut self, goal: Word) -> Flow {
        if split_module(goal).1.is_var() {
            return Err(self.instantiation_error());
        }
        let body = self.body(goal)?;
        solve(self, body, self.barrier())
    }

    /// Calls a callable term with the first `extra` argument registers added to its arguments.
    #[inline(always)]
    fn call_closure(
        &mut self,
        module: Option<Word>,
        closure: Word,
        from: usize,
        extra: usize,
    ) -> Flow {
        let (first, count) = closure.arguments();
        if count + extra > MAX_PREDICATE_ARITY {
            return Err(self.representation_error("max_procedure_arity"));
        }
        self.args.copy_within(from..from + extra, count);
        for (index, register) in self.args[..count].iter_mut().enumerate() {
            *register = first.plus(index).get();
        }
        let functor = closure.goal_functor().name().with_arity(count + extra);
        match module {
            Some(module) => self.call_in_module(module, functor),
            None => self.call_procedure(functor),
        }
    }
}

/// `call/N`.
pub fn call<const N: usize>(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.jump(call::<N>, N);
    }
    if N == 1 {
        return machine.call_goal(machine.args[0]);
    }
    match split_module(machine.args[0]) {
        (_, closure) if closure.has_functor(QUALIFIED) => Err(machine.bad_qualifier(closure)),
        (module, closure) if closure.is_callable() => {
            machine.call_closure(module, closure, 1, N - 1)
        }
        (_, closure) => Err(machine.expected("callable", closure)),
    }
}

/// A control construct that is called like a predicate: `Module:Goal`, or `call(',', A, B)`.
pub fn call_construct(machine: &mut Machine, functor: Word) -> Flow {
    let args = [machine.args[0], machine.args[1]];
    let goal = machine.apply(functor.name(), &args[..functor.arity()]);
    match split_module(goal) {
        (_, plain) if plain.has_functor(QUALIFIED) => Err(machine.bad_qualifier(plain)),
        (Some(module), plain) if plain.is_callable() && !is_construct(plain) => {
            machine.call_closure(Some(module), plain, 0, 0)
        }
        _ => machine.call_goal(goal),
    }
}

impl Machine {
    /// The error for a `Module:Term` that [`split_module`] has left whole.
    pub(crate) fn bad_qualifier(&mut self, term: Word) -> Raised {
        match term.fields::<1>().map(Word::resolved) {
            [module] if module.is_atom() => self.representation_error("acyclic_term"),
            [module] => self.expected("module", module),
        }
    }
}

/// Runs a body, in which a cut cuts back to `barrier`.
fn solve(machine: &mut Machine, mut body: Word, mut barrier: Word) -> Flow {
    loop {
        let (condition, then, otherwise, soft) = match Construct::of(body) {
            Construct::Goal(goal) => return machine.call_closure(None, goal, 0, 0),
            Construct::Cut => {
                machine.cut(barrier);
                return machine.proceed();
            }
            Construct::And(first, rest) => {
                machine.push_frame(solve_rest, [rest, barrier]);
                body = first;
                continue;
            }
            Construct::Or(left, right) => {
                machine.push_choice(solve_alternative, [right, barrier]);
                body = left;
                continue;
            }
            Construct::Not(goal) => (goal, known!("fail"), known!("true"), false),
            Construct::If { condition, then, otherwise, soft } => {
                (condition, then, otherwise.unwrap_or(known!("fail")), soft)
            }
        };
        machine.push_choice(solve_alternative, [otherwise, barrier]);
        let own = machine.barrier();
        let after = if soft { solve_then::<true> } else { solve_then::<false> };
        machine.push_frame(after, [then, barrier, own]);
        (body, barrier) = (condition, own);
    }
}

fn solve_rest(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(solve_rest);
    }
    let [body, barrier] = machine.pop_frame();
    solve(machine, body, barrier)
}

fn solve_alternative(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(solve_alternative);
    }
    let [body, barrier] = machine.backtrack();
    solve(machine, body, barrier)
}

fn solve_then<const SOFT: bool>(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(solve_then::<SOFT>);
    }
    let [body, barrier, own] = machine.pop_frame();
    if SOFT {
        machine.soft_cut(own);
    } else {
        machine.prune_to(Choice::from_word(own).previous());
    }
    solve(machine, body, barrier)
}

/// `catch/3`. Its choice point holds the state to return to. The catch is active while its
/// frame is part of the continuation.
pub fn catch(machine: &mut Machine) -> Flow {
    let [catcher, recovery] = machine.registers(1);
    machine.enter_catch(catcher, recovery);
    call::<1>(machine)
}

impl Machine {
    /// Starts a catch that lasts until the present continuation is reached.
    #[inline]
    pub(crate) fn enter_catch(&mut self, catcher: Word, recovery: Word) {
        self.push_catch(catcher, recovery);
        self.push_frame(leave_catch, [self.barrier(), Word::NIL, CATCH_MARK]);
    }

    pub(super) fn push_catch(&mut self, catcher: Word, recovery: Word) {
        let bags = Word::int(self.session.bags.len() as i64);
        let captures = Word::int(self.streams.captures() as i64);
        self.push_choice(Machine::discard_choice, [catcher, recovery, bags, captures]);
    }
}

/// Tells the frame of a catch from others, since code addresses need not be unique.
pub(super) const CATCH_MARK: Word = Word::mark(4);

fn recover(machine: &mut Machine) -> Flow {
    let [recovery] = machine.pop_frame();
    machine.args[0] = recovery;
    call::<1>(machine)
}

fn leave_catch(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(leave_catch);
    }
    let [own, _, _] = machine.pop_frame();
    if own == machine.barrier() {
        machine.cut_to(machine.choice.previous());
    }
    machine.proceed()
}

/// Unwinds to the innermost catch that takes the ball and makes its recovery the next step.
/// Says whether there is one.
pub(super) fn catch_ball(machine: &mut Machine, ball: &Ball) -> bool {
    let mut frame = machine.continuation;
    while frame != Word::NIL {
        let [parent] = frame.fields();
        if frame.frame_mark() != Some(CATCH_MARK) {
            frame = parent;
            continue;
        }
        let own = Choice::from_word(frame.fields::<2>()[1]);
        machine.clean_up_after_ball(own, ball);
        machine.choice = own;
        machine.abandon_tables();
        let [catcher, recovery, bags, captures] = machine.backtrack();
        // A consumer's catch was pushed again, with another continuation.
        machine.continuation = parent;
        machine.session.bags.truncate(bags.int_value() as usize);
        machine.streams.end_captures(captures.int_value() as usize);
        if let Some(term) = machine.ball_term(ball)
            && machine.unify_or_undo(catcher, term)
        {
            machine.push_frame(recover, [recovery]);
            machine.push_hooks();
            machine.next = (Machine::proceed, 0);
            return true;
        }
        frame = parent;
    }
    false
}
