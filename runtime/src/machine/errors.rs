//! Raising exceptions, and the ISO error terms.

use super::{Machine, Stored};
use crate::heap::atoms::known;
use crate::heap::{Tag, Word};

/// Says that the machine holds a [`Ball`].
#[derive(Debug)]
pub struct Raised(());

/// Why the computation is being unwound.
pub enum Ball {
    /// The argument of `throw/1`.
    Thrown(Stored),
    /// `error(formal, context(culprit, _))`. The culprit is the functor of the built-in at fault.
    Error { formal: Stored, culprit: Option<Word> },
    /// `halt/1`. This and the following cannot be caught.
    Halt(i32),
    /// The query has used up its steps.
    StepLimit,
    /// A sandboxed query has stored too much.
    MemoryLimit,
    /// A sandboxed query has tried to use this.
    Denied(&'static str),
    /// The user stopped the query.
    Interrupt,
}

impl Machine {
    /// Starts unwinding.
    #[cold]
    pub(crate) fn raise(&mut self, ball: Ball) -> Raised {
        self.ball = Some(ball);
        Raised(())
    }

    /// `throw(ball)`.
    #[cold]
    pub(crate) fn throw(&mut self, ball: Word) -> Raised {
        self.raise(Ball::Thrown(Stored::new(self, ball)))
    }

    /// Raises `error(name(args...), _)`.
    #[cold]
    pub(crate) fn error(&mut self, name: &str, args: &[Word]) -> Raised {
        let formal = self.compound(name, args);
        self.raise(Ball::Error { formal: Stored::new(self, formal), culprit: None })
    }

    /// Raises `error(name(words..., culprit), _)`, where each of `words` is an atom.
    #[cold]
    pub(crate) fn worded_error(&mut self, name: &str, words: &[&str], last: &[Word]) -> Raised {
        let mut args: Vec<Word> = words.iter().map(|word| self.atom(word)).collect();
        args.extend(last);
        self.error(name, &args)
    }

    /// Names the built-in that raised the pending error, unless one is named already or it is
    /// a helper of the library.
    #[cold]
    pub(crate) fn blame(&mut self, name: &str, arity: usize) {
        let functor = self.atom(name).with_arity(arity);
        if let Some(Ball::Error { culprit: culprit @ None, .. }) = &mut self.ball
            && !name.starts_with('$')
        {
            *culprit = Some(functor);
        }
    }

    /// The ball as a term on the heap, if it can be caught.
    pub(crate) fn ball_term(&mut self, ball: &Ball) -> Option<Word> {
        match ball {
            Ball::Thrown(term) => Some(self.load_unchecked(term)),
            Ball::Error { formal, culprit } => {
                let formal = self.load_unchecked(formal);
                let mut context = self.var();
                if let Some(functor) = *culprit {
                    let indicator = self.indicator(functor);
                    let place = self.structure(known!(":" / 2), [known!("system"), indicator]);
                    context = self.structure(known!("context" / 2), [place, context]);
                }
                Some(self.structure(known!("error" / 2), [formal, context]))
            }
            _ => None,
        }
    }

    /// `Name/Arity`.
    pub(crate) fn indicator(&mut self, functor: Word) -> Word {
        self.structure(known!("/" / 2), [functor.name(), Word::int(functor.arity() as i64)])
    }

    pub(crate) fn instantiation_error(&mut self) -> Raised {
        self.error("instantiation_error", &[])
    }

    pub(crate) fn type_error(&mut self, expected: &str, culprit: Word) -> Raised {
        self.worded_error("type_error", &[expected], &[culprit])
    }

    /// An instantiation error for a resolved term that is unbound, else a type error.
    pub(crate) fn expected(&mut self, expected: &str, culprit: Word) -> Raised {
        if culprit.is_var() {
            self.instantiation_error()
        } else {
            self.type_error(expected, culprit)
        }
    }

    pub(crate) fn domain_error(&mut self, domain: &str, culprit: Word) -> Raised {
        self.worded_error("domain_error", &[domain], &[culprit])
    }

    pub(crate) fn existence_error(&mut self, kind: &str, culprit: Word) -> Raised {
        self.worded_error("existence_error", &[kind], &[culprit])
    }

    pub(crate) fn permission_error(&mut self, action: &str, kind: &str, culprit: Word) -> Raised {
        self.worded_error("permission_error", &[action, kind], &[culprit])
    }

    pub(crate) fn representation_error(&mut self, limit: &str) -> Raised {
        self.worded_error("representation_error", &[limit], &[])
    }

    pub(crate) fn syntax_error(&mut self, kind: &str) -> Raised {
        self.worded_error("syntax_error", &[kind], &[])
    }

    pub(crate) fn out_of_memory(&mut self) -> Raised {
        self.worded_error("resource_error", &["memory"], &[])
    }

    /// The value of a resolved term that must be an integer of at most 61 bits.
    #[inline]
    pub(crate) fn expect_int(&mut self, term: Word) -> Result<i64, Raised> {
        match term.tag() {
            Tag::Int => Ok(term.int_value()),
            _ if term.is_integer() => Err(self.representation_error("int64_t")),
            _ => Err(self.expected("integer", term)),
        }
    }

    /// The value of a resolved term that must be an integer and not negative.
    pub(crate) fn expect_count(&mut self, term: Word) -> Result<usize, Raised> {
        let value = self.expect_int(term)?;
        let kind = if self.is_iso { "domain_error" } else { "type_error" };
        u64::try_from(value)
            .map(|count| usize::try_from(count).unwrap_or(usize::MAX / 2))
            .map_err(|_| self.worded_error(kind, &["not_less_than_zero"], &[term]))
    }

    /// The text of a resolved term that must be an atom.
    pub(crate) fn expect_atom(&mut self, term: Word) -> Result<crate::syntax::Atom, Raised> {
        if term.is_atom() { Ok(self.atoms.owned(term)) } else { Err(self.expected("atom", term)) }
    }
}
