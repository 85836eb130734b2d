//! The interpreter of decision trees. It makes the calls of the runtime that generated Rust makes.

use crate::ir::guarded::tree::*;
use hornpipe_runtime::Settings;
use hornpipe_runtime::guarded::{self, Ending, FIRST_PROCEDURE, Run, Site, Step, Word};
use hornpipe_runtime::syntax::{Atom, Term};

/// What came of a run.
pub(crate) struct Report {
    pub ending: Ending,
    pub steps: u64,
    pub suspensions: u64,
}

/// Runs a goal whose variables have these names.
pub(crate) fn interpret(
    trees: &Trees,
    (goal, names): (&Term, &[Option<Atom>]),
    arguments: &[String],
    settings: Settings,
) -> std::io::Result<Report> {
    let procedures =
        trees.procedures.iter().map(|Procedure { name, arity, role, guards, .. }| {
            guarded::Procedure { name, arity: *arity, role: *role, guards }
        });
    let operators =
        trees.operators.iter().map(|(priority, kind, name)| (*priority, *kind, &**name));
    let program = guarded::Program {
        dialect: trees.dialect,
        atoms: &trees.atoms.iter().map(Atom::as_str).collect::<Vec<_>>(),
        constants: &trees.constants.iter().map(String::as_str).collect::<Vec<_>>(),
        procedures: &procedures.collect::<Vec<_>>(),
        operators: &operators.collect::<Vec<_>>(),
    };
    let mut run = Run::new(program, settings)?;
    run.arguments = arguments.to_vec();
    let most = trees.procedures.iter().map(|own| own.slots.len()).max().unwrap_or(0);
    let mut frame = Frame { slots: vec![Word::NIL; most], scratch: Vec::new() };
    let ending = run.solve(goal, names, |run, number, goal| frame.reduce(run, trees, number, goal));
    Ok(Report { ending, steps: run.steps, suspensions: run.suspensions })
}

struct Frame {
    slots: Vec<Word>,
    scratch: Vec<Word>,
}

fn at(site: Site, place: Place) -> Site {
    place.map_or(site, |place| site.at(place))
}

impl Frame {
    fn reduce(&mut self, run: &mut Run, trees: &Trees, number: usize, goal: Word) -> Step {
        let (Procedure { known, tiers, .. }, own) =
            (&trees.procedures[number], number + FIRST_PROCEDURE);
        let (site, args) = run.open_any(goal);
        self.slots.iter_mut().zip(args).for_each(|(slot, arg)| *slot = arg);
        let mut tier = 0;
        loop {
            if let Some(body) = self.select(run, &tiers[tier]) {
                return self.commit(run, body, if body.reads { site.fed() } else { site });
            } else if tier + 1 == tiers.len() || run.waits_in(own, tier, &self.slots[..*known]) {
                return run.suspend(site, own, tier, &self.slots[..*known]);
            }
            tier += 1;
        }
    }

    #[inline]
    fn value(&self, run: &Run, operand: Operand) -> Word {
        match operand {
            Operand::Slot(slot) => self.slots[slot],
            Operand::Word(word) => word,
            Operand::Constant(number) => run.constant(number),
        }
    }

    /// Puts values into the scratch list.
    #[inline]
    fn gather(&mut self, run: &Run, operands: &[Operand]) {
        self.scratch.clear();
        for operand in operands {
            self.scratch.push(self.value(run, *operand));
        }
    }

    fn build(&mut self, run: &mut Run, build: &Build) {
        match build {
            Build::Var(slot, name) => self.slots[*slot] = run.var(*name),
            Build::Compound(slot, functor, args) => {
                self.gather(run, args);
                self.slots[*slot] = run.make(*functor, &self.scratch);
            }
        }
    }

    fn prepare(&mut self, run: &mut Run, Arguments { builds, values }: &Arguments) {
        builds.iter().for_each(|build| self.build(run, build));
        self.gather(run, values);
    }

