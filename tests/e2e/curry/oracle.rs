//! Runs goals in SWI-Prolog and in Sprite, and reads both systems' answers as terms.
//!
//! Sprite starts slowly, so all goals of a program go into one `main`. Goal `n` with the variables
//! `X` and `Y` answers `answer_n(X, Y)`.

use hornpipe::analysis::Symbol;
use hornpipe::analysis::types::boxed;
use hornpipe::curry::{self, Output};
use hornpipe::diagnostic::{Diagnostic, Span};
use hornpipe::horn::{Goal, GoalKind, Query, Variables};
use hornpipe::load::load_text;
use hornpipe::logic::{canonical, shift};
use hornpipe::source::Sources;
use hornpipe_runtime::syntax::{Operators, Term, WriteOptions, term_to_string};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use wait_timeout::ChildExt;

/// Answers as text, with variables named in order of appearance.
pub type Answers = BTreeSet<String>;

const DRIVER: &str = "
:- oracle:last([a], _), oracle:foldl(plus, [], 0, _). % Autoloading would use up the limit.
:- forall(member(L, [error, aggregate, yall, pairs]), oracle:use_module(library(L))).
oracle_try(N, Text) :-
    term_string(Goal, Text), term_variables(Goal, Vars), atom_concat(answer_, N, Name),
    Answer =.. [Name|Vars],
    catch(call_with_inference_limit(findnsols(300, Answer, Goal, All), 20000, Outcome), _, fail), !,
    Outcome \\== inference_limit_exceeded, length(All, Count), Count < 300,
    format('ended(~d).~n', [N]),
    forall(member(Each, All), format('found(~k).~n', [Each])).
";

/// The exit code, if the process ended in time, and all that it wrote to each stream.
pub fn run(command: &mut Command, seconds: u64) -> (Option<i32>, String, String) {
    let files = [(); 2].map(|()| tempfile::NamedTempFile::new().unwrap());
    let command = command.stdin(Stdio::null()).stdout(files[0].reopen().unwrap());
    let mut child =
        command.stderr(files[1].reopen().unwrap()).spawn().expect("the tool is installed");
    let status = child.wait_timeout(Duration::from_secs(seconds)).unwrap();
    let _ = (child.kill(), child.wait());
    let [out, err] =
        files.map(|f| String::from_utf8_lossy(&std::fs::read(f).unwrap()).into_owned());
    (status.and_then(|status| status.code()), out, err)
}

fn tools() -> PathBuf {
    let named =
        std::env::var_os("HORNPIPE_CURRY_BIN").expect("HORNPIPE_CURRY_BIN names the Curry tools");
    std::path::absolute(named).unwrap()
}

pub fn show(term: &Term) -> String {
    term_to_string(&canonical(term), &Operators::new(), &WriteOptions::WRITEQ)
}

/// The goals that SWI-Prolog runs to their end without an error, and their answers.
pub fn prolog_answers(source: &str, goals: &[String]) -> (Vec<usize>, Answers) {
    let folder = tempfile::tempdir().unwrap();
    let tries = goals
        .iter()
        .enumerate()
        .map(|(n, goal)| format!(":- ignore(oracle_try({n}, {goal:?})).\n"));
    let heading = ":- op(1150, fx, function), op(1150, fx, type).\nfunction(_). type(_).\n";
    let flag = ":- set_prolog_flag(occurs_check, error).\n";
    let file = folder.path().join("program.pl");
    let own = load_text(source).program.predicates.into_keys().filter(|key| key.name == "length");
    let own: String = own
        .map(|key| {
            format!(":- redefine_system_predicate(length({})).\n", vec!["_"; key.arity].join(","))
        })
        .collect();
    let driver = DRIVER.replace("length(", "system:length(").replace("member(", "lists:member(");
    std::fs::write(
        &file,
        format!("{heading}{own}{source}\n{driver}{flag}{}", tries.collect::<String>()),
    )
    .unwrap();
    let (_, out, _) = run(Command::new("swipl").args(["-q", "-g", "halt"]).arg(file), 60);
    let facts = load_text(&out).program.predicates.into_values().flat_map(|p| p.clauses);
    let (mut ended, mut answers) = (Vec::new(), Answers::new());
    for fact in facts {
        match fact.head.functor() {
            Some(("ended", [Term::Int(n)])) => ended.push(*n as usize),
            _ => answers.extend(fact.head.args().iter().map(show)),
        }
    }
    (ended, answers)
}

/// The module whose `main` has the answers of the goals whose numbers are in `chosen`.
pub fn compile(
    source: &str,
    goals: &[String],
    chosen: &[usize],
    options: &curry::Options,
) -> Result<Output, Vec<Diagnostic>> {
    let loaded = load_text(source);
    if loaded.has_errors() {
        return Err(loaded.diagnostics);
    }
    let (mut variables, span) = (Variables { names: vec![Some("Answer".into())] }, Span::default());
    let branches = chosen.iter().map(|&n| {
        let mut query = loaded.query(&goals[n], &mut Sources::new()).unwrap();
        let first = variables.count() as u32;
        query.goal.update_calls(&mut |call| *call = shift(call, first));
        let own: Vec<Term> =
            query.variables.names.iter().map(|_| Term::Var(variables.fresh(None))).collect();
        let answer =
            Term::compound("=", [Term::var(0), Term::compound(format!("answer_{n}"), own)]);
        Goal::and([query.goal, Goal::call(answer, span)], span)
    });
    let goal = Goal { kind: GoalKind::Or(branches.collect()), span };
    let query = (!chosen.is_empty()).then_some(Query { goal, variables });
    let (output, diagnostics) = curry::compile(loaded.program, query.as_ref(), options);
    output.ok_or(diagnostics)
}

