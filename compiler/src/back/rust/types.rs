//! The types of a typed interface, and the enums of `:- type` declarations.

use super::code::{Code, array, commas};
use super::names::{Namer, camel_case, snake_case};
use crate::ir::horn::{Program, TypeDeclaration};
use hornpipe_runtime::syntax::{Term, letter_name};

/// The type of an argument, as far as Rust can express it.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Integer,
    Float,
    Boolean,
    Atom,
    String,
    Term,
    List(Box<Type>),
    /// The declaration with this number, and its arguments.
    Declared(usize, Vec<Type>),
    /// A parameter of the declaration that is being printed.
    Parameter(usize),
}

/// The declarations that become enums.
pub struct Types<'a> {
    /// Each with the name of its enum and the stem of its conversions.
    declarations: Vec<(&'a TypeDeclaration, String, String)>,
}

/// Whether a declaration can be an enum that converts to any depth: it uses each parameter, and
/// passes only parameters to the declared types, so that no conversion instantiates itself anew.
fn is_regular(declaration: &TypeDeclaration, program: &Program) -> bool {
    let fields = || declaration.constructors.iter().flat_map(Term::args);
    let is_declared = |term: &Term| program.types.iter().any(|other| other.head.same_root(term));
    let grows = |term: &Term| {
        is_declared(term)
            && term.args().iter().any(|arg| arg.as_var().is_none() && !arg.is_ground())
    };
    let is_used =
        |parameter: &Term| fields().flat_map(Term::subterms).any(|term| term == parameter);
    declaration.constructors.iter().all(|constructor| constructor.name().is_some())
        && declaration.head.args().iter().all(is_used)
        && !fields().flat_map(Term::subterms).any(grows)
}

