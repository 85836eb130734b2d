//! The text of a module: data types, signatures, rules and comments.

use super::constraints::{Constraints, Signature};
use super::expression::{Doc, Layout};
use super::frame::{self, Used};
use super::names::Names;
use super::ordered::Part;
use super::{Settings, forcing};
use crate::analysis::CallGraph;
use crate::analysis::types::{DataType, Type};
use crate::ir::functional::{Function, MAX_ANSWER, MAX_TUPLE, Rule};
use crate::ir::parallel;
use crate::passes::functional::{Module, Plan, Role};
use pretty::{Arena, DocAllocator};

const WIDTH: usize = 80;
/// A derived `Ord` has a rule for each pair of constructors, so a larger type loads slowly with it.
const MAX_ORDERED: usize = 40;

pub(super) fn module(
    module: &mut Module,
    part: &Part,
    names: &Names,
    constraints: &Constraints,
    settings: &Settings,
) -> String {
    let (plan, functions, skipped) = (&module.plan, &mut module.functions, &module.skipped);
    let mut text = String::new();
    if !skipped.is_empty() {
        let lines = skipped.iter().map(|key| format!("  {key}"));
        let title = match plan.roles.contains(&Role::Main) {
            true => "Left out, because the goal does not need them:",
            false => "Left out, because Curry cannot express them:",
        };
        text +=
            &format!("\n{}", comment(&[title.into()].into_iter().chain(lines).collect::<Vec<_>>()));
    }
    let inside = plan.types.data.iter().map(|data| {
        let types = data.constructors.iter().flat_map(|own| &own.1).flat_map(Type::all);
        types
            .filter_map(|ty| if let Type::Data(inner, _) = ty { Some(*inner) } else { None })
            .collect()
    });
    let lacks_order = CallGraph::from_edges(inside.collect()).reaching(|n| {
        plan.types.data[n].constructors.len() > MAX_ORDERED || names.universal == Some(n)
    });
    for (index, data) in plan.types.data.iter().enumerate() {
        let is_given = [names.universal, names.pair].contains(&Some(index));
        if names.types[index] != "Bool" && !is_given {
            render(data_type(&Arena::new(), names, index, data, !lacks_order[index]), &mut text);
        }
    }
    let chunks = parallel::map_chunks(functions, |chunk| {
        let (mut text, mut used) = (String::new(), Used::default());
        for own in chunk {
            own.rules.iter_mut().for_each(forcing::by_evaluation);
            used.note_all(&own.rules);
            let needed = constraints.data.get(&own.callee).map_or(&[][..], Vec::as_slice);
            let signature = signature_parts(names, &Signature::of(plan, own.callee), needed);
            render(function(&Arena::new(), names, own, signature, &notes(plan, own)), &mut text);
        }
        (text, used)
    });
    let mut used = Used::default();
    text.reserve(chunks.iter().map(|own| own.0.len()).sum());
    for (own_text, own_used) in chunks {
        text += &own_text;
        used.extend(own_used);
    }
    for own in &part.definitions {
        render(
            function(&Arena::new(), names, &own.function, own.signature.clone(), &[]),
            &mut text,
        );
    }
    for (index, rules) in part.instances.iter().filter(|own| !own.1.is_empty()) {
        render(instance(&Arena::new(), names, *index, &plan.types.data[*index], rules), &mut text);
    }
    for (ty, name) in &constraints.identities {
        text += &format!(
            "\n-- Fixes a type that would be ambiguous.\n{name} :: {ty} -> {ty}\n{name} x = x\n"
        );
    }
    part.definitions.iter().for_each(|own| used.note_all(&own.function.rules));
    part.instances.iter().for_each(|(_, rules)| used.note_all(rules));
    comment(&plan.program.header)
        + if plan.program.header.is_empty() { "" } else { "\n" }
        + &frame::around(text, &used, plan, names, settings)
}