/// Type-checks modules named `Main`, in a folder that keeps the compiled Prelude.
pub fn front_end(folder: &Path, text: &str) -> Result<(), String> {
    let library = std::fs::read_dir(tools().join("../lib")).unwrap().flatten();
    let mut bases = library.map(|python| python.path().join("site-packages/curry/_sprite/curry"));
    let base = bases.find(|base| base.exists()).expect("currylang is installed");
    std::fs::write(folder.join("Main.curry"), text).unwrap();
    let _ = std::fs::remove_dir_all(folder.join(".curry"));
    let mut command = Command::new(tools().join("curry-frontend"));
    command.args(["--flat", "-W", "none", "-o", ".curry/pakcs-3.4.1", "-i"]).arg(base);
    match run(command.arg("Main").current_dir(folder), 120) {
        (Some(0), ..) => Ok(()),
        (_, out, err) => Err(out + &err),
    }
}

/// What Sprite prints for a module named `Main`, and whether it ended in time.
pub fn sprite(text: &str, seconds: u64) -> Result<(String, bool), String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Main.curry"), text).unwrap();
    let mut command = Command::new(tools().join("sprite-exec"));
    command.arg("Main.curry").env("PYTHONUNBUFFERED", "1").current_dir(folder.path());
    let path = std::env::var_os("PATH").unwrap_or_default();
    let folders = std::iter::once(tools()).chain(std::env::split_paths(&path));
    command.env("PATH", std::env::join_paths(folders).unwrap());
    match run(&mut command, seconds) {
        (code @ (Some(0 | 2) | None), out, _) => Ok((out, code.is_some())),
        (_, _, err) => Err(err),
    }
}

/// The values of `main`, and whether the search ended.
pub fn curry_answers(output: &Output, seconds: u64) -> Result<(Answers, bool), String> {
    let (out, did_end) = sprite(&output.text, seconds)?;
    let symbols = output.names.constructors.iter().map(|(symbol, name)| (name.as_str(), symbol));
    let mut values =
        Values { symbols: symbols.collect(), tokens: Vec::new(), variables: Vec::new() };
    let lines = out.lines().filter(|line| !line.starts_with("***"));
    Ok((lines.map(|line| show(&values.line(line))).collect(), did_end))
}

/// The Prolog term that a constructor of the typed program builds.
pub fn unboxed(symbol: &Symbol, mut args: Vec<Term>) -> Term {
    match symbol {
        Symbol::Functor(name, _) if name == boxed::NIL => Term::nil(),
        Symbol::Functor(name, _) if name == boxed::CONS => {
            Term::cons(args.remove(0), args.remove(0))
        }
        Symbol::Functor(name, _) if name == boxed::INT => args.remove(0),
        _ => boxed::number(symbol).unwrap_or_else(|| symbol.apply(args)),
    }
}

/// Reads the values that Sprite prints.
struct Values<'a> {
    symbols: HashMap<&'a str, &'a Symbol>,
    /// The rest of the line, last token first.
    tokens: Vec<String>,
    variables: Vec<String>,
}

impl Values<'_> {
    fn line(&mut self, line: &str) -> Term {
        self.tokens.clear();
        for (n, part) in line.split('"').enumerate() {
            let spaced = "()[],:"
                .chars()
                .fold(part.to_string(), |text, c| text.replace(c, &format!(" {c} ")));
            match n % 2 {
                0 => self.tokens.extend(spaced.split_whitespace().map(String::from)),
                _ => self.tokens.push(format!("\"{}", part.replace("\\\\", "\\"))),
            }
        }
        self.tokens.reverse();
        self.variables.clear();
        self.value()
    }

    fn skip(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| next == token).is_some()
    }

    fn value(&mut self) -> Term {
        let head = self.operand(true);
        if self.skip(":") { Term::cons(head, self.value()) } else { head }
    }

    fn operand(&mut self, with_arguments: bool) -> Term {
        let token = self.tokens.pop().expect("a whole value");
        if token == "(" || token == "[" {
            let mut items = Vec::new();
            while !self.skip(")") && !self.skip("]") {
                items.push(self.value());
                self.skip(",");
            }
            return if token == "[" {
                Term::list(items)
            } else {
                items.pop().unwrap_or(Term::atom("()"))
            };
        }
        if token.starts_with('_') {
            self.variables.push(token.clone());
            return Term::var(self.variables.iter().position(|name| *name == token).unwrap() as u32);
        }
        if let Ok(number) = token.parse().map(Term::Int).or_else(|_| token.parse().map(Term::Float))
        {
            return number;
        }
        match self.symbols.get(token.as_str()).copied() {
            Some(symbol) => {
                let count = if with_arguments { symbol.arity() } else { 0 };
                unboxed(symbol, (0..count).map(|_| self.operand(false)).collect())
            }
            // The constructors of `Term`, and those that hold number literals.
            None => match token.trim_end_matches('\'') {
                text if text.starts_with('"') => Term::atom(&text[1..]),
                "Empty" => Term::nil(),
                "Cell" => Term::cons(self.operand(false), self.operand(false)),
                "Struct" => {
                    let (name, args) = (self.operand(false), self.operand(false));
                    Term::compound(
                        name.as_atom().unwrap(),
                        args.as_list().unwrap().into_iter().cloned(),
                    )
                }
                _ => self.operand(false),
            },
        }
    }
}
