//! Which way each predicate takes to Curry.
//!
//! What narrowing can express stays with it. The rest goes by the *deterministic route*, through
//! the typed IR, where modes show that the inputs are ground.
//!
//! ```text
//! app([], Ys, Ys).                             narrowing: it is pure
//! first(Xs, X) :- member(X, Xs), X > 3, !.     deterministic: the cut keeps the first answer
//! ```
//!
//! Both routes are typed together, so that they share their data types. Where that would change
//! the functions of narrowing, the deterministic route has the universal type for all its terms.

use super::functional::{self, Draft, Module, Plan, Prepared, Role};
use super::typed::{self, Entries, Moded, Typing, World};
use crate::analysis::facts::Typed;
use crate::analysis::types::{DataType, Type, Types, boxed};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::functional::Callee;
use crate::ir::horn::{PredicateKey, Program, Query};
use crate::ir::logic::Symbol;
use crate::ir::parallel;
use crate::ir::typed::{Answers, Function};
use hornpipe_runtime::syntax::Term;
use std::borrow::Cow;

/// A program on its way to Curry.
pub struct Routed {
    pub module: Module,
    pub ordered: Option<Ordered>,
    /// For each predicate, why it is refused, or else why it leaves narrowing if it does.
    pub reasons: Vec<Option<String>>,
    /// Whether no module can import this one as the release wrote it.
    pub is_new: bool,
}

/// The functions of the deterministic route.
pub struct Ordered {
    pub module: typed::Module,
    /// The plan's data type for any term.
    pub universal: usize,
    /// Whether the functions were typed apart from the plan.
    is_apart: bool,
    /// For each function, its predicate, if that has a function by narrowing too.
    narrowed: Vec<Option<usize>>,
    /// For each function, whether its predicate is the user's and has no other.
    entries: Vec<bool>,
}

/// What a module may do beyond the release's.
#[derive(Clone, Copy, Default)]
pub struct Freedom {
    /// Whether signatures may differ from those that the release wrote.
    pub idiomatic: bool,
}

/// Sends each predicate of `program`, and `query`, along its route. There is no module if one of
/// the diagnostics is an error.
pub fn translate(
    program: Program,
    query: Option<&Query>,
    options: &functional::Options,
    freedom: Freedom,
) -> (Option<Routed>, Vec<Diagnostic>) {
    let (outcome, size) = (route(&program, query, options, freedom), program.predicates.len());
    parallel::discard(program, size);
    match outcome {
        Ok((routed, diagnostics)) => (Some(routed), diagnostics),
        Err(errors) => (None, errors),
    }
}

type Outcome = Result<(Routed, Vec<Diagnostic>), Vec<Diagnostic>>;

