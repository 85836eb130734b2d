//! Cluster sequents (Definition 5), and Algorithms A and B, which make them from rules.
//!
//! ```text
//! rev(cons(I, X)) -> append(rev(X), cons(I, nil)).
//! rev(cons(I, X), Z) :- rev(X, *U), append(*U, cons(I, nil), Z).
//!
//! rev(rev(X)) -> X.
//! rev(X, *U), rev(*U, X) :- true.
//! ```

use super::condition::{Condition, DIFFERENT, Relation, provided};
use super::system::{Rule, System, symbol, tuple, with_args};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::Variables;
use crate::ir::logic::Substitution;
use hornpipe_runtime::syntax::{Operators, Term, Var, deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// The name of the term that stands for what a sequent with one atom says exists.
pub const WITNESS: &str = "$witness";

/// The name of the term that stands for a fixed variable of a question.
pub const FIXED: &str = "$fixed";

/// `conclusion :- premise`.
#[derive(Clone, Debug)]
pub struct ClusterSequent {
    /// One atom or more.
    pub conclusion: Vec<Term>,
    /// Any number of atoms.
    pub premise: Vec<Term>,
    /// The inferred variables. The others are fixed.
    pub inferred: FxHashSet<Var>,
    /// The names of the variables.
    pub variables: Variables,
    /// The place of the sequent, or of the rule that it came from.
    pub span: Span,
    /// The lines of the comments before it.
    pub comments: Vec<String>,
}

/// A logic program (Definition 7).
#[derive(Clone, Debug, Default)]
pub struct ClusterProgram {
    /// The sequents, in source order.
    pub sequents: Vec<ClusterSequent>,
    /// Whether the user wrote rules, whose variables stand only for values.
    pub is_from_rules: bool,
    /// The lines of the comment that opens the first file.
    pub header: Vec<String>,
    /// The operators in force at the end of the last file.
    pub operators: Operators,
}

/// The atom that says that the root of `call`, applied to `args`, gives `result`.
pub(crate) fn atom(call: &Term, mut args: Vec<Term>, result: Term) -> Term {
    args.push(result);
    Term::compound(symbol(call).map(|symbol| symbol.name).unwrap_or_default(), args)
}

/// The call and the result that an atom stands for; `None` if it has no argument.
pub(crate) fn equation(atom: &Term) -> Option<(Term, &Term)> {
    let (result, args) = atom.args().split_last()?;
    Some((with_args(atom, args.iter().cloned()), result))
}

/// Algorithm A: appends the cluster of `term` to `cluster`, and gives its output term.
pub fn algorithm_a(
    system: &System,
    term: &Term,
    variables: &mut Variables,
    cluster: &mut Vec<Term>,
) -> Term {
    let output = |arg| deep(|| algorithm_a(system, arg, variables, cluster));
    let args: Vec<Term> = term.args().iter().map(output).collect();
    if system.function_of(term).is_none() {
        return with_args(term, args);
    }
    let result = Term::Var(variables.fresh(None));
    cluster.push(atom(term, args, result.clone()));
    result
}

/// Algorithm B: the sequent of one rule. The clusters of its conditions open the premise.
pub fn algorithm_b(system: &System, rule: &Rule) -> ClusterSequent {
    let (mut variables, mut conclusion, mut premise) = (rule.variables.clone(), vec![], vec![]);
    let output = |arg| algorithm_a(system, arg, &mut variables, &mut conclusion);
    let args = rule.left.args().iter().map(output).collect();
    let mut unifier = Substitution::new();
    for Condition { relation, left, right } in rule.conditions() {
        let [left, right] =
            [left, right].map(|side| algorithm_a(system, &side, &mut variables, &mut premise));
        match relation {
            Relation::Same if unifier.unify(&right, &left) => {}
            // No values are equal here, and no value differs from itself.
            Relation::Same => premise.push(Term::compound(DIFFERENT, [left.clone(), left])),
            Relation::Differ => premise.push(Term::compound(DIFFERENT, [left, right])),
        }
    }
    let result = algorithm_a(system, rule.result(), &mut variables, &mut premise);
    conclusion.push(atom(&rule.left, args, result.clone()));
    conclusion.iter_mut().chain(&mut premise).for_each(|atom| *atom = unifier.apply(atom));
    let (left, result) = (unifier.apply(&rule.left), unifier.apply(&result));
    let fixed: FxHashSet<Var> = left.vars().chain(result.vars()).collect();
    let inferred = (0..variables.count() as u32).map(Var).filter(|var| !fixed.contains(var));
    let inferred = inferred.collect();
    name_new_variables(&mut variables, rule.variables.count(), &result);
    let (span, comments) = (rule.span, rule.comments.clone());
    ClusterSequent { conclusion, premise, inferred, variables, span, comments }
}

/// Names the variables from the number `first` on, starting with those of the result.
pub(crate) fn name_new_variables(variables: &mut Variables, first: usize, result: &Term) {
    let taken: FxHashSet<_> = variables.names.iter().flatten().cloned().collect();
    let rounds = std::iter::once(String::new()).chain((1_u64..).map(|round| round.to_string()));
    let names = rounds.flat_map(|round| ["Z", "U", "V", "W"].map(|stem| format!("{stem}{round}")));
    let mut names = names.filter(|name| !taken.contains(name.as_str()));
    for index in result.vars().map(Var::index).chain(0..variables.count()) {
        if index >= first && variables.names[index].is_none() {
            variables.names[index] = names.next().map(Into::into);
        }
    }
}

/// The logic program of an equational one. Sequent `n` comes from rule `n`.
pub fn transform(system: &System) -> ClusterProgram {
    ClusterProgram {
        sequents: system.rules.iter().map(|rule| algorithm_b(system, rule)).collect(),
        is_from_rules: true,
        header: system.header.clone(),
        operators: system.operators.clone(),
    }
}

impl ClusterSequent {
    /// The rule from which Algorithm B makes this sequent, if there is one.
    fn rule(&self) -> Option<Rule> {
        let is_inner = |atom: &&Term| {
            atom.args().last().and_then(Term::as_var).is_some_and(|v| self.inferred.contains(&v))
        };
        let (inner, roots): (Vec<&Term>, Vec<&Term>) = self.conclusion.iter().partition(is_inner);
        let (left, right) = equation(roots.first().filter(|_| roots.len() == 1)?)?;
        let left = nest(&left, inner)?;
        let results = self.premise.iter().filter_map(|atom| atom.args().last()?.as_var());
        let inputs: FxHashSet<Var> = left.vars().collect();
        let is_plain = results.into_iter().all(|var| !inputs.contains(&var))
            && !self.premise.iter().any(is_difference);
        let right = match nest(right, self.premise.iter().collect()).filter(|_| is_plain) {
            Some(right) => right,
            None => {
                let conditions = self.premise.iter().map(condition).collect::<Option<Vec<_>>>()?;
                provided(right.clone(), conditions)
            }
        };
        left.vars().all(|var| !self.inferred.contains(&var)).then(|| Rule {
            comments: self.comments.clone(),
            ..Rule::new(left.clone(), right, self.variables.clone(), self.span)
        })
    }
}

/// Whether the atom says that two values differ.
pub(crate) fn is_difference(atom: &Term) -> bool {
    matches!(atom.functor(), Some((DIFFERENT, [_, _])))
}

/// What an atom of a premise says, as a condition.
fn condition(atom: &Term) -> Option<Condition> {
    let (call, right) = equation(atom)?;
    let (relation, left) = match is_difference(atom) {
        true => (Relation::Differ, atom.args()[0].clone()),
        false => (Relation::Same, call),
    };
    Some(Condition { relation, left, right: right.clone() })
}

/// Undoes Algorithm A. The result of each atom must be a variable that is used just once.
fn nest(output: &Term, cluster: Vec<&Term>) -> Option<Term> {
    let equations = cluster.into_iter().map(equation).collect::<Option<Vec<_>>>()?;
    let mut uses: FxHashMap<Var, usize> = FxHashMap::default();
    for var in equations.iter().flat_map(|(call, _)| call.vars()).chain(output.vars()) {
        *uses.entry(var).or_default() += 1;
    }
    let mut calls = Substitution::new();
    for (call, result) in &equations {
        let var = result.as_var().filter(|var| uses.remove(var) == Some(1))?;
        (!calls.occurs(var, call)).then(|| calls.bind(var, call.clone()))?;
    }
    Some(calls.apply(output))
}

impl ClusterProgram {
    /// Every atom of every sequent.
    pub fn atoms(&self) -> impl Iterator<Item = (&Term, Span)> {
        self.sequents.iter().flat_map(|sequent| {
            sequent.conclusion.iter().chain(&sequent.premise).map(|atom| (atom, sequent.span))
        })
    }

    /// The equational program whose transformation this is. Rule `n` comes from sequent `n`.
    ///
    /// # Errors
    /// A sequent is not the image of a rule.
    pub fn system(&self) -> Result<System, Diagnostic> {
        let refusal = |span| {
            Diagnostic::error("untranslatable", "this sequent does not come from an equation")
                .at(span, "")
                .help("`hornpipe run` takes any cluster program")
        };
        let (header, operators) = (self.header.clone(), self.operators.clone());
        let mut system = System { header, operators, ..System::default() };
        for sequent in &self.sequents {
            let rule = sequent.rule().ok_or_else(|| refusal(sequent.span))?;
            system.add(rule).map_err(|_| refusal(sequent.span))?;
        }
        for (atom, span) in self.atoms().filter(|(atom, _)| !is_difference(atom)) {
            system.declare(&equation(atom).ok_or_else(|| refusal(span))?.0, span);
        }
        // Data that is spelled like a call would be evaluated.
        match self.atoms().find(|(atom, _)| !atom.args().iter().all(|arg| system.is_value(arg))) {
            Some((_, span)) => Err(refusal(span)),
            None => Ok(system),
        }
    }
}

/// A goal: a cluster whose variables are all inferred, and the term to show for each answer.
#[derive(Clone, Debug)]
pub struct ClusterGoal {
    /// The atoms.
    pub atoms: Vec<Term>,
    /// What an answer instantiates.
    pub output: Term,
}

impl ClusterGoal {
    /// The goal whose answers are the values of `term`.
    pub fn evaluating(system: &System, term: &Term) -> ClusterGoal {
        let names = vec![None; crate::ir::logic::var_limit(term) as usize];
        let mut atoms = Vec::new();
        let output = algorithm_a(system, term, &mut Variables { names }, &mut atoms);
        ClusterGoal { atoms, output }
    }

    /// The goal whose answers are the values of the `shown` variables, as arguments of one term.
    pub fn showing(atoms: Vec<Term>, shown: &[Var]) -> ClusterGoal {
        let shown: Vec<Term> = shown.iter().copied().map(Term::Var).collect();
        ClusterGoal { atoms, output: tuple(&shown) }
    }
}
