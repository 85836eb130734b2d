//! How each type is laid out in Rust, and its declaration.

use crate::analysis::CallGraph;
use crate::analysis::coverage::containment;
use crate::analysis::types::{DataType, Type, Types, boxed};
use crate::back::rust_text::code::{Code, commas};
use crate::back::rust_text::names::{Namer, camel_case};
use crate::back::type_names;
use crate::ir::logic::{Symbol, standard_order};
use crate::ir::typed::{Body, Test};
use crate::passes::typed::{Module, unboxed};
use hornpipe_runtime::syntax::{Fixity, Operators, Term};
use rustc_hash::FxHashMap;

/// The type names that the output uses for itself.
const RESERVED: &str = "Box Clone Copy Drop Err Error From FromIterator IntoIterator Iterator List None Ok Option \
    Rc Result Search Self Show Some Stop String Text Vec T U V W FnMut PartialEq PartialOrd";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Enum,
    /// `Key-Value` as a tuple.
    Pair,
    /// A constant and a successor, as a machine integer.
    Peano,
}

pub struct Layout<'a> {
    types: &'a Types,
    pub names: Vec<String>,
    forms: Vec<Form>,
    variants: FxHashMap<Symbol, String>,
    graph: CallGraph,
    /// Whether values are compared in the standard order, which the variants then follow.
    is_ordered: bool,
}

/// How a constructor is built and matched.
pub struct Constructor {
    pub form: Form,
    pub path: String,
    /// For each field, whether it is behind an `Rc`.
    pub shared: Vec<bool>,
}

pub fn parameter_name(number: usize) -> String {
    ["T", "U", "V", "W"].get(number).map_or_else(|| format!("T{number}"), |name| (*name).to_owned())
}

pub fn generics(parameters: impl Iterator<Item = String>) -> String {
    Some(commas(parameters))
        .filter(|text| !text.is_empty())
        .map_or(String::new(), |text| format!("<{text}>"))
}

fn form_of(index: usize, data: &DataType, operators: &Operators) -> Form {
    let is_successor = |(symbol, fields): &(Symbol, Vec<Type>)| {
        let is_plain = matches!(symbol, Symbol::Functor(name, 1) if operators.get(name, Fixity::Prefix).or(operators.get(name, Fixity::Postfix)).is_none() && name != "{}");
        is_plain && matches!(fields[..], [Type::Data(own, _)] if own == index)
    };
    match &data.constructors[..] {
        [(Symbol::Functor(name, 2), fields)]
            if name == "-" && *fields == [Type::Var(0), Type::Var(1)] =>
        {
            Form::Pair
        }
        [a, b]
            if data.parameters == 0
                && (is_successor(a) && b.1.is_empty() || is_successor(b) && a.1.is_empty()) =>
        {
            Form::Peano
        }
        _ => Form::Enum,
    }
}

fn variant_wish(symbol: &Symbol) -> String {
    match (boxed::number(symbol), symbol) {
        (Some(Term::Int(0)), _) => "Zero".into(),
        (Some(number), _) => {
            format!("N{}", number.to_string().replace('-', "Minus").replace(['.', '+'], "p"))
        }
        (_, Symbol::Functor(name, _)) if name == boxed::INT => "Num".into(),
        (_, Symbol::Functor(name, _)) => camel_case(name.trim_start_matches(boxed::MARK)),
        (_, Symbol::Constant(text)) => format!("Str{}", camel_case(&text.to_string())),
    }
}

