//! The deterministic route: functions over ground values that keep Prolog's order.
//!
//! ```text
//! over(N, Xs, X) :- member(X, Xs), X > N.    over :: Int -> [Int] -> [Int]
//!                                            over n xs = [x | x <- xs, x > n]
//! ```
//!
//! A function's [`Style`] follows from its shape: a value, `Bool`, `Maybe`, a lazy list or `IO`.
//! Where effects or balls mix with backtracking, it is the support type `Answers`.

mod arithmetic;
mod body;
mod cases;
mod primitives;
mod style;
mod values;

use super::declarations::{tuple_text, type_text};
use super::names::Names;
use super::syntax::{apply, lambda, pruned, update, wildcard, word};
use crate::analysis::types::Type;
use crate::ir::functional::{Callee, Expr, Function, Kind, MAX_TUPLE, Rule};
use crate::ir::typed::{self, Body, Primitive, Source, Test, is_input};
use crate::passes::functional::Plan;
use crate::passes::routes::Ordered;
use crate::passes::typed::Behaviour;
use hornpipe_runtime::syntax::{Atom, Term, Var};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use style::{Count, Monad, Style};

/// A function with its signature.
pub struct Definition {
    pub function: Function,
    /// The pieces between which a line may break.
    pub signature: Vec<String>,
}

/// What the route adds to a module.
#[derive(Default)]
pub struct Part {
    pub definitions: Vec<Definition>,
    /// The callees' numbers of those that come from the library.
    pub library: Vec<usize>,
    /// The data types whose values are turned into terms, with the rules of `toTerm`.
    pub instances: Vec<(usize, Vec<Rule>)>,
}

/// What the functions of one module share.
struct Shared<'a> {
    ordered: &'a Ordered,
    plan: &'a Plan,
    names: &'a Names,
    /// For `Eq` and `ToTerm`: which type parameters of each function need it.
    classes: [Vec<Vec<bool>>; 2],
    wanted: IndexSet<usize>,
    /// The data types that need an instance of `ToTerm`.
    converted: IndexSet<usize>,
}

/// Builds the rules of one function.
struct Builder<'s, 'a> {
    shared: &'s mut Shared<'a>,
    function: &'a typed::Function,
    behaviour: Behaviour<'a>,
    /// The name of each Curry variable. One that is out of scope is used again.
    locals: Vec<Option<Atom>>,
    scope: Vec<usize>,
    variables: FxHashMap<Var, usize>,
    labels: FxHashMap<usize, usize>,
}

/// The functions of `ordered`, which get their names in `names`.
pub fn lower(ordered: &Ordered, plan: &Plan, names: &mut Names) -> Part {
    let module = &ordered.module;
    let compares = |_: &typed::Function, node: &Body| match node {
        Body::If(Test::Same(.., slot), _) => vec![*slot],
        _ => Vec::new(),
    };
    let converts = |_: &typed::Function, node: &Body| match node {
        Body::If(Test::Order(.., slot), _) => vec![*slot],
        Body::If(Test::Is(..) | Test::Compare(..), _) | Body::Throw(_) => node.reads(),
        _ if matches!(node.source(), Some((Source::Primitive(..) | Source::Evaluate(..), _))) => {
            node.reads()
        }
        _ => Vec::new(),
    };
    let is_root = |id: &usize| match &module.main {
        Some(main) => main.function == *id,
        None => ordered.is_entry(*id),
    };
    let mut shared = Shared {
        classes: [module.constrained(compares), module.constrained(converts)],
        wanted: (0..module.functions.len()).filter(is_root).collect(),
        converted: IndexSet::new(),
        names,
        ordered,
        plan,
    };
    let mut found = Vec::new();
    while let Some(&id) = shared.wanted.get_index(found.len()) {
        found.push((id, Builder::new(&mut shared, id).definition(id)));
    }
    found.sort_by_key(|(id, _)| (module.is_main(*id), *id));
    let main = module
        .main
        .as_ref()
        .map(|main| Builder::new(&mut shared, main.function).main(main.function));
    let instances = shared.instances();
    let mut definitions: Vec<Definition> = Vec::new();
    for (id, definition) in found {
        let name = function_name(&module.functions[id], module.is_main(id), names);
        names.functions.insert(definition.function.callee, name);
        definitions.push(definition);
    }
    if let Some(mut main) = main {
        // A `main` that would only call the goal is the goal.
        if matches!(main.function.rules[0].body.kind, Kind::Call(_)) {
            main.function.rules = definitions.pop().map_or(Vec::new(), |goal| goal.function.rules);
        }
        names.functions.insert(main.function.callee, "main".into());
        definitions.push(main);
    }
    let library = (0..module.functions.len()).filter(|&id| module.functions[id].mode.predefined);
    Part { definitions, instances, library: library.map(|id| plan.roles.len() + id).collect() }
}

