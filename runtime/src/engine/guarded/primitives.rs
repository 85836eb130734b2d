//! The tests of a guard. KL1's library is written in KL1, over those whose names start with `$`.

use super::Comparison::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
use super::objects::{bytes, count, index};
use super::terms::{parts, resolve};
use super::{Ending, Run, Site};
use crate::heap::Word;
use crate::heap::atoms::same_text;

/// A test that may give values. It fails, or waits if it adds to the variables that are waited for.
#[derive(Clone, Copy)]
pub struct Primitive {
    pub name: &'static str,
    /// Whether its outputs are written before its inputs, as in `X := Y + 1`.
    pub assigns: bool,
    pub inputs: usize,
    pub outputs: usize,
    /// How many of the first inputs must be bound.
    strict: usize,
    /// Such a test is the last of its guard, and is never just tried.
    pub(super) has_effect: bool,
    run: fn(&mut Run, &[Word], &mut [Word]) -> Option<()>,
}

/// Each row is `name [strict inputs; other inputs] -> count => Option<[Word; count]>`.
macro_rules! primitives {
    ($run:ident, $effect:literal; $($name:literal [$($strict:ident)*; $($lazy:ident)*] -> $count:literal => $body:expr,)*) => {
        &[$(Primitive {
            name: $name,
            assigns: same_text($name, ":=") || same_text($name, "$:="),
            inputs: <[&str]>::len(&[$(stringify!($strict),)* $(stringify!($lazy),)*]),
            outputs: $count,
            strict: <[&str]>::len(&[$(stringify!($strict),)*]),
            has_effect: $effect,
            run: |$run, inputs, outputs| {
                let _ = &$run;
                let &[$($strict,)* $($lazy,)*] = inputs else { return None };
                let values: Option<[Word; $count]> = $body.map(Outputs::words);
                outputs.copy_from_slice(&values?);
                Some(())
            },
        },)*]
    };
}

trait Outputs<const N: usize> {
    fn words(self) -> [Word; N];
}

impl Outputs<0> for () {
    fn words(self) -> [Word; 0] {
        []
    }
}

impl Outputs<1> for Word {
    fn words(self) -> [Word; 1] {
        [self]
    }
}

impl<const N: usize> Outputs<N> for [Word; N] {
    fn words(self) -> [Word; N] {
        self
    }
}

fn holds(condition: bool) -> Option<()> {
    condition.then_some(())
}

