//! Names for inferred data types, from their constructors and from how the program uses them.

use crate::analysis::Symbol;
use crate::analysis::types::{DataType, Type, Types, boxed};
use crate::passes::functional::{Plan, Role};
use crate::passes::typed::Module;

/// A word for each data type, which the target makes a name of. `Bool` is for `true` and `false`.
pub fn wishes(types: &Types, hints: Vec<Option<String>>) -> Vec<String> {
    let wish = |(data, hint): (&DataType, Option<String>)| {
        let shape: Vec<_> = data.constructors.iter().map(|(s, _)| (label(s), s.arity())).collect();
        let mut sorted = shape.clone();
        sorted.sort();
        if sorted == [("false", 0), ("true", 0)] {
            return BOOL.into();
        }
        let declared = data.name.as_deref().map(String::from);
        let wish =
            declared.or_else(|| by_shape(&shape).map(String::from)).or_else(|| match shape[..] {
                [(boxed::INT, _)] => Some("Num".into()),
                [(only, 1..)] => Some(only.trim_start_matches(boxed::MARK).into()),
                _ => hint,
            });
        let is_enumeration = shape.iter().all(|(_, arity)| *arity == 0);
        wish.unwrap_or(if is_enumeration { "Atom" } else { "Term" }.into())
    };
    types.data.iter().zip(hints).map(wish).collect()
}

/// The wish for the type of `true` and `false`. No other wish ends in a space.
pub const BOOL: &str = "Bool ";

/// For each type, the name of a parameter or a result that holds one.
pub fn hints_from_locals(module: &Module) -> Vec<Option<String>> {
    let mut hints = vec![None; module.types.data.len()];
    for function in module.functions.iter().filter(|function| !function.mode.predefined) {
        for &local in function.parameters.iter().chain(&function.results) {
            if let (Type::Data(data, _), Some(name)) =
                (function.type_of(local), &function.names[local.index()])
            {
                let word = name.trim_matches(|c: char| !c.is_alphabetic());
                hints[*data] =
                    hints[*data].take().or_else(|| (word.len() >= 3).then(|| word.to_owned()));
            }
        }
    }
    hints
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
pub fn hints(plan: &Plan) -> Vec<Option<String>> {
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
    listed.into_iter().zip(held).map(|(listed, held)| listed.or(held).map(String::from)).collect()
}