fn route(
    source: &Program,
    query: Option<&Query>,
    options: &functional::Options,
    freedom: Freedom,
) -> Outcome {
    let prepare = || -> Result<Prepared, Vec<Diagnostic>> {
        let mut prepared = functional::prepare(source.clone(), query);
        if freedom.idiomatic {
            functional::prefer_idioms(&mut prepared, options)?;
        }
        Ok(prepared)
    };
    let draft = Draft::new(Plan::of(prepare()?, options, None)?);
    let plan = &draft.plan;
    let collects = plan.graph.reaching(|index| plan.collects(index).next().is_some());
    let reasons = (0..collects.len()).map(|index| match draft.reason(index) {
        None if collects[index] => Some("it collects answers, whose order matters".into()),
        reason => reason.map(String::from),
    });
    let mut reasons: Vec<Option<String>> = reasons.collect();
    // A module that the release refused has no importers yet.
    let is_new = freedom.idiomatic || draft.is_refused();
    let wants_order = |index: usize| draft.lost[index] || collects[index] && is_new;
    let main = plan.roles.iter().position(|&role| role == Role::Main);
    let mut refusals = Vec::new();
    let moded = match main.zip(query) {
        Some((main, _)) if !draft.lost[main] && !collects[main] => None,
        Some((main, query)) => match typed::moded(source, Entries::Goal(query)) {
            Err(error) if draft.lost[main] => return Err(vec![draft.with_cause(main, error)]),
            outcome => outcome.ok(),
        },
        None => {
            let wanted: Vec<usize> =
                (0..source.predicates.len()).filter(|&n| wants_order(n)).collect();
            let entries = (!wanted.is_empty()).then_some(Entries::Predicates(wanted));
            let mut moded = entries.and_then(|entries| typed::moded(source, entries).ok());
            refusals.extend(moded.iter_mut().flat_map(|moded| moded.refusals.drain(..)));
            moded
        }
    };
    let mut leaves: Vec<bool> =
        (0..collects.len()).map(|n| wants_order(n) || Some(n) == main).collect();
    refusals.iter().for_each(|(index, _)| leaves[*index] = draft.lost[*index]);
    refusals.retain(|(index, _)| draft.lost[*index]);
    for (index, error) in &mut refusals {
        reasons[*index] = Some(error.message.clone());
        *error = draft.with_cause(*index, error.clone());
    }
    if !refusals.is_empty() && !options.skip_untranslatable {
        return Err(distinct(refusals.into_iter().map(|(_, error)| error).collect()));
    }
    let narrowing_alone = |draft: Draft, reasons| {
        let (module, diagnostics) = draft.finish();
        Ok((Routed { module, ordered: None, reasons, is_new }, diagnostics))
    };
    let Some(moded) = moded.filter(|moded| !moded.is_empty()) else {
        return narrowing_alone(draft, reasons);
    };
    if main.is_some() && is_new {
        // What narrowing has only under assumptions about its calls, the goal needs no second time.
        let assumes = |n: usize| !plan.needs.tested[n].is_empty() || !plan.unbound[n].is_empty();
        let assumes = plan.graph.reaching(assumes);
        moded.predicates(source).into_iter().for_each(|n| leaves[n] |= assumes[n]);
    }
    let stays = |&n: &usize| !leaves[n] && (!is_new || plan.roles[n] == Role::User);
    let kept = plan.graph.reachable((0..leaves.len()).filter(stays));
    let is_needed = main.is_none_or(|main| draft.lost[main]) || is_new;
    let world = if main.is_some() { World::Closed } else { World::Open };
    let joining = Joining { moded: &moded, kept: &kept, world, is_new };
    let (mut draft, module, is_apart) = match joining.together(prepare()?, &draft) {
        Some((draft, module)) => (draft, module, false),
        None if !is_needed => return narrowing_alone(draft, reasons),
        None => match joining.apart() {
            Ok(module) => (draft, module, true),
            Err(_) if draft.is_complete() => return narrowing_alone(draft, reasons),
            Err(errors) => return Err(errors),
        },
    };
    let ordered = Ordered::new(module, &mut draft.plan, &kept, is_apart);
    draft.hand_over(&kept, &moded.predicates(source), refusals, main.is_some());
    let (module, diagnostics) = draft.finish();
    Ok((Routed { module, ordered: Some(ordered), reasons, is_new }, diagnostics))
}

fn distinct(mut errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    errors.sort_by_key(|error| error.labels.first().map(|label| label.span));
    errors.dedup_by(|a, b| a.message == b.message && a.labels.first() == b.labels.first());
    errors
}

/// The two ways to type the deterministic route.
struct Joining<'a> {
    moded: &'a Moded,
    /// The predicates that stay with narrowing.
    kept: &'a [bool],
    world: World,
    is_new: bool,
}

impl Joining<'_> {
    fn together(&self, mut prepared: Prepared, alone: &Draft) -> Option<(Draft, typed::Module)> {
        let options = &alone.plan.options;
        if options.no_lists {
            return None;
        }
        prepared.clear(|index| self.is_new && !self.kept[index]);
        let host = &prepared.program;
        let typing =
            Typing { host, world: self.world, is_universal: false, has_pairs: self.is_new };
        let (module, host) = self.moded.typed(typing).ok()?;
        if module.universal.is_some_and(|universal| touches(&host, &module.types, universal)) {
            return None;
        }
        let mut types = module.types.clone();
        types.signatures.truncate(host.predicates.len());
        let typed = Typed { program: Cow::Owned(host), types };
        let mut draft = Draft::new(Plan::of(prepared, options, Some(typed)).ok()?);
        let is_whole = (0..self.kept.len()).all(|n| !self.kept[n] || !draft.lost[n]);
        draft.inherit(alone);
        (is_whole && (self.is_new || keeps_interface(&alone.plan, &draft.plan)))
            .then_some((draft, module))
    }

    fn apart(&self) -> Result<typed::Module, Vec<Diagnostic>> {
        let host = &Program::default();
        Ok(self
            .moded
            .typed(Typing { host, world: self.world, is_universal: true, has_pairs: false })?
            .0)
    }
}

