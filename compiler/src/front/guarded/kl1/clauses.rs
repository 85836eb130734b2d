//! A clause of KL1 as flat guarded clauses: one for each alternative of its guard, and a predicate
//! for each conditional of its body.
//!
//! ```text
//! p(X)-S :- ( X > 0 -> S <= X ; otherwise ; true -> true ).
//!
//! p(X, S0, S) :- p_if(X, S0, S).      p_if(X, S0, S) :- X > 0 | S0 = [X|S].
//!                                     otherwise.
//!                                     p_if(X, S0, S) :- S = S0.
//! ```

use super::super::read::{Outcome, malformed, members};
use super::terms::{Expansion, pair_names};
use super::unsupported;
use crate::front::prolog::{MAX_ARITY, Sentence, variables_of};
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::guarded::tree::PRAGMA;
use crate::ir::guarded::{Call, Clause, Equation, Layer, Program};
use crate::ir::horn::PredicateKey;
use crate::ir::logic::{Substitution, distinct_vars};
use hornpipe_runtime::guarded::{Primitive, SMALL_VECTOR};
use hornpipe_runtime::syntax::{Atom, Located, Term, Var, deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most alternatives of one guard.
const MAX_ALTERNATIVES: usize = 1024;

/// The predicates of guards that compute, and their operators.
const OPERATIONS: [(&str, &str); 10] = [
    ("add", "+"),
    ("subtract", "-"),
    ("multiply", "*"),
    ("divide", "/"),
    ("modulo", "mod"),
    ("and", "/\\"),
    ("or", "\\/"),
    ("exclusive_or", "xor"),
    ("shift_left", "<<"),
    ("shift_right", ">>"),
];

/// The module that is being read.
pub(super) struct Module<'a> {
    pub name: Atom,
    pub constants: FxHashMap<Atom, Term>,
    pub is_library: bool,
    pub program: &'a mut Program,
}

pub(super) struct Written<'a> {
    head: Term,
    span: Span,
    guard: Option<Located<'a>>,
    body: Option<Located<'a>>,
    comments: &'a [String],
}