const TESTS: &[Primitive] = primitives! { m, false;
    "$same" [; a b] -> 0 => m.same(a, b),
    "\\=" [; a b] -> 0 => m.differ(a, b),
    "wait" [_x;] -> 0 => Some(()),
    "integer" [x;] -> 0 => holds(x.is_integer()),
    "float" [x;] -> 0 => holds(x.is_float()),
    "number" [x;] -> 0 => holds(x.is_number()),
    "atom" [x;] -> 0 => holds(x.is_atom() && !(m.is_kl1() && x == m.braces)),
    "atomic" [x;] -> 0 => holds(x.is_atomic() && !(m.is_kl1() && m.is_object(x))),
    "compound" [x;] -> 0 => holds(x.is_compound()),
    "list" [x;] -> 0 => holds(x.is_cons()),
    "<" [; a b] -> 0 => m.compare(Less, [a, b], false),
    ">" [; a b] -> 0 => m.compare(Greater, [a, b], false),
    "=<" [; a b] -> 0 => m.compare(AtMost, [a, b], false),
    ">=" [; a b] -> 0 => m.compare(AtLeast, [a, b], false),
    "=:=" [; a b] -> 0 => m.compare(Equal, [a, b], false),
    "=\\=" [; a b] -> 0 => m.compare(Unequal, [a, b], false),
    "$<" [; a b] -> 0 => m.compare(Less, [a, b], true),
    "$>" [; a b] -> 0 => m.compare(Greater, [a, b], true),
    "$=<" [; a b] -> 0 => m.compare(AtMost, [a, b], true),
    "$>=" [; a b] -> 0 => m.compare(AtLeast, [a, b], true),
    "$=:=" [; a b] -> 0 => m.compare(Equal, [a, b], true),
    "$=\\=" [; a b] -> 0 => m.compare(Unequal, [a, b], true),
    ":=" [; formula] -> 1 => m.value(formula, false).ok(),
    "$:=" [; formula] -> 1 => m.value(formula, true).ok(),
    "compare" [a b;] -> 1 => m.order(a, b).map(Word::int),
    "@<" [a b;] -> 0 => holds(m.order(a, b)? < 0),
    "@>" [a b;] -> 0 => holds(m.order(a, b)? > 0),
    "@=<" [a b;] -> 0 => holds(m.order(a, b)? <= 0),
    "@>=" [a b;] -> 0 => holds(m.order(a, b)? >= 0),
    "hash" [x;] -> 1 => m.hash(x),
    "current_priority" [;] -> 1 => Some(Word::int(m.scheduler.priority)),
    "functor" [x;] -> 2 => Some(m.principal(x)),
    "arg" [at x;] -> 1 => x.argument(at).filter(|_| !m.is_object(x)),
    "vector" [x;] -> 1 => m.array(x).map(|array| count(array.arguments().1)),
    "vector_element" [x at;] -> 1 => m.vector_element(x, at),
    "string" [x;] -> 2 => bytes(x).map(|own| [count(own.len()), count(8)]),
    "string_element" [x at;] -> 1 => m.string_element(x, at),
    "string_less_than" [a b;] -> 0 => holds(bytes(a)? < bytes(b)?),
    "string_not_less_than" [a b;] -> 0 => holds(bytes(a)? >= bytes(b)?),
    "$element" [x at;] -> 1 => m.vector_element(x, at).or_else(|| m.string_element(x, at)),
    "$less_than" [a b;] -> 0 => holds(a.blob()?.0 == b.blob()?.0 && m.order(a, b)? < 0),
    "$not_less_than" [a b;] -> 0 => holds(a.blob()?.0 == b.blob()?.0 && m.order(a, b)? >= 0),
    "$module" [x;] -> 0 => holds(x.has_functor(m.machine.atom("$module").with_arity(1))),
    "$predicate" [x;] -> 0 => holds(x.has_functor(m.machine.atom("$predicate").with_arity(3))),
    "$arity" [x;] -> 1 =>
        x.has_functor(m.machine.atom("$predicate").with_arity(3)).then(|| x.fields::<3>()[2]),
    "$size" [x;] -> 1 => m.size(x).map(count),
    "$set_element" [x at; element] -> 1 => m.set_element(x, at, element),
    "$split" [x at;] -> 2 => m.split(x, at),
    "$join" [a b;] -> 1 => m.join(a, b),
    "$new_vector" [initial;] -> 1 => m.initial(initial).map(|all| m.compound(m.braces, &all)),
    "$new_string" [initial;] -> 1 => m.new_string(initial),
    "$new_functor" [name initial;] -> 1 => m.new_functor(name, initial),
    "$setarg" [at x; new] -> 1 =>
        x.argument(at).filter(|_| !m.is_object(x)).map(|_| m.replaced(x, at.int_value() as usize - 1, new)),
    "$search" [x start end byte;] -> 1 => search(x, start..end, byte),
    "$parts" [x; rest] -> 1 => Some(parts(m.plain(x)).rfold(rest, |rest, own| m.machine.cons(own, rest))),
    "$address" [; x] -> 1 => Some(count(if x.is_var() { 1 + x.cell().above(m.machine.heap_base) } else { 0 })),
    "$atom" [x;] -> 1 => bytes(x).map(|own| m.machine.atom(&String::from_utf8_lossy(own))),
    "$atom_string" [x;] -> 1 => m.atom_text(x).map(|text| m.string(&text)),
    "$atom_number" [x;] -> 1 => x.is_atom().then(|| count(x.atom_number())),
    "$is_module" [x;] -> 0 => holds(m.has_module(x)),
    "$wrap" [; x] -> 1 => m.wrap(x),
    "$unwrap" [x;] -> 1 => m.unwrap(x),
    "$argv" [;] -> 1 => m.argv(),
    "$milliseconds" [;] -> 1 => Some(count(crate::platform::processor_time().as_millis() as usize)),
};

const EFFECTS: &[Primitive] = primitives! { m, true;
    "$apply" [module name args;] -> 0 => m.call_by_name(module, name, args),
    "$swap" [at x; new] -> 1 => x.argument_cell(at.small()?).map(|cell| (cell.get(), cell.set(new)).0),
    "$exit" [status;] -> 0 => status.small().map(|status| _ = m.end(Ending::Exit(status as u8))),
    "$refuse" [message;] -> 0 => m.refuse(message),
    "$open" [how path;] -> 1 => m.open_file(how, path),
    "$system" [how argument;] -> 1 => m.system(how, argument),
    "$close" [file;] -> 1 => m.close(file),
    "$flush" [file;] -> 1 => m.flush(file),
    "$put" [file data;] -> 0 => m.put(file, data),
    "$write" [file how x;] -> 0 => m.write_term(file, how, x),
    "$get" [file;] -> 1 => m.get(file),
    "$unget" [file byte;] -> 0 => m.unget(file, byte),
    "$read" [file most;] -> 1 => m.read_bytes(file, most),
    "$read_term" [file how;] -> 1 => m.read_term(file, how),
    "$seek" [file offset whence;] -> 1 => m.seek(file, offset, whence),
    "$state" [file;] -> 2 => m.file_state(file),
    "$operator" [file name kind priority;] -> 0 => m.define_operator(file, [name, kind, priority]),
    "display_console" [x;] -> 0 => m.display(x),
};