fn instance<'a>(
    arena: &'a Arena<'a>,
    names: &'a Names,
    index: usize,
    data: &DataType,
    rules: &'a [Rule],
) -> Doc<'a> {
    let class = |ty: Type| {
        format!("{} {}", names.spelled("ToTerm"), type_text(names, &ty, true, &|_| false))
    };
    let parameters = || (0..data.parameters).map(Type::Var);
    let head = joined(
        parameters().map(class).collect(),
        vec![class(Type::Data(index, parameters().collect()))],
    );
    let rules = rules.iter().map(|rule| {
        arena.hardline().append(Layout::rule(arena, names, names.spelled("toTerm").into(), rule))
    });
    arena.text(format!("instance {} where", head.join(" "))).append(arena.concat(rules).nest(2))
}

fn render(doc: Doc, text: &mut String) {
    text.push('\n');
    // Writing to a string cannot fail.
    let _ = doc.render_fmt(WIDTH, text);
    text.push('\n');
}

pub(super) fn own_type(names: &Names, index: usize, data: &DataType) -> String {
    type_text(
        names,
        &Type::Data(index, (0..data.parameters).map(Type::Var).collect()),
        false,
        &|_| false,
    )
}

fn data_type<'a>(
    arena: &'a Arena<'a>,
    names: &Names,
    index: usize,
    data: &DataType,
    has_order: bool,
) -> Doc<'a> {
    let own =
        data.constructors.iter().filter(|(symbol, _)| !names.constructors[symbol].contains(' '));
    let own = own.map(|(symbol, fields)| {
        let fields =
            fields.iter().map(|field| format!(" {}", type_text(names, field, true, &|_| false)));
        names.constructors[symbol].clone() + &fields.collect::<String>()
    });
    let mut all: Vec<String> = own.collect();
    all.sort_by_key(|text| text.contains(' '));
    all.extend(names.wrappers[index].iter().map(|(name, field)| format!("{name} {field}")));
    let start = format!("data {} = ", own_type(names, index, data));
    if all.is_empty() {
        // An open type that the program never fills.
        return arena.text(format!("type {} = ()", names.types[index]));
    }
    let separator = arena.softline().append("| ");
    let classes = if has_order { "deriving (Eq, Ord, Show)" } else { "deriving (Eq, Show)" };
    arena
        .text(start)
        .append(arena.intersperse(all, separator))
        .append(arena.hardline())
        .append(classes)
        .nest(2)
}

/// A type; `is_unit` says which variables stand for `()`. The data type `usize::MAX` is a tuple.
pub(super) fn type_text(
    names: &Names,
    ty: &Type,
    is_argument: bool,
    is_unit: &dyn Fn(usize) -> bool,
) -> String {
    match ty {
        Type::Var(n) if is_unit(*n) => "()".into(),
        Type::Var(n @ 0..26) => char::from(b'a' + *n as u8).into(),
        Type::Var(n) => format!("t{n}"),
        Type::Int => "Int".into(),
        Type::Float => "Float".into(),
        Type::List(element) => format!("[{}]", type_text(names, element, false, is_unit)),
        Type::Data(usize::MAX, items) => tuple_text(
            items.iter().map(|item| type_text(names, item, false, is_unit)).collect(),
            false,
        ),
        Type::Data(data, parts) if names.pair == Some(*data) => {
            type_text(names, &Type::Data(usize::MAX, parts.clone()), false, is_unit)
        }
        Type::Data(data, args) => {
            let args: String =
                args.iter().map(|a| format!(" {}", type_text(names, a, true, is_unit))).collect();
            let name = &names.types[*data];
            if is_argument && !args.is_empty() {
                format!("({name}{args})")
            } else {
                format!("{name}{args}")
            }
        }
    }
}

/// Nests as [`crate::ir::functional::Expr::tuple`] does, but for an answer of moderate length.
pub(super) fn tuple_text(items: Vec<String>, is_answer: bool) -> String {
    if items.len() > if is_answer { MAX_ANSWER } else { MAX_TUPLE } {
        let chunks = items.chunks(MAX_TUPLE).map(|chunk| tuple_text(chunk.to_vec(), false));
        return tuple_text(chunks.collect(), false);
    }
    match &items[..] {
        [] => "Bool".into(),
        [only] => only.clone(),
        _ => format!("({})", items.join(", ")),
    }
}