    fn small(&self, run: &Run, formula: &Formula) -> Option<i64> {
        let value = |formula| self.small(run, formula);
        match formula {
            Formula::Int(value) => Some(*value),
            Formula::Slot(slot) => run.small(self.slots[*slot]),
            Formula::Unary(operator, only) => operator.on_int(value(only)?),
            Formula::Binary(operator, both) => operator.on_ints(value(&both[0])?, value(&both[1])?),
            Formula::Wrapping(operator, both) => {
                operator.on_ints(value(&both[0])?, value(&both[1])?)
            }
        }
    }

    fn enter(&mut self, run: &Run, term: Word, shape: &Shape) {
        let slots = self.slots[shape.fields.clone()].iter_mut();
        slots.zip(run.arguments_of(term)).for_each(|(slot, arg)| *slot = arg);
    }

    fn select<'t>(&mut self, run: &mut Run, branches: &'t [Branch]) -> Option<&'t Body> {
        branches.iter().find_map(|Branch { tests, end }| match end {
            _ if !tests.iter().all(|test| self.passes(run, test)) => None,
            End::Commit(body) => Some(body),
            End::Switch(value, cases) => {
                let term = run.read(self.value(run, *value));
                let (shape, branches) = cases.iter().find(|(shape, _)| shape.key == term.key())?;
                self.enter(run, term, shape);
                self.select(run, branches)
            }
        })
    }

    fn passes(&mut self, run: &mut Run, test: &Test) -> bool {
        match test {
            Test::Build(build) => self.build(run, build),
            Test::Match(value, shape) => {
                let term = run.read(self.value(run, *value));
                if term.key() != shape.key {
                    return false;
                }
                self.enter(run, term, shape);
            }
            Test::Primitive(primitive, arguments, outputs, shortcut) => {
                if let Some(Shortcut::Compare(how, a, b)) = shortcut
                    && let (Some(a), Some(b)) = (self.small(run, a), self.small(run, b))
                {
                    return how.holds(Some(a.cmp(&b)));
                } else if let Some(Shortcut::Value(formula)) = shortcut
                    && let Some(value) = self.small(run, formula).and_then(Word::try_int)
                {
                    self.slots[outputs.start] = value;
                    return true;
                }
                self.prepare(run, arguments);
                return run.apply(*primitive, &mut self.scratch, &mut self.slots[outputs.clone()]);
            }
        }
        true
    }

    fn assign(&mut self, run: &mut Run, assignment: &Assignment, site: Site) -> Step {
        let Assignment { place, procedure, target, formula, shortcut } = assignment;
        let value = shortcut.as_ref().and_then(|own| Word::try_int(self.small(run, own)?));
        let result = match *target {
            Target::New(slot, name) => {
                self.slots[slot] = value.unwrap_or_else(|| run.var(name));
                self.slots[slot]
            }
            Target::Old(operand) => self.value(run, operand),
        };
        match value {
            Some(value) if value == result => Ok(()),
            Some(value) => run.unify(at(site, *place), result, value),
            None => {
                self.prepare(run, formula);
                run.assign(at(site, *place), *procedure, result, self.scratch[0])
            }
        }
    }

    fn commit(&mut self, run: &mut Run, body: &Body, site: Site) -> Step {
        for action in &body.actions {
            match action {
                Action::Build(build) => self.build(run, build),
                Action::Unify(place, left, right) => {
                    run.unify(at(site, *place), self.value(run, *left), self.value(run, *right))?;
                }
                Action::Assign(assignment) => self.assign(run, assignment, site)?,
            }
        }
        for Start { place, procedure, args, is_ahead, priority } in body.starts.iter().rev() {
            let site = at(if *is_ahead { site.ahead() } else { site }, *place);
            self.gather(run, args);
            match priority.map(|(is_lower, amount)| (is_lower, self.value(run, amount))) {
                Some(priority) => {
                    run.start_at(site, priority, procedure + FIRST_PROCEDURE, &self.scratch)?
                }
                None => run.start(site, procedure + FIRST_PROCEDURE, &self.scratch),
            }
        }
        Ok(())
    }
}