/// The predicate's name, and if that is taken, a letter for the direction of each argument.
fn function_name(function: &typed::Function, is_goal: bool, names: &mut Names) -> String {
    let closures = function.mode.closures().take(2).map(|name| format!("_{name}"));
    let base =
        super::names::lower(&(function.mode.key.name.to_string() + &closures.collect::<String>()));
    let letters = function.mode.signs().map(|signs| signs.replace('+', "i").replace('-', "o"));
    match letters.filter(|letters| !letters.is_empty() && !is_goal && names.is_in_use(&base)) {
        Some(letters) => names.values.take(format!("{base}_{letters}")),
        None => names.values.take(base),
    }
}

impl Shared<'_> {
    fn callee(&self, id: usize) -> Callee {
        Callee { predicate: self.plan.roles.len() + id, twin: false }
    }

    fn type_text(&self, ty: &Type, is_argument: bool, is_main: bool) -> String {
        type_text(self.names, &self.ordered.in_plan(ty), is_argument, &|_| is_main)
    }

    /// The type of an answer, as text and as an argument.
    fn answer_type(&self, types: &[&Type], is_main: bool) -> [String; 2] {
        [false, true].map(|is_argument| match types {
            [] => "()".into(),
            [only] => self.type_text(only, is_argument, is_main),
            _ => tuple_text(
                types.iter().map(|ty| self.type_text(ty, false, is_main)).collect(),
                false,
            ),
        })
    }
}

impl<'s, 'a> Builder<'s, 'a> {
    fn new(shared: &'s mut Shared<'a>, id: usize) -> Builder<'s, 'a> {
        let behaviour = shared.ordered.module.behaviour(id);
        let (locals, scope, variables, labels) = Default::default();
        Builder {
            function: behaviour.function,
            shared,
            behaviour,
            locals,
            scope,
            variables,
            labels,
        }
    }

    /// A Curry variable with this name, until the scope at hand ends.
    fn fresh(&mut self, name: Option<Atom>) -> usize {
        let is_free = |own: &usize| self.locals[*own] == name && !self.scope.contains(own);
        let local = (0..self.locals.len()).find(is_free).unwrap_or(self.locals.len());
        self.locals.extend((local == self.locals.len()).then_some(name));
        self.scope.push(local);
        local
    }

    fn declare(&mut self, var: Var) -> Expr {
        let local = self.fresh(self.function.local_name(var));
        self.variables.insert(var, local);
        Expr::leaf(Kind::Var(local))
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.scope.len();
        let outcome = hornpipe_runtime::syntax::deep(|| work(self));
        self.scope.truncate(mark);
        outcome
    }