/// A signature in the pieces between which a line may break.
pub(super) fn signature_parts(names: &Names, signature: &Signature, data: &[usize]) -> Vec<String> {
    let text = |ty: &Type| type_text(names, ty, false, &|_| signature.is_main);
    let result =
        tuple_text(signature.results.iter().map(|ty| text(ty)).collect(), signature.is_main);
    let parts = signature.inputs.iter().map(|ty| text(ty)).chain([result]).collect();
    joined(data.iter().map(|&n| format!("Data {}", text(&Type::Var(n)))).collect(), parts)
}

/// Class constraints and the types of a function, with the arrows between them.
pub(super) fn joined(context: Vec<String>, mut parts: Vec<String>) -> Vec<String> {
    parts[1..].iter_mut().for_each(|part| part.insert_str(0, "-> "));
    match &context[..] {
        [] => {}
        [only] => parts.insert(0, format!("{only} =>")),
        _ => parts.insert(0, format!("({}) =>", context.join(", "))),
    }
    parts
}

fn function<'a>(
    arena: &'a Arena<'a>,
    names: &'a Names,
    function: &'a Function,
    parts: Vec<String>,
    notes: &[String],
) -> Doc<'a> {
    let name = &names.functions[&function.callee];
    let signature =
        arena.text(name).append(" :: ").append(arena.intersperse(parts, arena.softline()).nest(2));
    let mut doc = arena.nil();
    for (number, rule) in function.rules.iter().enumerate() {
        let mut comments = comment(&rule.comments);
        if number == 0 {
            comments += &comment(notes);
        }
        for line in comments.lines() {
            doc = doc.append(line.to_string()).append(arena.hardline());
        }
        if number == 0 {
            doc = doc.append(signature.clone()).append(arena.hardline());
        }
        doc = doc.append(Layout::rule(arena, names, name.into(), rule));
        if number + 1 < function.rules.len() {
            doc = doc.append(arena.hardline());
        }
    }
    doc
}

/// What a reader must know to call the function as they would the predicate.
fn notes(plan: &Plan, function: &Function) -> Vec<String> {
    let index = function.callee.predicate;
    let (key, results) = (plan.key(index), plan.results_of(function.callee));
    let shown = || key.to_string().replace('$', "");
    let list = |positions: &[usize]| {
        let numbers: Vec<String> = positions.iter().map(|n| (n + 1).to_string()).collect();
        format!(
            "argument{} {} of {}",
            if numbers.len() > 1 { "s" } else { "" },
            numbers.join(", "),
            shown()
        )
    };
    let mut notes = Vec::new();
    match plan.roles[index] {
        Role::Main => return notes,
        _ if function.callee.twin => {
            notes.push(format!("{} as a relation, in Prolog's order of goals.", shown()))
        }
        Role::BoundOutputs(original) => {
            notes.push(format!(
                "{}, for calls whose outputs are bound already.",
                plan.key(original)
            ));
        }
        _ => {}
    }
    if !results.is_empty() && results != [key.arity - 1] {
        notes.push(format!("The result is {}.", list(results)));
    }
    let tested: Vec<usize> = plan.needs.tested[index].clone();
    if !tested.is_empty() {
        notes.push(format!("Assumed ground at a call: {}.", list(&tested)));
    }
    if !plan.unbound[index].is_empty() {
        notes.push(format!(
            "Assumed unbound at a call, because of a cut: {}.",
            list(&plan.unbound[index])
        ));
    }
    notes
}

/// Line comments. No character in `lines` can end one early, or turn it into an operator.
fn comment(lines: &[String]) -> String {
    let breaks_line = |c: char| c.is_control() && c != '\t' || matches!(c, '\u{2028}' | '\u{2029}');
    let lines = lines.iter().flat_map(|line| line.split(breaks_line));
    // The `!` of a PlDoc line means nothing in Curry.
    let lines = lines.map(|line| line.strip_prefix("! ").unwrap_or(line));
    lines.map(|line| format!("-- {line}").trim_end().to_string() + "\n").collect()
}
