//! Names for inferred data types, from their constructors and from how the program uses them.

use super::names::{Space, constructor, upper};
use super::support;
use crate::analysis::Symbol;
use crate::analysis::types::{DataType, Type, boxed};
use crate::passes::functional::{Plan, Role};
use rustc_hash::FxHashMap;

/// A name for each of the plan's data types. `Bool` stands for the Prelude's own type.
pub(super) fn choose(plan: &Plan) -> Vec<String> {
    let mut space = Space::reserving(support::PRELUDE_TYPES);
    let (hints, mut counts) = (hints(plan), FxHashMap::default());
    let name = |(data, hint): (&DataType, Option<String>)| {
        let shape: Vec<_> = data.constructors.iter().map(|(s, _)| (label(s), s.arity())).collect();
        let mut sorted = shape.clone();
        sorted.sort();
        if sorted == [("false", 0), ("true", 0)] {
            return "Bool".into();
        }
        let declared = data.name.as_deref().map(upper);
        let wish = declared.or_else(|| by_shape(&shape).map(String::from)).or_else(|| {
            let [(only, _)] = &data.constructors[..] else { return hint };
            Some(constructor(only)).filter(|_| only.arity() > 0).or(hint)
        });
        let is_enumeration = shape.iter().all(|(_, arity)| *arity == 0);
        let wish = wish.unwrap_or(if is_enumeration { "Atom" } else { "Term" }.into());
        let count = counts.entry(wish.clone()).or_insert(0);
        *count += 1;
        space.take(if *count == 1 { wish } else { format!("{wish}{count}") })
    };
    plan.types.data.iter().zip(hints).map(name).collect()
}

fn label(symbol: &Symbol) -> &str {
    if let Symbol::Functor(name, _) = symbol { name } else { "" }
}

fn by_shape(shape: &[(&str, usize)]) -> Option<&'static str> {
    let has = |names: &[&str], arities: &[usize]| {
        shape.iter().any(|(name, arity)| names.contains(name) && arities.contains(arity))
    };
    let is_small = shape.len() <= 2;
    let constants = shape.iter().filter(|(_, arity)| *arity == 0).count();
    Some(match () {
        () if has(&[boxed::CONS, boxed::NIL], &[0, 2]) => "Term",
        () if is_small && has(&["s", "succ"], &[1]) && constants + 1 == shape.len() => "Nat",
        () if is_small && has(&["cons"], &[2]) => "List",
        () if shape.len() <= 3 && has(&["tree", "node", "t", "branch", "fork"], &[2, 3, 4]) => {
            "Tree"
        }
        () if shape == [("-", 2)] => "Pair",
        () if has(&["+", "*"], &[2]) => "Expr",
        () if is_small && has(&["yes"], &[0]) => "Answer",
        () => return None,
    })
}

/// For each type, a predicate that lists its values, or else a variable that holds one.
fn hints(plan: &Plan) -> Vec<Option<String>> {
    let mut listed = vec![None; plan.types.data.len()];
    let mut held = listed.clone();
    let is_word = |name: &&str| name.len() >= 3;
    for (index, (key, predicate)) in plan.program.predicates.iter().enumerate() {
        for (n, ty) in plan.types.signatures[index].iter().enumerate() {
            let (Type::Data(data, _), Role::User) = (ty, plan.roles[index]) else { continue };
            let clauses = &predicate.clauses;
            if key.arity == 1 && clauses.len() >= plan.types.data[*data].constructors.len() {
                listed[*data] = listed[*data].or(Some(key.name.as_str()).filter(is_word));
            }
            let documented = predicate.modes.iter().filter_map(|m| m.arguments[n].name.as_ref());
            let variables =
                clauses.iter().filter_map(|c| c.variables.name(c.head.args()[n].as_var()?));
            let mut names = documented
                .chain(variables)
                .map(|name| name.trim_matches(|c: char| !c.is_alphabetic()));
            held[*data] = held[*data].or_else(|| names.find(is_word));
        }
    }
    listed.into_iter().zip(held).map(|(listed, held)| listed.or(held).map(upper)).collect()
}