    fn result_types(&self) -> Vec<&'a Type> {
        self.function.results.iter().map(|&result| self.function.type_of(result)).collect()
    }

    fn definition(mut self, id: usize) -> Definition {
        let (function, is_main) = (self.function, self.shared.ordered.module.is_main(id));
        let style = Style::of(function.shape, function.results.len());
        let mut rules = self.rules(style);
        rules.iter_mut().for_each(|rule| update(&mut rule.body, &mut primitives::tidy));
        let module = &self.shared.ordered.module;
        let is_first =
            module.functions[..id].last().is_none_or(|other| other.mode.key != function.mode.key);
        if is_first && !self.shared.ordered.is_narrowed(id) {
            rules[0].comments.clone_from(&function.comments);
        }
        rules[0]
            .comments
            .extend((!is_main).then(|| format!("{}, in Prolog's order.", function.mode)));
        let shared = &*self.shared;
        let parameters = function
            .parameters
            .iter()
            .map(|&own| shared.type_text(function.type_of(own), false, is_main));
        let result = style.type_text(shared.answer_type(&self.result_types(), is_main), |word| {
            shared.names.spelled(word)
        });
        let context =
            ["Eq", "ToTerm"].into_iter().zip(&shared.classes).flat_map(|(class, needs)| {
                let needed = (0..needs[id].len()).filter(|&number| needs[id][number] && !is_main);
                needed.map(move |number| {
                    format!(
                        "{} {}",
                        shared.names.spelled(class),
                        shared.type_text(&Type::Var(number), false, false)
                    )
                })
            });
        Definition {
            signature: super::declarations::joined(
                context.collect(),
                parameters.chain([result]).collect(),
            ),
            function: Function { callee: shared.callee(id), rules },
        }
    }

    /// `main`: an action that runs a goal with effects once, or else a value for each answer.
    fn main(mut self, id: usize) -> Definition {
        let function = self.function;
        let style = Style::of(function.shape, function.results.len());
        let goal = Expr::leaf(Kind::Call(self.shared.callee(id)));
        let (body, signature) = match function.shape.effects {
            true => (self.running(goal, style), "IO ()".into()),
            false => self.answers(goal, style),
        };
        let callee = self.shared.callee(self.shared.ordered.module.functions.len());
        let rules =
            vec![Rule { patterns: Vec::new(), body, locals: self.locals, comments: Vec::new() }];
        Definition { function: Function { callee, rules }, signature: vec![signature] }
    }

    fn running(&self, goal: Expr, style: Style) -> Expr {
        let is_unit = style.count == Count::Loop
            || style.count == Count::One && self.function.results.is_empty();
        let action = match style.monad {
            Monad::Io if is_unit => goal,
            monad => {
                let first =
                    if monad == Monad::Stream { apply("firstAnswer", [goal]) } else { goal };
                apply(">>", [first, Style::LOOP.failure()])
            }
        };
        let nodes =
            self.shared.ordered.module.functions.iter().flat_map(|function| function.body.nodes());
        let halts = nodes
            .filter_map(Body::source)
            .any(|own| matches!(own.0, Source::Primitive(Primitive::Halt, ..)));
        if halts { apply("untilHalt", [action]) } else { action }
    }

    fn answers(&mut self, goal: Expr, style: Style) -> (Expr, String) {
        let function = self.function;
        let value = match style.count {
            _ if style.monad == Monad::Stream => apply("anyOf", [apply("answerList", [goal])]),
            Count::Many => apply("anyOf", [goal]),
            Count::Maybe => apply("maybe", [word("failed"), word("id"), goal]),
            Count::Test if function.exit.is_empty() => {
                return (apply("solve", [goal]), "Bool".into());
            }
            Count::Test => apply("&>", [goal, Expr::tuple(Vec::new())]),
            Count::One | Count::Loop => goal,
        };
        if (1..=MAX_TUPLE).contains(&function.exit.len()) && function.exit.iter().all(is_input) {
            let [text, _] = self.shared.answer_type(&self.result_types(), true);
            return (value, text);
        }
        // The answer has parts that stay unbound, very many parts, or none at all.
        let pattern = Expr::tuple(function.results.iter().map(|&own| self.declare(own)).collect());
        let (mut results, mut free) = (function.results.iter().copied(), FxHashMap::default());
        let universal = Type::Data(self.shared.ordered.universal, Vec::new());
        let (mut parts, mut types) = (Vec::new(), Vec::new());
        for exit in &function.exit {
            if let Some(result) = is_input(exit).then(|| results.next()).flatten() {
                parts.push(self.local(result));
                types.push(self.shared.type_text(function.type_of(result), false, true));
                continue;
            }
            parts.push(self.open_term(exit, &mut results, &mut free));
            types.push(type_text(self.shared.names, &universal, false, &|_| false));
        }
        let mut answer = if parts.is_empty() { word("True") } else { Expr::answer(parts) };
        if !free.is_empty() {
            let mut free: Vec<usize> = free.into_values().collect();
            free.sort_unstable();
            answer = Expr::new(Kind::Let(free), [word("&&"), answer]);
        }
        let pattern =
            if function.results.len() == 1 { pattern } else { pruned(pattern, &[&answer]) };
        let function = match lambda(pattern, answer) {
            mut own if own.is("\\") && own.args[0] == wildcard() => {
                apply("const", [own.args[1].take()])
            }
            own => own,
        };
        (apply("$!", [function, value]), tuple_text(types, true))
    }

    /// The term for a part of the goal's exit.
    fn open_term(
        &mut self,
        exit: &Term,
        results: &mut impl Iterator<Item = Var>,
        free: &mut FxHashMap<Var, usize>,
    ) -> Expr {
        if let Some(result) = is_input(exit).then(|| results.next()).flatten() {
            return self.term(&Term::Var(result));
        }
        if let Some(var) = exit.as_var() {
            return Expr::leaf(Kind::Var(*free.entry(var).or_insert_with(|| self.fresh(None))));
        }
        let args = exit.args().iter().map(|arg| self.open_term(arg, results, free)).collect();
        values::constructed(exit, args)
    }
}