impl<'a> Written<'a> {
    pub fn of(sentence: &'a Sentence) -> Written<'a> {
        let at = sentence.read.located();
        let (head, guard, body) = match at.term.functor() {
            Some((":-", [_, rest])) if matches!(rest.functor(), Some(("|", [_, _]))) => {
                (at.arg(0), Some(at.arg(1).arg(0)), Some(at.arg(1).arg(1)))
            }
            Some((":-", [_, _])) => (at.arg(0), None, Some(at.arg(1))),
            _ => (at, None, None),
        };
        let (span, comments) = (sentence.span(head), &sentence.comments);
        Written { head: head.term.clone(), span, guard, body, comments }
    }
}

/// The conjunctions of which one must hold; `None` if they are too many.
fn alternatives(guard: Located) -> Option<Vec<Vec<Located>>> {
    let mut all = vec![Vec::new()];
    for member in members(guard) {
        let cases = member.operands(";");
        let endings = match cases.len() {
            1 => vec![cases],
            _ => cases
                .into_iter()
                .map(|own| deep(|| alternatives(own)))
                .collect::<Option<Vec<_>>>()?
                .concat(),
        };
        (all.len() * endings.len() <= MAX_ALTERNATIVES).then_some(())?;
        all = all
            .iter()
            .flat_map(|start| endings.iter().map(move |end| [&start[..], end].concat()))
            .collect();
    }
    Some(all)
}

/// The test that a goal of a guard makes, where its name is another.
fn test_of(goal: Term, is_method: bool) -> Term {
    let Some((name, args)) = goal.functor() else { return goal };
    let operator = OPERATIONS.iter().find(|(own, _)| *own == name);
    match (name, args, operator) {
        (_, [a, b, result], Some((_, operator))) if !is_method => Term::compound(
            ":=",
            [result.clone(), Term::compound(*operator, [a.clone(), b.clone()])],
        ),
        ("element" | "size" | "less_than" | "not_less_than", ..) if is_method => {
            Term::compound(format!("${name}"), args.to_vec())
        }
        ("greater_than", ..) if is_method => Term::compound("$>", args.to_vec()),
        ("not_greater_than", ..) if is_method => Term::compound("$=<", args.to_vec()),
        ("equal", ..) if is_method => Term::compound("$=:=", args.to_vec()),
        ("not_equal", ..) if is_method => Term::compound("$=\\=", args.to_vec()),
        ("module" | "predicate" | "arity", ..) if is_method => {
            Term::compound(format!("${name}"), args.to_vec())
        }
        _ => goal,
    }
}

/// Whether this is a test that only the library may make.
fn is_private(goal: &Term) -> bool {
    let name = goal.name().and_then(|name| name.strip_prefix('$'));
    name.is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

/// The parts of one clause.
#[derive(Default)]
struct Parts {
    unifier: Substitution,
    is_false: bool,
    is_otherwise: bool,
    conditions: Vec<Call>,
    outputs: Vec<Equation>,
    calls: Vec<Call>,
}

impl Parts {
    fn test(&mut self, goal: &Term, expansion: &mut Expansion) -> Outcome<()> {
        let (span, mut chain) = (expansion.span, vec![goal]);
        while let Some((":", [first, rest])) = chain[chain.len() - 1].functor() {
            chain.splice(chain.len() - 1.., [first, rest]);
        }
        let (goal, is_method) = match (chain[0].as_atom(), &chain[..]) {
            (Some("inline"), [_, _, ..]) => return Err(unsupported("inline C is", span)),
            (Some("generic"), [_, method, outputs @ ..]) => {
                let add = |goal, output: &&Term| Term::compound("+", [goal, Term::clone(output)]);
                (outputs.iter().fold(Term::clone(method), add), true)
            }
            (Some("builtin"), [_, goal]) => (Term::clone(goal), false),
            _ => (goal.clone(), false),
        };
        let goal = expansion.goal(&goal, None)?;
        let is_allowed = expansion.is_library || !is_private(&goal);
        let goal = test_of(goal, is_method);
        self.take_assignments(expansion, |parts| &mut parts.conditions)?;
        match goal.functor().unwrap_or_default() {
            ("=", [left, right]) => self.is_false |= !self.unifier.unify(left, right),
            ("fail" | "false", []) => self.is_false = true,
            ("otherwise", []) => self.is_otherwise = true,
            (name, args) if is_allowed && Primitive::find(name, args.len()).is_some() => {
                self.conditions.push(Call { term: expansion.arithmetic(goal)?, span });
            }
            _ => {
                let help = "a guard holds only `=` and the predefined tests";
                return Err(malformed("a guard cannot hold this", span).help(help));
            }
        }
        Ok(())
    }

    fn take_assignments(
        &mut self,
        expansion: &mut Expansion,
        list: fn(&mut Parts) -> &mut Vec<Call>,
    ) -> Outcome<()> {
        for assignment in std::mem::take(&mut expansion.assignments) {
            list(self).push(Call { term: expansion.arithmetic(assignment)?, span: expansion.span });
        }
        Ok(())
    }

    fn call(&mut self, mut goal: &Term, expansion: &mut Expansion) -> Outcome<()> {
        let (span, mut module, mut priority) = (expansion.span, "", None);
        while let Some((mark @ ("@" | ":"), [first, second])) = goal.functor() {
            goal = if mark == "@" { first } else { second };
            match (mark, first.as_atom(), second.functor()) {
                (":", Some("inline"), _) => return Err(unsupported("inline C is", span)),
                (":", Some(name), _) => module = name,
                (":", ..) => return Err(malformed("the module of a goal must be an atom", span)),
                (.., Some(("priority", [amount]))) => {
                    priority = Some(("false", expansion.term(amount)?))
                }
                (.., Some(("lower_priority", [amount]))) => {
                    priority = Some(("true", expansion.term(amount)?))
                }
                (.., Some(("lower_priority", []))) => priority = Some(("true", Term::Int(1))),
                (.., Some(("node", [_]))) => {}
                _ => {
                    let help = "the pragmas are `priority(N)`, `lower_priority(N)`, `lower_priority` and `node(N)`";
                    return Err(malformed("this goal has an unknown pragma", span).help(help));
                }
            }
        }
        let goal = expansion.goal(goal, None)?;
        self.take_assignments(expansion, |parts| &mut parts.calls)?;
        let named = |name: String, args: &[Term]| Term::compound(name, args.to_vec());
        let term = match (module, goal.functor().unwrap_or_default()) {
            ("" | "builtin", ("true", [])) => return Ok(()),
            ("" | "builtin", ("=", [left, right])) => {
                self.outputs.push(Equation { left: left.clone(), right: right.clone(), span });
                return Ok(());
            }
            ("" | "builtin", (":=" | "$:=", [_, _])) => {
                self.calls.push(Call { term: expansion.arithmetic(goal)?, span });
                return Ok(());
            }
            ("", ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=" | "|" | "!" | "\\+" | "is", _)) => {
                let help = "a test belongs before the bar `|`, and `:=` computes";
                return Err(malformed("this cannot be a goal of a body", span).help(help));
            }
            ("", ("=..", [term, list])) if let Some((":", [_, term])) = term.functor() => {
                named("functor_table:=..".into(), &[term.clone(), list.clone()])
            }
            ("generic", ("new", [Term::Atom(class), args @ ..])) => {
                named(format!("$new:{class}"), args)
            }
            ("generic", ("call", [predicate, args @ ..])) => {
                Term::compound("generic:apply", [predicate.clone(), named("{}".into(), args)])
            }
            (_, (name, args)) => {
                if let ("unix" | "klicio", [stream]) = (module, args) {
                    expansion.check_messages(stream)?;
                }
                named(format!("{module}:{name}"), args)
            }
        };
        let with = |(is_lower, amount)| {
            Term::compound(PRAGMA, [term.clone(), Term::atom(is_lower), amount])
        };
        self.calls.push(Call { term: priority.map(with).unwrap_or(term), span });
        Ok(())
    }
}

impl Module<'_> {
    /// The module in which a file starts.
    pub fn new(program: &mut Program) -> Module<'_> {
        Module { name: "main".into(), constants: Default::default(), is_library: false, program }
    }

