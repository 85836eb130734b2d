//! Equational programs (Definitions 2 and 3).

use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::horn::{PredicateKey, TypeDeclaration, Variables};
use crate::ir::logic::{shift, unify, var_limit};
use hornpipe_runtime::syntax::{Operators, Term};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

/// A function symbol or constructor: its name and its number of arguments.
pub type Symbol = PredicateKey;

/// The symbol at the root of a term; `None` for a variable. A number is named by its digits.
pub fn symbol(term: &Term) -> Option<Symbol> {
    match term {
        Term::Var(_) => None,
        _ => Symbol::of(term).or_else(|| Some(Symbol::new(term.to_string(), 0))),
    }
}

/// `term` with other arguments.
pub(crate) fn with_args(term: &Term, args: impl IntoIterator<Item = Term>) -> Term {
    term.name().map_or_else(|| term.clone(), |name| Term::compound(name.clone(), args))
}

/// Terms as one term, to match or rename them together.
pub(crate) fn tuple(terms: &[Term]) -> Term {
    Term::compound("t", terms.iter().cloned())
}

/// `left -> right`.
#[derive(Clone, Debug)]
pub struct Rule {
    /// A defined symbol applied to terms.
    pub left: Term,
    /// A term with no variable that the left side lacks. A conditional rule has
    /// `'$if'(Term, Condition...)` here, and its conditions may bind more variables.
    pub right: Term,
    /// The names of the variables.
    pub variables: Variables,
    /// The rule's place.
    pub span: Span,
    /// The place of each subterm of the left side and then of the right, in preorder. It is empty
    /// if the rule was not read from text.
    pub places: Vec<Span>,
    /// The lines of the comments before it.
    pub comments: Vec<String>,
}

impl Rule {
    /// A rule with no comments, every part of which is placed at `span`.
    pub fn new(left: Term, right: Term, variables: Variables, span: Span) -> Rule {
        Rule { left, right, variables, span, places: Vec::new(), comments: Vec::new() }
    }

    /// Each subterm of both sides, in preorder, with its place.
    pub fn subterms(&self) -> impl Iterator<Item = (&Term, Span)> {
        let places = self.places.iter().copied().chain(std::iter::repeat(self.span));
        self.left.subterms().chain(self.right.subterms()).zip(places)
    }

    /// Refuses what Definitions 1 and 2 forbid.
    fn check(&self) -> Result<(), Diagnostic> {
        let left = &self.left;
        let name = |var| brief(self.variables.name(var).map_or("_", |name| name.as_str()));
        let place = self.places.first().copied().unwrap_or(self.span);
        if let Some(var) = left.as_var() {
            let message = format!("the left side of this rule is the variable {}", name(var));
            return Err(Diagnostic::error("variable-left-side", message)
                .at(place, "")
                .help("the left side must be a function applied to arguments"));
        }
        let new = self.unbound_variable().and_then(|var| {
            self.subterms().find(|(term, _)| **term == Term::Var(var)).map(|(_, at)| (var, at))
        });
        new.map_or(Ok(()), |(var, span)| {
            let message = format!("the variable {} is on the right side alone", name(var));
            Err(Diagnostic::error("extra-variable", message)
                .at(span, "")
                .at(place, "it does not occur here"))
        })
    }

    /// Whether the rule only reorders distinct variables, as commutativity does.
    pub fn is_permutation(&self) -> bool {
        let Rule { left, right, .. } = self;
        let vars =
            |term: &Term| -> FxHashSet<_> { term.args().iter().filter_map(Term::as_var).collect() };
        left.same_root(right) && vars(left).len() == left.args().len() && vars(left) == vars(right)
    }

    /// Whether some term is an instance of both left sides.
    pub fn overlaps(&self, other: &Rule) -> bool {
        let (own, other) = (&self.left, &other.left);
        unify(own, &shift(other, var_limit(own))).is_some()
    }
}

/// `:- func rev(list) = list.`
#[derive(Clone, Debug)]
pub struct Signature {
    /// The symbol applied to the sorts of its arguments.
    pub head: Term,
    /// The sort of its result.
    pub sort: Term,
    /// The declaration's place.
    pub span: Span,
}

/// A defined symbol.
#[derive(Clone, Debug)]
pub struct Function {
    /// The numbers of the rules that have it at the root of their left side.
    pub rules: Vec<usize>,
    /// Its first rule, or else its declaration.
    pub span: Span,
}

/// An equational program.
#[derive(Clone, Debug, Default)]
pub struct System {
    /// The rules, in source order.
    pub rules: Vec<Rule>,
    /// The defined symbols. All others are constructors.
    pub functions: IndexMap<Symbol, Function, FxBuildHasher>,
    /// The `:- type` declarations.
    pub types: Vec<TypeDeclaration>,
    /// The declared sorts of other symbols.
    pub signatures: Vec<Signature>,
    /// The lines of the comment that opens the first file.
    pub header: Vec<String>,
    /// The operators in force at the end of the last file.
    pub operators: Operators,
}

impl System {
    /// Adds a rule.
    ///
    /// # Errors
    /// Its left side is a variable, or its right side has a variable of its own.
    pub fn add(&mut self, rule: Rule) -> Result<(), Diagnostic> {
        rule.check()?;
        let number = self.rules.len();
        self.declare(&rule.left, rule.span).rules.push(number);
        self.rules.push(rule);
        Ok(())
    }

    /// Makes the root of `term` a defined symbol.
    pub(crate) fn declare(&mut self, term: &Term, span: Span) -> &mut Function {
        let symbol = symbol(term).unwrap_or_else(|| Symbol::new("_", 0));
        self.functions.entry(symbol).or_insert(Function { rules: Vec::new(), span })
    }

    /// The number of the defined symbol at the root of `term`, if there is one.
    pub fn function_of(&self, term: &Term) -> Option<usize> {
        self.functions.get_index_of(&symbol(term)?)
    }

    /// The defined symbol of each call in `term`.
    pub fn calls<'a>(&'a self, term: &'a Term) -> impl Iterator<Item = usize> + 'a {
        term.subterms().filter_map(|part| self.function_of(part))
    }

    /// Whether `term` is a constructor term.
    pub fn is_value(&self, term: &Term) -> bool {
        self.calls(term).next().is_none()
    }

    /// Whether the left side has a defined symbol below its root.
    pub fn is_nested(&self, rule: &Rule) -> bool {
        !rule.left.args().iter().all(|arg| self.is_value(arg))
    }

    /// Whether no rule is nested (Definition 3).
    pub fn is_recursive(&self) -> bool {
        !self.rules.iter().any(|rule| self.is_nested(rule))
    }

    /// Whether it is certain that at most one rule applies to any call, and that none is a law.
    pub fn is_deterministic(&self) -> bool {
        const MAX_COMPARISONS: usize = 1 << 20;
        let are_apart = |function: &Function| {
            let rules = function.rules.iter().map(|number| &self.rules[*number]);
            let (closed, open): (Vec<&Rule>, Vec<&Rule>) =
                rules.partition(|rule| rule.left.is_ground());
            let distinct: FxHashSet<&Term> = closed.iter().map(|rule| &rule.left).collect();
            distinct.len() == closed.len()
                && open.len() * function.rules.len() <= MAX_COMPARISONS
                && open.iter().enumerate().all(|(index, rule)| {
                    !open[..index].iter().chain(&closed).any(|other| rule.overlaps(other))
                })
        };
        self.is_recursive()
            && !self.rules.iter().any(Rule::is_permutation)
            && self.functions.values().all(are_apart)
    }
}