impl<'a> Layout<'a> {
    pub fn new(module: &'a Module, operators: &Operators) -> Layout<'a> {
        let types = &module.types;
        let forms: Vec<Form> = types
            .data
            .iter()
            .enumerate()
            .map(|(index, data)| form_of(index, data, operators))
            .collect();
        let mut namer = Namer::avoiding(RESERVED);
        let wishes = type_names::wishes(types, type_names::hints_from_locals(module));
        let name = |(wish, form): (String, &Form)| match wish.as_str() {
            "Term" if *form == Form::Peano => namer.fresh("Nat", ""),
            _ => namer.fresh(&camel_case(&wish), ""),
        };
        let names = wishes.into_iter().zip(&forms).map(name).collect();
        let mut variants = FxHashMap::default();
        for data in &types.data {
            let mut namer = Namer::avoiding("Self");
            variants.extend(
                data.own_constructors()
                    .map(|(symbol, _)| (symbol.clone(), namer.fresh(&variant_wish(symbol), ""))),
            );
        }
        let mut nodes = module.functions.iter().flat_map(|function| function.body.nodes());
        let is_ordered = nodes.any(|node| matches!(node, Body::If(Test::Order(..), _)));
        Layout { types, names, forms, variants, graph: containment(types), is_ordered }
    }

    pub fn form(&self, ty: &Type) -> Option<Form> {
        if let Type::Data(data, _) = ty { Some(self.forms[*data]) } else { None }
    }

    pub fn text(&self, ty: &Type) -> String {
        match ty {
            Type::Var(number) => parameter_name(*number),
            Type::Int => "i64".into(),
            Type::Float => "f64".into(),
            Type::List(element) => format!("List<{}>", self.text(element)),
            Type::Data(data, args) if self.forms[*data] == Form::Pair => {
                format!("({})", commas(args.iter().map(|arg| self.text(arg))))
            }
            Type::Data(data, args) => {
                self.names[*data].clone() + &generics(args.iter().map(|arg| self.text(arg)))
            }
        }
    }

    /// The data types that values of this one can hold, itself among them.
    pub fn reached(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        self.graph.reachable(roots)
    }

    fn fields(&self, data: usize) -> impl Iterator<Item = &Type> {
        self.types.data[data].constructors.iter().flat_map(|(_, fields)| fields)
    }

    pub fn is_copy(&self, ty: &Type) -> bool {
        match ty {
            Type::Int | Type::Float => true,
            Type::Var(_) | Type::List(_) => false,
            Type::Data(data, args) => {
                self.derives_copy(*data) && args.iter().all(|arg| self.is_copy(arg))
            }
        }
    }

    fn derives_copy(&self, data: usize) -> bool {
        let is_copy = |field: &Type| self.is_copy(&field.substituted(&|_| Type::Int));
        self.forms[data] == Form::Peano
            || !self.graph.is_recursive(data) && self.fields(data).all(is_copy)
    }

    fn is_shared(&self, data: usize, field: &Type) -> bool {
        field.all().any(|part| matches!(part, Type::Data(other, _) if self.graph.component_of(*other) == self.graph.component_of(data)))
    }

    pub fn constructor(&self, symbol: &Symbol) -> Constructor {
        let Some(&(data, number)) = self.types.constructors.get(symbol) else {
            let (path, shared) = if symbol.is_cons() {
                ("List::Cons", vec![false, true])
            } else {
                ("List::Nil", Vec::new())
            };
            return Constructor { form: Form::Enum, path: path.into(), shared };
        };
        let (form, fields) = (self.forms[data], &self.types.data[data].constructors[number].1);
        let shared =
            fields.iter().map(|field| form == Form::Enum && self.is_shared(data, field)).collect();
        let path = match form {
            Form::Enum => format!("{}::{}", self.names[data], self.variants[symbol]),
            Form::Peano => self.names[data].clone(),
            Form::Pair => String::new(),
        };
        Constructor { form, path, shared }
    }

    /// How many constructors a type has, if they can be listed.
    pub fn alternatives(&self, ty: &Type) -> Option<usize> {
        match ty {
            Type::List(_) => Some(2),
            Type::Data(data, _) => Some(self.types.data[*data].own_constructors().count()),
            _ => None,
        }
    }

    /// A value of the type that needs nothing to be built.
    pub fn placeholder(&self, ty: &Type) -> Option<Term> {
        match ty {
            Type::List(_) => Some(Term::nil()),
            Type::Data(data, _) => {
                let constant =
                    self.types.data[*data].own_constructors().find(|(_, fields)| fields.is_empty());
                constant.map(|(symbol, _)| symbol.apply([]))
            }
            _ => None,
        }
    }

    pub fn declaration(&self, index: usize) -> Code {
        let (data, name, mut code) = (&self.types.data[index], &self.names[index], Code::default());
        let has_float = self.reached([index]).iter().enumerate().any(|(other, is_reached)| {
            *is_reached && self.fields(other).flat_map(Type::all).any(|part| *part == Type::Float)
        });
        let derives = [
            ("Clone", true),
            ("Copy", self.derives_copy(index)),
            ("Debug", true),
            ("PartialEq", true),
            ("Eq", !has_float),
            ("PartialOrd", self.is_ordered || self.forms[index] == Form::Peano),
            ("Ord", (self.is_ordered || self.forms[index] == Form::Peano) && !has_float),
        ];
        let derive =
            format!("#[derive({})]", commas(derives.iter().filter(|own| own.1).map(|own| own.0)));
        let mut constructors: Vec<&(Symbol, Vec<Type>)> = data.own_constructors().collect();
        let example = |symbol: &Symbol| unboxed(&symbol.apply(vec![Term::Int(0); symbol.arity()]));
        if self.is_ordered || self.forms[index] == Form::Peano {
            constructors.sort_by(|a, b| standard_order(&example(&a.0), &example(&b.0)));
        }
        if self.forms[index] == Form::Peano {
            let (zero, one) = (
                example(&constructors[0].0),
                constructors[1].0.apply([example(&constructors[0].0)]),
            );
            code.comment("///", &format!("`{zero}`, `{one}` and so on, as a count."));
            code.line(derive);
            code.line(format!("pub struct {name}(pub u64);"));
            return code;
        }
        let mut variants = Code::default();
        for (symbol, fields) in &constructors {
            let field = |ty: &Type| {
                if self.is_shared(index, ty) {
                    format!("Rc<{}>", self.text(ty))
                } else {
                    self.text(ty)
                }
            };
            let fields = if fields.is_empty() {
                String::new()
            } else {
                format!("({})", commas(fields.iter().map(field)))
            };
            variants.line(format!("{}{fields},", self.variants[symbol]));
        }
        let parameters = generics((0..data.parameters).map(parameter_name));
        code.line(derive);
        code.block(format!("pub enum {name}{parameters}"), variants);
        // A type that is shaped like a list may be long, so it is dropped by a loop.
        let is_own = |field: &&Type| matches!(field, Type::Data(own, _) if *own == index);
        let mut recursive =
            constructors.iter().filter(|(_, fields)| fields.iter().any(|field| is_own(&field)));
        if let (Some((symbol, fields)), None) = (recursive.next(), recursive.next())
            && let Some(end) =
                self.placeholder(&Type::Data(index, Vec::new())).and_then(|end| Symbol::of(&end))
            && fields.iter().filter(is_own).count() == 1
        {
            let pattern =
                commas(fields.iter().map(|field| if is_own(&field) { "tail" } else { "_" }));
            let link = format!("{}({pattern})", self.constructor(symbol).path);
            code.append(drop_by_loop(name, &parameters, &link, &self.constructor(&end).path));
        }
        code
    }

    pub fn has_shared_field(&self, index: usize) -> bool {
        self.forms[index] == Form::Enum
            && self.fields(index).any(|field| self.is_shared(index, field))
    }
}

/// A `Drop` for a type whose constructor `link` has the rest of a chain as `tail`.
pub fn drop_by_loop(name: &str, parameters: &str, link: &str, end: &str) -> Code {
    let (mut code, mut method, mut body) = (Code::default(), Code::default(), Code::default());
    let mut detach = Code::of(format!("let {link} = cell else {{ return None }};"));
    detach.line(format!("Some(std::mem::replace(Rc::get_mut(tail)?, {end}))"));
    body.chain(vec![("let detach = |cell: &mut Self|".into(), detach)], ";");
    body.line("let mut next = detach(self);");
    body.block("while let Some(mut cell) = next", Code::of("next = detach(&mut cell);"));
    method.block("fn drop(&mut self)", body);
    code.line("");
    code.block(format!("impl{parameters} Drop for {name}{parameters}"), method);
    code
}