    pub fn add(
        &mut self,
        written: Written,
        sentence: &Sentence,
        is_otherwise: bool,
    ) -> Outcome<()> {
        let guards =
            written.guard.map_or(Some(vec![Vec::new()]), alternatives).ok_or_else(|| {
                let message = format!("this guard has more than {MAX_ALTERNATIVES} alternatives");
                Diagnostic::error("limit", message).at(written.span, "")
            })?;
        let mut flags = [is_otherwise].into_iter().chain(std::iter::repeat(false));
        guards.iter().try_for_each(|guard| {
            self.clause(&written, guard, sentence, flags.next() == Some(true))
        })
    }

    fn clause(
        &mut self,
        written: &Written,
        guard: &[Located],
        sentence: &Sentence,
        is_otherwise: bool,
    ) -> Outcome<()> {
        let (constants, span) = (&self.constants.clone(), written.span);
        let (variables, (current, assignments)) =
            (variables_of(&sentence.read), Default::default());
        let mut expansion = Expansion {
            is_library: self.is_library,
            constants,
            variables,
            current,
            assignments,
            span,
        };
        let (mut parts, mut ends) = (Parts::default(), Vec::new());
        let head = expansion.goal(&written.head, Some(&mut ends))?;
        let (name, arity) = (head.name().cloned().unwrap_or_default(), head.args().len());
        if arity > MAX_ARITY
            || ["=", ":=", ",", "|", ":", ";", "[|]"].contains(&&*name) && arity == 2
        {
            return Err(malformed(format!("{}/{arity} cannot be defined", brief(name)), span));
        }
        let key = PredicateKey::new(format!("{}:{name}", self.name), arity);
        self.program.predicates.entry(key.clone()).or_default();
        parts.take_assignments(&mut expansion, |parts| &mut parts.conditions)?;
        for test in guard {
            expansion.span = sentence.span(*test);
            parts.test(test.term, &mut expansion)?;
        }
        let body: Vec<Located> = written.body.into_iter().flat_map(members).collect();
        for (index, goal) in body.iter().enumerate() {
            expansion.span = sentence.span(*goal);
            if !matches!(goal.term.functor(), Some((";" | "->", [_, _]))) {
                parts.call(goal.term, &mut expansion)?;
                continue;
            }
            let others = guard.iter().chain(&body[..index]).chain(&body[index + 1..]);
            let outside =
                others.flat_map(|own| own.term.vars()).chain(written.head.vars()).collect();
            let call = deep(|| self.conditional(&name, *goal, &outside, sentence))?;
            parts.call(&call, &mut expansion)?;
        }
        for (pair, end) in ends {
            let right = Term::Var(*expansion.current.get(&pair).unwrap_or(&pair));
            parts.outputs.push(Equation { left: Term::Var(end), right, span });
        }
        let Parts { unifier, is_false, conditions, outputs, calls, .. } = &parts;
        let solved =
            |calls: &[Call]| calls.iter().map(|own| own.map(|term| unifier.apply(term))).collect();
        let mut variables = expansion.variables;
        let inputs = head.args().iter().map(|arg| {
            let name = arg.as_var().and_then(|var| variables.name(var)).cloned();
            Equation { left: Term::Var(variables.fresh(name)), right: unifier.apply(arg), span }
        });
        let mut layer =
            Layer { inputs: inputs.collect(), conditions: solved(conditions), outputs: Vec::new() };
        layer.outputs.extend(outputs.iter().map(|own| own.map(|term| unifier.apply(term))));
        if *is_false {
            // It stays, since it may carry an `otherwise`.
            layer.conditions.insert(0, Call { term: Term::compound("list", [Term::nil()]), span });
        }
        let is_large = |part: &Term| {
            part.args().len() > SMALL_VECTOR && part.name().is_some_and(|own| own == "{}")
        };
        if layer.inputs.iter().flat_map(|own| own.right.subterms()).any(is_large) {
            let feature = format!("patterns for vectors of more than {SMALL_VECTOR} elements are");
            return Err(
                unsupported(&feature, span).help("use vector/2 and vector_element/3 in the guard")
            );
        }
        let head =
            Term::compound(key.name.clone(), layer.inputs.iter().map(|own| own.left.clone()));
        let (is_otherwise, comments) =
            (is_otherwise || parts.is_otherwise, written.comments.to_vec());
        let (layers, body) = (vec![layer], solved(calls));
        let clause = Clause { head, layers, body, is_otherwise, variables, span, comments };
        self.program.predicates.entry(key).or_default().push(clause);
        Ok(())
    }

