//! The reader of `.rw` files.

use super::prolog::{Sentence, check_definable, variables_of};
use crate::ir::diagnostic::{Diagnostic, brief};
use crate::ir::horn::{PredicateKey, Variables};
use crate::ir::logic::distinct_vars;
use crate::ir::rewrite::{Form, Literal, Question, Rule, Rules};
use hornpipe_runtime::syntax::{Located, Term};
use rustc_hash::{FxHashMap, FxHashSet};

const FORMS: &str = "write `A -> true`, the iff-rule `A -> B, C` or the if-rule `A, B, C -> B, C`";

type Outcome<T> = Result<T, Diagnostic>;

/// The rules that `sentences` spell, and the faults in their syntax.
pub fn read_rules(sentences: &[Sentence]) -> (Rules, Vec<Diagnostic>) {
    let mut rules = Rules::default();
    let mut diagnostics = Vec::new();
    let defined: FxHashSet<PredicateKey> = sentences.iter().filter_map(first_atom).collect();
    for sentence in sentences {
        diagnostics.extend(sentence.singletons());
        diagnostics.extend(add(&mut rules, sentence, &defined).err());
    }
    (rules, diagnostics)
}

/// The question that the text of `-g` asks.
pub fn question(goal: &Sentence) -> Outcome<Question> {
    let at = goal.read.located();
    let at = if matches!(at.term.functor(), Some(("?-", [_]))) { at.arg(0) } else { at };
    Ok(Question { atoms: conjunction(at, goal)?, variables: variables_of(&goal.read) })
}

/// The predicate that a sentence most likely defines.
fn first_atom(sentence: &Sentence) -> Option<PredicateKey> {
    let mut term = &sentence.read.term;
    while let Some(("->" | ",", [first, _])) = term.functor() {
        term = first;
    }
    PredicateKey::of(term)
}

fn conjunction(at: Located, sentence: &Sentence) -> Outcome<Vec<Literal>> {
    let literal = |atom: Located| {
        let span = sentence.span(atom);
        if atom.term.name().is_none() || atom.term.as_cons().is_some() {
            let what =
                if atom.term.as_var().is_some() { "a variable".into() } else { brief(atom.term) };
            return Err(
                Diagnostic::error("not-callable", format!("{what} is not an atom")).at(span, "")
            );
        }
        Ok(Literal { term: atom.term.clone(), span })
    };
    let atoms = at.operands(",").into_iter().filter(|atom| atom.term.as_atom() != Some("true"));
    atoms.map(literal).collect()
}

fn add(rules: &mut Rules, sentence: &Sentence, defined: &FxHashSet<PredicateKey>) -> Outcome<()> {
    let at = sentence.read.located();
    let malformed = |message| {
        Diagnostic::error("malformed-rule", message).at(sentence.span(at), "").help(FORMS)
    };
    let (left, right) = match at.term.functor() {
        Some(("->", [_, _])) => {
            (conjunction(at.arg(0), sentence)?, conjunction(at.arg(1), sentence)?)
        }
        Some((":-", [_])) => return declare(rules, at.arg(0), sentence),
        Some((":-" | "-->", [_, _])) => {
            return Err(malformed("this is a Prolog clause, not a rule"));
        }
        _ => (conjunction(at, sentence)?, Vec::new()),
    };
    let variables = variables_of(&sentence.read);
    if let [Literal { term: answer, .. }] = &right[..]
        && let Some(key) = PredicateKey::of(answer)
        && key.name.trim_end_matches('_') == "answer"
        && !defined.contains(&key)
        && !left.iter().any(|literal| literal.term == *answer)
    {
        let question = query_rule(left, answer, &variables);
        let question =
            question.ok_or_else(|| malformed("an answer's arguments must be variables"))?;
        return match rules.question.replace(question) {
            Some(_) => Err(malformed("a program has at most one query rule")),
            None => Ok(()),
        };
    }
    let (head, form) = match &left[..] {
        [head] => (head, Form::Iff),
        _ => {
            let head = only_left(&left, &right);
            (head.ok_or_else(|| malformed("this is none of the three kinds of rule"))?, Form::If)
        }
    };
    let Literal { term: head, span } = head.clone();
    PredicateKey::of(&head).map_or(Ok(()), |key| check_definable(&key, span))?;
    let form = if right.is_empty() { Form::Iff } else { form };
    let comments = sentence.comments.clone();
    rules.add(Rule { head, body: right, form, variables, span, comments });
    Ok(())
}

/// The head of an if-rule: all of `right` is also on the left, beside just one more atom.
fn only_left<'a>(left: &'a [Literal], right: &[Literal]) -> Option<&'a Literal> {
    let mut surplus: FxHashMap<&Term, (isize, bool)> = FxHashMap::default();
    for literal in left {
        surplus.entry(&literal.term).or_default().0 += 1;
    }
    for literal in right {
        let (count, _) = surplus.get(&literal.term)?;
        surplus.insert(&literal.term, (count - 1, true));
    }
    let mut own = left.iter().filter(|literal| !surplus[&literal.term].1);
    match own.next() {
        Some(head) => own.all(|other| other.term == head.term).then_some(head),
        None => left.iter().find(|literal| surplus[&literal.term].0 > 0),
    }
}

/// The question that shows the variables of `answer` alone.
fn query_rule(atoms: Vec<Literal>, answer: &Term, variables: &Variables) -> Option<Question> {
    let shown: Vec<_> = answer.args().iter().map(Term::as_var).collect::<Option<_>>()?;
    let mut names = vec![None; variables.count()];
    for var in distinct_vars(shown) {
        names[var.index()] = variables.name(var).cloned();
    }
    Some(Question { atoms, variables: Variables { names } })
}

fn declare(rules: &mut Rules, at: Located, sentence: &Sentence) -> Outcome<()> {
    let key = sentence.dynamic(at)?;
    check_definable(&key, sentence.span(at))?;
    rules.definitions.entry(key).or_default();
    Ok(())
}