impl<'a> Types<'a> {
    pub fn new(program: &'a Program) -> Types<'a> {
        let mut names = Namer::avoiding(
            "Program Self Box Vec String Option Result Iterator Default AsRef Sized Fn Clone Debug PartialEq Ok Err Some None",
        );
        let mut stems = Namer::default();
        let regular = program.types.iter().filter(|declaration| is_regular(declaration, program));
        let named = regular.map(|declaration| {
            let name = declaration.head.name().map_or("", |name| name);
            (declaration, names.fresh(&camel_case(name), ""), stems.fresh(&snake_case(name), "_"))
        });
        Types { declarations: named.collect() }
    }

    /// The type that an annotation names; `Term` for one that is not known.
    pub fn of(&self, annotation: &Term, parameters: &[Term]) -> Type {
        let declared = self
            .declarations
            .iter()
            .position(|(declaration, ..)| declaration.head.same_root(annotation));
        if let Some(index) = parameters.iter().position(|parameter| parameter == annotation) {
            return Type::Parameter(index);
        }
        if let Some(index) = declared {
            return Type::Declared(
                index,
                annotation.args().iter().map(|arg| self.of(arg, parameters)).collect(),
            );
        }
        match annotation.functor() {
            Some(("integer" | "int" | "nonneg" | "positive_integer", [])) => Type::Integer,
            Some(("float", [])) => Type::Float,
            Some(("boolean" | "bool", [])) => Type::Boolean,
            Some(("atom", [])) => Type::Atom,
            Some(("string", [])) => Type::String,
            Some(("list", [])) => Type::List(Type::Term.into()),
            Some(("list", [item])) => Type::List(self.of(item, parameters).into()),
            _ => Type::Term,
        }
    }

    /// The Rust type that owns a value.
    pub fn owned(&self, kind: &Type) -> String {
        match kind {
            Type::Integer => "i64".to_owned(),
            Type::Float => "f64".to_owned(),
            Type::Boolean => "bool".to_owned(),
            Type::Atom | Type::String => "String".to_owned(),
            Type::Term => "hornpipe_runtime::Term".to_owned(),
            Type::List(item) => format!("Vec<{}>", self.owned(item)),
            Type::Declared(index, args) if args.is_empty() => self.declarations[*index].1.clone(),
            Type::Declared(index, args) => format!(
                "{}<{}>",
                self.declarations[*index].1,
                commas(args.iter().map(|arg| self.owned(arg)))
            ),
            Type::Parameter(index) => format!("T{}", letter_name(*index as u64)),
        }
    }

    /// The Rust type of a method's parameter, and whether that is a reference.
    pub fn borrowed(&self, kind: &Type) -> (String, bool) {
        match kind {
            Type::Integer | Type::Float | Type::Boolean => (self.owned(kind), false),
            Type::Atom | Type::String => ("&str".to_owned(), true),
            Type::List(item) if matches!(**item, Type::Atom | Type::String) => {
                ("&[impl AsRef<str>]".to_owned(), true)
            }
            Type::List(item) => (format!("&[{}]", self.owned(item)), true),
            _ => (format!("&{}", self.owned(kind)), true),
        }
    }

    /// The expression that converts `value` with the encoder or decoder `c`; `verb` says which.
    pub fn convert(&self, verb: &str, kind: &Type, value: &str) -> String {
        let closure = |kind: &Type| format!("|c, value| {}", self.convert(verb, kind, "value"));
        match kind {
            Type::List(item) => format!("c.list({value}, {})", closure(item)),
            Type::Declared(index, args) => {
                let args: String = args.iter().map(|arg| format!(", &{}", closure(arg))).collect();
                format!("{verb}_{}(c, {value}{args})", self.declarations[*index].2)
            }
            Type::Parameter(index) => format!("parameter_{index}(c, {value})"),
            simple => format!("c.{}({value})", format!("{simple:?}").to_lowercase()),
        }
    }

    /// The enums, and their conversions.
    pub fn definitions(&self) -> (Code, Code) {
        let (mut enums, mut conversions) = (Code::default(), Code::default());
        for index in 0..self.declarations.len() {
            self.definition(index, &mut enums, &mut conversions);
        }
        (enums, conversions)
    }

    fn definition(&self, index: usize, enums: &mut Code, conversions: &mut Code) {
        let (declaration, name, stem) = &self.declarations[index];
        let parameters: Vec<Type> =
            (0..declaration.head.args().len()).map(Type::Parameter).collect();
        let own = self.owned(&Type::Declared(index, parameters.clone()));
        let (mut variants, mut encoding, mut decoding, mut namer) =
            (Code::default(), Code::default(), Code::default(), Namer::avoiding("Self"));
        for constructor in &declaration.constructors {
            let text = constructor.name().map_or("", |name| name);
            let variant = namer.fresh(&camel_case(text), "");
            let fields: Vec<Type> = constructor
                .args()
                .iter()
                .map(|field| self.of(field, declaration.head.args()))
                .collect();
            let is_boxed = |field: &Type| matches!(field, Type::Declared(other, args) if !args.is_empty() || self.reaches(*other, index));
            let with_fields = |print: &dyn Fn(&Type, &str) -> String| {
                let fields = fields
                    .iter()
                    .enumerate()
                    .map(|(at, field)| print(field, &format!("field_{at}")));
                fields.collect::<Vec<String>>()
            };
            let applied = |items: Vec<String>| {
                if items.is_empty() {
                    variant.clone()
                } else {
                    format!("{variant}({})", commas(items))
                }
            };
            let locals = with_fields(&|_, local| local.to_owned());
            variants.comment("///", &format!("`{text}/{}`.", fields.len()));
            let stored = with_fields(&|field, _| {
                if is_boxed(field) {
                    format!("Box<{}>", self.owned(field))
                } else {
                    self.owned(field)
                }
            });
            variants.line(format!("{},", applied(stored)));
            let encoded = array(with_fields(&|field, local| self.convert("encode", field, local)));
            encoding.line(format!(
                "{name}::{} => c.constructor({text:?}, |c| {encoded}),",
                applied(locals.clone())
            ));
            let decoded = with_fields(&|field, local| {
                self.convert("decode", field, local)
                    + if is_boxed(field) { "?.into()" } else { "?" }
            });
            decoding.line(format!(
                "({text:?}, &{}) => Ok({name}::{}),",
                array(locals),
                applied(decoded)
            ));
        }
        let source_name = declaration.head.name().map_or("", |name| name);
        decoding.line(format!("_ => Err(c.mismatch({source_name:?}, value)),"));
        enums.line("");
        enums.comment("///", &format!("The Prolog type `{source_name}`."));
        enums.line("#[derive(Clone, Debug, PartialEq)]");
        enums.line("#[allow(dead_code, clippy::all, clippy::pedantic)]");
        enums.block(format!("pub enum {own}"), variants);

        let generics: String =
            parameters.iter().map(|parameter| format!(", {}", self.owned(parameter))).collect();
        let converters = |kind: &dyn Fn(String) -> String| -> String {
            (0..parameters.len())
                .map(|at| format!(", parameter_{at}: &dyn Fn{}", kind(self.owned(&parameters[at]))))
                .collect()
        };
        let encoders =
            converters(&|item| format!("(&mut typed::Encoder<'h>, &{item}) -> typed::Value<'h>"));
        let decoders = converters(&|item| {
            format!("(&mut typed::Decoder<'h>, typed::Value<'h>) -> typed::Result<{item}>")
        });
        let (mut encode, mut decode) = (Code::default(), Code::default());
        encode.block("match value", encoding);
        decode.chain(
            vec![(
                format!("c.constructor({source_name:?}, value, |c, name, args| match (name, args)"),
                decoding,
            )],
            ")",
        );
        conversions.gap();
        conversions.block(format!("fn encode_{stem}<'h{generics}>(c: &mut typed::Encoder<'h>, value: &{own}{encoders}) -> typed::Value<'h>"), encode);
        conversions.gap();
        conversions.block(format!("fn decode_{stem}<'h{generics}>(c: &mut typed::Decoder<'h>, value: typed::Value<'h>{decoders}) -> typed::Result<{own}>"), decode);
    }

    /// Whether a value of one declared type can hold a value of another.
    fn reaches(&self, from: usize, to: usize) -> bool {
        let (mut seen, mut pending) = (vec![false; self.declarations.len()], vec![from]);
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut seen[index], true) {
                let fields = self.declarations[index]
                    .0
                    .constructors
                    .iter()
                    .flat_map(Term::args)
                    .flat_map(Term::subterms);
                pending.extend(fields.filter_map(|field| {
                    self.declarations.iter().position(|(other, ..)| other.head.same_root(field))
                }));
            }
        }
        seen[to]
    }
}