    /// Defines the predicate of `( Guard -> Body ; ... )`, and gives its call.
    fn conditional(
        &mut self,
        parent: &str,
        at: Located,
        outside: &FxHashSet<Var>,
        sentence: &Sentence,
    ) -> Outcome<Term> {
        let mut pairs = Vec::new();
        pair_names(at.term, &mut pairs);
        let shared = distinct_vars(
            at.term.vars().filter(|var| outside.contains(var) && !pairs.contains(var)),
        );
        let name = format!("{parent}_if#{}", self.program.predicates.len());
        let start = Term::compound(name, shared.into_iter().map(Term::Var));
        let add = |goal, pair| Term::compound("-", [goal, Term::Var(pair)]);
        let (head, mut is_otherwise) = (distinct_vars(pairs).into_iter().fold(start, add), false);
        for case in at.operands(";") {
            let span = sentence.span(case);
            match case.term.functor() {
                Some(("otherwise", [])) => is_otherwise = true,
                Some(("alternatively", [])) => {}
                Some(("->", [_, _])) => {
                    let (guard, body) = (Some(case.arg(0)), Some(case.arg(1)));
                    let written = Written { head: head.clone(), span, guard, body, comments: &[] };
                    self.add(written, sentence, std::mem::take(&mut is_otherwise))?;
                }
                _ => {
                    let help = "write `( X > 0 -> p(X) ; otherwise ; true -> q(X) )`";
                    return Err(malformed("a case needs a guard and an arrow", span).help(help));
                }
            }
        }
        Ok(head)
    }
}
