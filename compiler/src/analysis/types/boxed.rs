//! The constructors that stand for lists and numbers inside a data type.
//!
//! Their names begin with a control character, and a program that uses such a name is refused.

use crate::analysis::{Call, Symbol};
use crate::ir::horn::Program;
use hornpipe_runtime::syntax::{Term, deep};

/// What every name in this module starts with.
pub const MARK: char = '\u{1}';
/// The boxed empty list.
pub const NIL: &str = "\u{1}nil";
/// The boxed list cell.
pub const CONS: &str = "\u{1}cons";
/// The constructor for any integer; in arithmetic, it boxes the value of an expression.
pub const INT: &str = "\u{1}int";
/// The constructor for any float.
pub const FLOAT: &str = "\u{1}float";
/// The constructor that marks a type as holding any term.
pub(crate) const ANY: &str = "\u{1}any";
/// In arithmetic, the integer inside a boxed variable.
pub const VALUE: &str = "\u{1}value";
/// `findall/3` with a boxed list of answers.
pub const FIND_ALL: &str = "\u{1}findall";

/// The atom that stands for a boxed number literal.
pub fn literal(number: &Term) -> Term {
    Term::atom(match number {
        Term::Int(value) => format!("{MARK}{value}"),
        Term::Big(value) => format!("{MARK}{value}"),
        Term::Float(value) => format!("{MARK}{value:?}"),
        _ => return number.clone(),
    })
}

/// The number that `symbol` stands for, if it is a boxed literal.
pub fn number(symbol: &Symbol) -> Option<Term> {
    let Symbol::Functor(name, 0) = symbol else { return None };
    let text = name.strip_prefix(MARK)?;
    let integer = text.parse().map(Term::integer);
    integer.or_else(|_| text.parse().map(Term::Float)).ok()
}

/// What to box besides that which clashed.
#[derive(Clone, Copy)]
pub(super) struct Boxing {
    pub all_lists: bool,
    pub all_numbers: bool,
}

/// Whether `term` is a *site* in a data position: a term that inference may decide to box.
pub(super) fn is_site(term: &Term) -> bool {
    term.is_nil() || term.as_cons().is_some() || term.is_number()
}

/// Whether the value of an expression is boxed already.
pub(super) fn boxes_value(expression: &Term) -> bool {
    matches!(expression.functor(), Some((INT, [_])))
}

/// Boxes the sites of a clause for which `boxed` is set. Sites are in the order of inference:
/// the head, then each call, each term before its arguments.
pub(super) fn rewrite(program: &mut Program, predicate: usize, clause: usize, boxed: Vec<bool>) {
    let mut sites = Sites(boxed.into_iter());
    let old = &program.predicates[predicate].clauses[clause];
    let (head, mut body) = (sites.arguments(&old.head), old.body.clone());
    body.update_calls(&mut |call| *call = sites.call(program, call));
    let new = &mut program.predicates[predicate].clauses[clause];
    (new.head, new.body) = (head, body);
}

struct Sites(std::vec::IntoIter<bool>);

impl Sites {
    fn next_is_boxed(&mut self) -> bool {
        self.0.next().unwrap_or(false)
    }

    fn call(&mut self, program: &Program, call: &Term) -> Term {
        let args = match Call::of(program, call) {
            Call::Is(result, expression) => {
                let (result, value) = (self.data(result), self.expression(expression));
                match !boxes_value(&value) && self.next_is_boxed() {
                    true => vec![result, Term::compound(INT, [value])],
                    false => vec![result, value],
                }
            }
            Call::Compare(_, left, right) => vec![self.expression(left), self.expression(right)],
            Call::FindAll(template, goal, list) => {
                let args = vec![self.data(template), self.arguments(goal), self.data(list)];
                if call.name().is_some_and(|name| name == FIND_ALL) || self.next_is_boxed() {
                    return Term::compound(FIND_ALL, args);
                }
                args
            }
            _ => return self.arguments(call),
        };
        Term::compound(call.name().cloned().unwrap_or_default(), args)
    }

    fn arguments(&mut self, call: &Term) -> Term {
        let args = call.args().iter().map(|argument| self.data(argument));
        Term::compound(call.name().cloned().unwrap_or_default(), args)
    }

    fn data(&mut self, term: &Term) -> Term {
        let boxed = is_site(term) && self.next_is_boxed();
        deep(|| match term.as_cons() {
            Some((head, tail)) if boxed => Term::compound(CONS, [self.data(head), self.data(tail)]),
            None if boxed && term.is_nil() => Term::atom(NIL),
            None if boxed => literal(term),
            _ if term.args().is_empty() => term.clone(),
            _ => self.arguments(term),
        })
    }

    fn expression(&mut self, term: &Term) -> Term {
        match term.functor() {
            Some((VALUE, [_])) => term.clone(),
            Some((name, args)) => {
                deep(|| Term::compound(name, args.iter().map(|arg| self.expression(arg))))
            }
            None if term.as_var().is_some() && self.next_is_boxed() => {
                Term::compound(VALUE, [term.clone()])
            }
            None => term.clone(),
        }
    }
}