fn search(string: Word, range: std::ops::Range<Word>, byte: Word) -> Option<Word> {
    let (start, byte) = (index(range.start, usize::MAX)?, byte.small()?);
    let within = bytes(string)?.get(start..index(range.end, usize::MAX)?)?;
    let found = within.iter().position(|own| i64::from(*own) == byte);
    Some(found.map_or(Word::int(-1), |at| count(start + at)))
}

impl Primitive {
    pub const fn find(name: &str, arity: usize) -> Option<Primitive> {
        let mut at = 0;
        while at < TESTS.len() + EFFECTS.len() {
            let own = if at < TESTS.len() { TESTS[at] } else { EFFECTS[at - TESTS.len()] };
            if own.inputs + own.outputs == arity && same_text(own.name, name) {
                return Some(own);
            }
            at += 1;
        }
        None
    }

    /// Meant for constants, where a wrong name stops the build.
    pub const fn named(name: &str, arity: usize) -> Primitive {
        Primitive::find(name, arity).expect("not a test of this runtime")
    }
}

impl Run<'_> {
    /// The outputs of a test that holds.
    #[inline(always)]
    pub fn test<const N: usize, const K: usize>(
        &mut self,
        primitive: Primitive,
        mut inputs: [Word; N],
    ) -> Option<[Word; K]> {
        let mut outputs = [Word::NIL; K];
        self.apply(primitive, &mut inputs, &mut outputs).then_some(outputs)
    }

    #[inline(always)]
    pub fn apply(
        &mut self,
        primitive: Primitive,
        inputs: &mut [Word],
        outputs: &mut [Word],
    ) -> bool {
        inputs.iter_mut().for_each(|input| *input = resolve(*input));
        match inputs[..primitive.strict].iter().find(|input| input.is_var()) {
            Some(variable) => {
                self.waits.push(*variable);
                false
            }
            None => (primitive.run)(self, inputs, outputs).is_some(),
        }
    }

    /// Whether two resolved terms are identical by now.
    #[inline]
    fn same(&mut self, a: Word, b: Word) -> Option<()> {
        if a == b || !a.is_pointer() && !b.is_pointer() {
            return holds(a == b);
        }
        if self.trial.is_on {
            return holds(self.unifies(a, b));
        }
        let start = self.waits.len();
        let may_be = self.pairwise(a, b, |run, a, b| {
            run.waits.extend([a, b].into_iter().filter(|own| own.is_var()));
            true
        });
        if !may_be {
            self.waits.truncate(start);
        }
        holds(may_be && self.waits.len() == start)
    }

    pub(super) fn atom_text(&self, term: Word) -> Option<crate::syntax::Atom> {
        term.is_atom().then(|| self.machine.atoms.owned(term))
    }

    fn new_functor(&mut self, name: Word, initial: Word) -> Option<Word> {
        let args = self.initial(initial)?;
        if args.is_empty() {
            return Some(name);
        }
        let is_list = self.atom_text(name)? == "." && args.len() == 2;
        Some(self.compound(if is_list { Word::CONS.name() } else { name }, &args))
    }

    fn has_module(&self, name: Word) -> bool {
        let prefix = format!("{}:", self.atom_text(name).unwrap_or_default());
        self.program.procedures.iter().any(|own| own.name.starts_with(&prefix))
    }

    fn call_by_name(&mut self, module: Word, name: Word, args: Word) -> Option<()> {
        let name = format!("{}:{}", self.atom_text(module)?, self.atom_text(name)?);
        let args: Vec<Word> = parts(self.array(args)?).collect();
        match self.procedure(&name, args.len()) {
            Some(procedure) => self.start(Site::GOAL, procedure, &args),
            None => _ = self.fail(Site::GOAL, &name, &args, "is not defined"),
        }
        Some(())
    }

    fn refuse(&mut self, message: Word) -> Option<()> {
        holds(message.is_callable() && !self.is_object(message))?;
        let name = self.atom_text(message.goal_functor().name())?;
        let text = self.show(&name, &parts(message).collect::<Vec<Word>>());
        self.error("unsupported", format!("the message `{text}` is not supported"));
        Some(())
    }

    fn argv(&mut self) -> Option<Word> {
        let words: Vec<Word> = self.arguments.clone().iter().map(|own| self.string(own)).collect();
        self.machine.list(&words).ok()
    }
}
