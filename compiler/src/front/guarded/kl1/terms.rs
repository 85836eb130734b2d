//! The macros that stand for terms: constants, argument pairs and expressions as arguments.

use super::super::read::{Outcome, malformed};
use super::unsupported;
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::horn::Variables;
use hornpipe_runtime::guarded::{OPERAND, Wrapping, is_float_function};
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use rustc_hash::FxHashMap;

/// The expansion of one clause, from left to right.
pub(super) struct Expansion<'a> {
    /// What the directive `with` has named.
    pub constants: &'a FxHashMap<Atom, Term>,
    pub is_library: bool,
    pub variables: Variables,
    /// The variable that each name of a pair stands for by now.
    pub current: FxHashMap<Var, Var>,
    /// The assignments for the expressions that were met as arguments.
    pub assignments: Vec<Term>,
    /// The place of the goal at hand.
    pub span: Span,
}

/// `p(X)-A+B` as `p(X)`, and each addition with whether it has a minus.
pub(super) fn additions(mut goal: &Term) -> (&Term, Vec<(bool, &Term)>) {
    let mut added = Vec::new();
    while let Some((sign @ ("-" | "+"), [rest, last])) = goal.functor() {
        added.push((sign == "-", last));
        goal = rest;
    }
    added.reverse();
    (goal, added)
}

/// For a macro such as `S += 1`: its operator, the name of the pair, and the other operand.
pub(super) fn pair_macro(goal: &Term) -> Option<(&str, Var, &Term)> {
    match goal.functor()? {
        (name @ ("<=" | "<==" | "+=" | "-=" | "*=" | "/="), [Term::Var(pair), other])
        | (name @ "=>", [other, Term::Var(pair)]) => Some((name, *pair, other)),
        _ => None,
    }
}

/// Adds the variables that goals use as names of pairs.
pub(super) fn pair_names(goals: &Term, names: &mut Vec<Var>) {
    if let Some(("," | ";" | "->" | "@" | ":", parts @ [_, _])) = goals.functor() {
        return parts.iter().for_each(|part| deep(|| pair_names(part, names)));
    }
    names.extend(pair_macro(goals).map(|(_, pair, _)| pair));
    names.extend(
        additions(goals).1.iter().filter_map(|(is_pair, own)| own.as_var().filter(|_| *is_pair)),
    );
}

/// The constant that `#"a"`, `16#"ff"`, `string#"a"`, `key#lf` or `predicate#(m:p/1)` stands for.
fn constant(args: &[Term]) -> Option<Term> {
    let code = |text: &str| match hornpipe_runtime::syntax::kl1::bytes(text)[..] {
        [byte] => Some(Term::Int(byte.into())),
        _ => None,
    };
    match (args.first()?.as_atom(), args) {
        (_, [Term::Str(text)]) => code(text),
        (Some(name), [_]) => code(name),
        (_, [Term::Int(base), Term::Str(digits)]) => {
            let radix = u32::try_from(base.abs()).ok().filter(|radix| (2..=36).contains(radix))?;
            Some(Term::Int(i64::from_str_radix(digits, radix).ok()? * base.signum()))
        }
        (Some("string"), [_, text @ Term::Str(_)]) => Some(text.clone()),
        (Some("key"), [_, key]) if key.as_atom() == Some("lf") => code("\n"),
        (Some("key"), [_, key]) if key.as_atom() == Some("cr") => code("\r"),
        (Some("predicate"), [_, named]) => {
            let (":", [module @ Term::Atom(_), indicator]) = named.functor()? else { return None };
            let ("/", [name @ Term::Atom(_), arity @ Term::Int(_)]) = indicator.functor()? else {
                return None;
            };
            Some(Term::compound("$predicate", [module, name, arity].map(Term::clone)))
        }
        _ => None,
    }
}

