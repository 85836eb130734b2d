//! Rust closures as predicates.

use super::{Answer, Bindings, Choice, Flow, Machine, Numbering, Raised};
use crate::heap::Word;
use crate::syntax::Term;
use std::sync::{Arc, Mutex, PoisonError};

/// The arguments of each answer of a call, or a ball to throw.
pub type Replies = Box<dyn Iterator<Item = Result<Vec<Term>, Term>> + Send>;

/// What a closure makes of a call.
pub enum Reply {
    AtMostOne(Result<Option<Vec<Term>>, Term>),
    Several(Replies),
}

/// A Rust closure as a predicate. Copies of a machine share it.
pub type Foreign = Arc<Mutex<dyn FnMut(&[Term]) -> Reply + Send>>;

/// A call that may have more answers. Its choice point saves its place among these, then its
/// arguments, then their variables.
pub struct OpenCall {
    choice: Choice,
    args: Vec<Term>,
    replies: Replies,
}

impl Machine {
    /// Calls a Rust closure on the argument registers.
    #[inline(never)]
    pub(crate) fn call_foreign(&mut self, index: usize, functor: Word) -> Flow {
        let mut numbering = Numbering::default();
        let registers = self.args[..functor.arity()].to_vec();
        let args: Option<Vec<Term>> =
            registers.iter().map(|&arg| self.try_export(arg, &mut numbering)).collect();
        let args = args.ok_or_else(|| self.out_of_memory())?;
        // A closure that has panicked is called again, as the program stays usable.
        let reply =
            self.session.foreign[index].lock().unwrap_or_else(PoisonError::into_inner)(&args);
        let replies = match reply {
            Reply::Several(replies) => replies,
            Reply::AtMostOne(reply) => {
                let changes = reply.map(|values| values.map(|values| changes(&args, values)));
                let succeeded = self.accept(changes, &registers, numbering.words)?;
                return if succeeded { self.succeed() } else { self.fail() };
            }
        };
        // The calls whose choice points are newer than the newest have been cut.
        let (calls, newest) = (&mut self.session.open_calls, self.choice);
        while calls.pop_if(|call| newest.is_older_than(call.choice)).is_some() {}
        let place = Word::int(calls.len() as i64);
        let saved: Vec<Word> =
            [place].into_iter().chain(registers).chain(numbering.words).collect();
        self.require_choice_room(saved.len())?;
        let neck = self.neck();
        let choice = self.open_choice(neck, next_reply, saved.len());
        saved.iter().enumerate().for_each(|(index, &word)| choice.saved(index).set(word));
        self.session.open_calls.push(OpenCall { choice, args, replies });
        self.fail()
    }

    /// Unifies the arguments of a call with what a closure has changed in them.
    fn accept(
        &mut self,
        changes: Result<Option<Changes>, Term>,
        args: &[Word],
        variables: Vec<Word>,
    ) -> Answer {
        let mut bindings: Bindings = (0..).zip(variables).collect();
        let changes = match changes {
            Ok(Some(Some(changes))) => changes,
            Ok(Some(None)) => return Err(self.representation_error("foreign_arity")),
            Ok(None) => return Ok(false),
            Err(ball) => {
                return self.import(&ball, &mut bindings).and_then(|ball| Err(self.throw(ball)));
            }
        };
        for (index, value) in changes {
            let value = self.import(&value, &mut bindings)?;
            if !self.unify(args[index], value) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn require_choice_room(&mut self, cells: usize) -> Result<(), Raised> {
        if self.has_choice_room_for(cells) { Ok(()) } else { Err(self.out_of_memory()) }
    }
}

/// The values that differ from the arguments, by position; none if their number is wrong.
type Changes = Option<Vec<(usize, Term)>>;

fn changes(args: &[Term], values: Vec<Term>) -> Changes {
    let is_new = |(index, value): &(usize, Term)| *value != args[*index];
    (values.len() == args.len()).then(|| values.into_iter().enumerate().filter(is_new).collect())
}

/// The alternative of a call with several answers.
fn next_reply(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(next_reply);
    }
    if take_reply(machine)? { machine.succeed() } else { machine.fail() }
}

#[inline(never)]
fn take_reply(machine: &mut Machine) -> Answer {
    let choice = machine.choice;
    machine.restore();
    machine.commit();
    let mut args: Vec<Word> = (1..choice.count()).map(|index| choice.saved(index).get()).collect();
    let calls = &mut machine.session.open_calls;
    calls.truncate(choice.saved(0).get().int_value() as usize + 1);
    let call = calls.last_mut().expect("the choice point has its call");
    let variables = args.split_off(call.args.len());
    let reply = call.replies.next().transpose();
    let changes = reply.map(|values| values.map(|values| changes(&call.args, values)));
    if !matches!(changes, Ok(Some(_))) || call.replies.size_hint().1 == Some(0) {
        calls.pop();
        machine.cut_to(choice.previous());
    }
    machine.accept(changes, &args, variables)
}