/// Whether a clause builds or matches a constructor of the universal type.
fn touches(program: &Program, types: &Types, universal: usize) -> bool {
    let clauses = program.predicates.values().flat_map(|predicate| &predicate.clauses);
    let calls = clauses.flat_map(|own| own.body.calls().map(|call| call.0).chain([&own.head]));
    calls.flat_map(Term::args).flat_map(Term::subterms).filter_map(Symbol::of).any(|symbol| {
        let symbol = match symbol {
            Symbol::Functor(name, 1) if name == boxed::VALUE => {
                Symbol::Functor(boxed::INT.into(), 1)
            }
            symbol => symbol,
        };
        types.constructors.get(&symbol).is_some_and(|place| place.0 == universal)
    })
}

/// Whether the new plan has all the types and signatures of the old one.
fn keeps_interface(old: &Plan, new: &Plan) -> bool {
    let same = |(a, b): (&DataType, &DataType)| a.constructors == b.constructors;
    old.types.signatures == new.types.signatures
        && old.types.data.len() <= new.types.data.len()
        && old.types.data.iter().zip(&new.types.data).all(same)
}

impl Ordered {
    fn new(module: typed::Module, plan: &mut Plan, kept: &[bool], is_apart: bool) -> Ordered {
        let data = &mut plan.types.data;
        let universal = module.universal.filter(|_| !is_apart).unwrap_or(data.len());
        data.resize(data.len().max(universal + 1), DataType::default());
        data[universal] = DataType { name: Some("Term".into()), ..DataType::default() };
        let users = module.functions.iter().map(|function| {
            let index = plan.program.predicates.get_index_of(&function.mode.key);
            let is_users = |n: &usize| matches!(plan.roles[*n], Role::User | Role::HigherOrder);
            index.filter(is_users).filter(|_| !function.mode.predefined)
        });
        let users: Vec<Option<usize>> = users.collect();
        let has_function = |n: &usize| kept[*n] && plan.roles[*n] == Role::User;
        Ordered {
            narrowed: users.iter().map(|index| index.filter(has_function)).collect(),
            entries: users.iter().map(|index| index.is_some_and(|n| !has_function(&n))).collect(),
            module,
            universal,
            is_apart,
        }
    }

    pub fn is_entry(&self, id: usize) -> bool {
        self.entries[id]
    }

    pub fn is_narrowed(&self, id: usize) -> bool {
        self.narrowed[id].is_some()
    }

    /// The functions of a predicate of the user's.
    pub fn functions<'a>(&'a self, key: &'a PredicateKey) -> impl Iterator<Item = &'a Function> {
        self.module.functions.iter().filter(move |own| !own.mode.predefined && own.mode.key == *key)
    }

    /// A type of these functions, among the data types of the plan.
    pub fn in_plan(&self, ty: &Type) -> Type {
        match ty {
            Type::List(element) if self.is_apart => Type::List(Box::new(self.in_plan(element))),
            Type::Data(..) if self.is_apart => Type::Data(self.universal, Vec::new()),
            _ => ty.clone(),
        }
    }

    /// The function of narrowing that computes the same as this one, so that one of them will do.
    pub fn narrowing_function(&self, id: usize, plan: &Plan) -> Option<Callee> {
        let (predicate, function) = (self.narrowed[id]?, &self.module.functions[id]);
        let (results, types) =
            (&plan.results[predicate].positions, &plan.types.signatures[predicate]);
        let signs: String =
            (0..types.len()).map(|n| if results.contains(&n) { '-' } else { '+' }).collect();
        let inputs = (0..types.len()).filter(|n| !results.contains(n));
        let signature = inputs.chain(results.iter().copied()).map(|n| &types[n]);
        let shape = function.shape;
        let is_plain =
            shape.answers == Answers::One && !(shape.can_fail || shape.effects || shape.throws);
        // A polymorphic function of narrowing may ask for the class `Data`.
        let is_unconstrained = function.type_parameters() == 0 || plan.is_linear(predicate);
        let is_same = function.mode.signs() == Some(signs) && signature.eq(function.signature());
        let fits = !self.is_apart && !results.is_empty() && plan.totality.is_total(predicate);
        (fits && is_plain && is_same && is_unconstrained)
            .then_some(Callee { predicate, twin: false })
    }
}