impl Expansion<'_> {
    /// The present variable of a pair, and a new one that takes its place.
    pub fn advance(&mut self, pair: Var) -> [Term; 2] {
        let next = self.variables.fresh(self.variables.name(pair).cloned());
        [self.current.insert(pair, next).unwrap_or(pair), next].map(Term::Var)
    }

    fn named_constant(&self, var: Var) -> Option<&Term> {
        self.constants.get(self.variables.name(var)?)
    }

    pub fn term(&mut self, term: &Term) -> Outcome<Term> {
        const LIMIT: u64 = 1 << 59;
        Ok(match (term, term.functor()) {
            (Term::Var(var), _) => match self.named_constant(*var).cloned() {
                Some(value) => self.term(&value)?,
                None => Term::Var(*self.current.get(var).unwrap_or(var)),
            },
            (Term::Int(value), _) if value.unsigned_abs() <= LIMIT => term.clone(),
            (Term::Int(_) | Term::Big(_), _) => {
                return Err(
                    Diagnostic::error("limit", "an integer of KL1 has 60 bits").at(self.span, "")
                );
            }
            (_, Some(("#", args))) if let Some(value) = constant(args) => self.term(&value)?,
            (_, Some(("-#", args @ [_]))) if let Some(Term::Int(code)) = constant(args) => {
                Term::Int(-code)
            }
            (_, Some((mark @ ("~" | "$~"), [formula]))) => {
                let result = Term::Var(self.variables.fresh(None));
                let formula = self.term(formula)?;
                let name = if mark == "~" { ":=" } else { "$:=" };
                self.assignments.push(Term::compound(name, [result.clone(), formula]));
                result
            }
            (_, Some((name, args))) => {
                let args = args.iter().map(|arg| deep(|| self.term(arg)));
                Term::compound(name, args.collect::<Outcome<Vec<Term>>>()?)
            }
            _ => term.clone(),
        })
    }

    /// A goal without macros. A pair of a `head` starts at its name, and its end is recorded there.
    pub fn goal(&mut self, goal: &Term, mut head: Option<&mut Vec<(Var, Var)>>) -> Outcome<Term> {
        if let Some((name, pair, other)) = pair_macro(goal).filter(|_| head.is_none()) {
            let (other, [before, after]) = (self.term(other)?, self.advance(pair));
            return Ok(match name {
                "<=" => Term::compound("=", [before, Term::cons(other, after)]),
                "=>" => Term::compound("=", [after, Term::cons(other, before)]),
                "<==" => Term::compound("=", [after, other]),
                _ => Term::compound(":=", [after, Term::compound(&name[..1], [before, other])]),
            });
        }
        let (goal, added) = additions(goal);
        let (name, args) =
            goal.functor().ok_or_else(|| malformed("this cannot be a goal", self.span))?;
        let mut args = args.iter().map(|arg| self.term(arg)).collect::<Outcome<Vec<Term>>>()?;
        for (has_minus, term) in added {
            let pair = term.as_var().filter(|var| has_minus && self.named_constant(*var).is_none());
            match (pair, &mut head) {
                (Some(pair), Some(ends)) => {
                    let end = self.variables.fresh(self.variables.name(pair).cloned());
                    ends.push((pair, end));
                    args.extend([pair, end].map(Term::Var));
                }
                (Some(pair), None) => args.extend(self.advance(pair)),
                (None, _) => args.push(self.term(term)?),
            }
        }
        Ok(Term::compound(name, args))
    }

    /// A goal with the variables of its expressions marked.
    pub fn arithmetic(&self, goal: Term) -> Outcome<Term> {
        let Some((name, args @ [first, second])) = goal.functor() else { return Ok(goal) };
        let is_float = name.starts_with('$');
        let args = match name.strip_prefix('$').unwrap_or(name) {
            ":=" => vec![first.clone(), self.formula(second, is_float)?],
            "<" | ">" | "=<" | ">=" | "=:=" | "=\\=" => {
                args.iter().map(|side| self.formula(side, is_float)).collect::<Outcome<_>>()?
            }
            _ => return Ok(goal),
        };
        Ok(Term::compound(name, args))
    }

    fn formula(&self, term: &Term, is_float: bool) -> Outcome<Term> {
        let (name, args, is_float) = match (term, term.functor(), is_float) {
            (Term::Var(_), ..) => return Ok(Term::compound(OPERAND, [term.clone()])),
            (Term::Int(_), _, false) | (Term::Float(_), _, true) => return Ok(term.clone()),
            (_, Some((name @ "int", args @ [_])), false)
            | (_, Some((name @ "float", args @ [_])), true) => (name, args, !is_float),
            (_, Some((name, args)), true) if is_float_function(name, args.len()) => {
                (name, args, true)
            }
            (_, Some((name, args)), false) if Wrapping::from_name(name, args.len()).is_some() => {
                (name, args, false)
            }
            _ => {
                let kind = if is_float { "a floating-point" } else { "an integer" };
                let message = format!("`{}` is not {kind} expression", brief(term));
                return Err(malformed(message, self.span).help("`int(X)` and `float(X)` convert"));
            }
        };
        let args = args.iter().map(|arg| deep(|| self.formula(arg, is_float)));
        Ok(Term::compound(name, args.collect::<Outcome<Vec<Term>>>()?))
    }

    /// Refuses the messages of a stream to the operating system that would open a socket.
    pub fn check_messages(&self, stream: &Term) -> Outcome<()> {
        let is_socket = |own: &&Term| matches!(own.functor(), Some(("connect" | "bind", [_, _])));
        match stream.list_parts().0.iter().any(is_socket) {
            true => Err(unsupported("sockets are", self.span)),
            false => Ok(()),
        }
    }
}
