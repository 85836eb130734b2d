//! The answers of a query.

use super::Engine;
use crate::heap::Word;
use crate::machine::nested::Collection;
use crate::machine::solve::OpenQuery;
use crate::machine::{Error, Machine, Numbering, Raised};
use crate::syntax::{Atom, Operators, Term, Var, WriteOptions, letter_name, term_to_string};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;

/// One answer: a value for each variable of the query.
///
/// It displays as a line of `hornpipe run`: `X = [], Y = [1]`, or `true`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    values: Vec<(u32, Option<Atom>, Term)>,
    goals: Vec<Term>,
}

impl Answer {
    /// The value of the variable with this name in the text of the query.
    pub fn get(&self, name: &str) -> Option<&Term> {
        self.named().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// The value of the variable with this number in the query's term.
    pub fn value(&self, number: u32) -> Option<&Term> {
        self.values.iter().find(|(own, ..)| *own == number).map(|(.., value)| value)
    }

    /// The named variables and their values, in order of first appearance.
    pub fn named(&self) -> impl Iterator<Item = (&str, &Term)> {
        self.values.iter().filter_map(|(_, name, value)| Some((name.as_deref()?, value)))
    }

    /// The constraints and goals that still wait on the variables of the values.
    pub fn goals(&self) -> &[Term] {
        &self.goals
    }

    /// The answer's line: the bindings, then the goals that wait. An unbound variable of the query
    /// that occurs in those keeps its name. Others are `_A`, `_B`, ... in order of appearance.
    pub fn line(&self, operators: &Operators) -> String {
        let shown = || self.named().filter(|(name, _)| !name.starts_with('_'));
        let waiting: FxHashSet<Var> = self.goals.iter().flat_map(Term::vars).collect();
        let mut names: FxHashMap<Var, String> = FxHashMap::default();
        let mut bindings = Vec::new();
        for (name, value) in shown() {
            match value.as_var().filter(|own| waiting.contains(own) && !names.contains_key(own)) {
                Some(variable) => _ = names.insert(variable, name.to_owned()),
                None => bindings.push((name, value)),
            }
        }
        let named = names.len();
        for variable in bindings.iter().map(|own| own.1).chain(&self.goals).flat_map(Term::vars) {
            let next = (names.len() - named) as u64;
            names.entry(variable).or_insert_with(|| format!("_{}", letter_name(next)));
        }
        let name = |variable: Var| names[&variable].clone();
        let text = |term: &Term, priority| {
            let options =
                WriteOptions { priority, variable_name: Some(&name), ..WriteOptions::WRITEQ };
            term_to_string(term, operators, &options)
        };
        let bindings =
            bindings.iter().map(|(name, value)| format!("{name} = {}", text(value, 699)));
        let parts: Vec<String> =
            bindings.chain(self.goals.iter().map(|own| text(own, 999))).collect();
        if parts.is_empty() { "true".to_owned() } else { parts.join(", ") }
    }
}

/// The answer with these names and values for the variables 0, 1, ...
impl FromIterator<(Option<Atom>, Term)> for Answer {
    fn from_iter<I: IntoIterator<Item = (Option<Atom>, Term)>>(bindings: I) -> Answer {
        let numbered = (0..).zip(bindings).map(|(number, (name, value))| (number, name, value));
        Answer { values: numbered.collect(), goals: Vec::new() }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.line(&Operators::new()))
    }
}

/// The answers of a query, in Prolog's order. It ends after an error, and may be dropped early.
#[must_use = "the query runs only when an answer is asked for"]
pub struct Answers<'a> {
    pub(crate) engine: &'a mut Engine,
    /// Why the query could not start.
    error: Option<Error>,
    /// The numbers of the variables that the query watches.
    numbers: Vec<u32>,
    names: Vec<Option<Atom>>,
}

impl<'a> Answers<'a> {
    pub(super) fn new(
        engine: &'a mut Engine,
        error: Option<Error>,
        numbers: Vec<u32>,
        names: Vec<Option<Atom>>,
    ) -> Answers<'a> {
        Answers { engine, error, numbers, names }
    }

    pub(super) fn failed(engine: &'a mut Engine, error: Error) -> Answers<'a> {
        // This closes a query that an earlier iterator left open.
        let error = engine.machine().err().unwrap_or(error);
        Answers::new(engine, Some(error), Vec::new(), Vec::new())
    }

    /// Whether there is surely no further answer: the last one left no choice point.
    pub fn is_exhausted(&self) -> bool {
        match (&self.engine.machine, self.engine.open) {
            (Ok(machine), Some((query, ..))) => machine.is_exhausted(query),
            _ => true,
        }
    }

    /// An answer's line, with the program's operators. If the program's own output has stopped
    /// in the middle of a line, it starts with a line break.
    pub fn line(&mut self, answer: Option<&Answer>) -> String {
        let Ok(machine) = &mut self.engine.machine else { return String::new() };
        let column = machine
            .streams
            .writer(crate::machine::streams::USER_OUTPUT)
            .map(|output| std::mem::take(&mut output.position.column));
        let text = answer.map_or_else(
            || "false".to_owned(),
            |answer| answer.line(&machine.session.namespace.operators),
        );
        if column > Some(0) { format!("\n{text}") } else { text }
    }
}

impl Iterator for Answers<'_> {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Result<Answer, Error>> {
        if let Some(error) = self.error.take() {
            return Some(Err(error));
        }
        Some(self.engine.advance().transpose()?.and_then(|(machine, query)| {
            let mut numbering = Numbering::default();
            let values = self.numbers.iter().enumerate().map(|(index, &number)| {
                let name = self.names.get(number as usize).cloned().flatten();
                Some((number, name, machine.try_export(query.value(index), &mut numbering)?))
            });
            let values = values.collect::<Option<_>>().ok_or_else(Error::out_of_memory)?;
            let goals = remaining_goals(machine, query, self.numbers.len(), &mut numbering);
            Ok(Answer { values, goals: goals.map_err(|_| machine.take_error())? })
        }))
    }
}

/// The goals that wait on the first `count` values of a query.
fn remaining_goals(
    machine: &mut Machine,
    query: OpenQuery,
    count: usize,
    numbering: &mut Numbering,
) -> Result<Vec<Term>, Raised> {
    if !numbering.words.iter().any(|&word| machine.is_attributed(word)) {
        return Ok(Vec::new());
    }
    let values: Vec<Word> = (0..count).map(|index| query.value(index)).collect();
    let (values, goals) = (machine.list(&values)?, machine.var());
    let goal = machine.compound("$remaining_goals", &[values, goals]);
    let read = |machine: &mut Machine, inner: OpenQuery| {
        inner.value(0).elements().map(|goal| machine.export(goal, numbering)).collect()
    };
    Ok(machine.solve_nested(goal, &[goals], Collection::Suspended, read)?.unwrap_or_default())
}
