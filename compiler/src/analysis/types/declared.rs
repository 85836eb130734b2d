//! Reads `:- type` declarations.

use super::{DataType, Type, boxed};
use crate::analysis::Symbol;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::TypeDeclaration;
use hornpipe_runtime::syntax::{Term, deep};
use rustc_hash::FxHashMap;

/// The declared data types. One without constructors, such as `atom`, is open: it takes in the
/// constructors that the program uses in its place.
#[derive(Default)]
pub(super) struct Declarations {
    pub data: Vec<DataType>,
    pub constructors: FxHashMap<Symbol, (usize, usize)>,
    names: FxHashMap<Symbol, usize>,
}

pub(super) fn read(
    declarations: &[TypeDeclaration],
    native_lists: bool,
) -> Result<Declarations, Vec<Diagnostic>> {
    let mut table = Declarations::default();
    let declarations: Vec<_> = declarations.iter().filter(|d| !describes_lists(d)).collect();
    let mut errors = Vec::new();
    let mut report = |declaration: &TypeDeclaration, message: String| {
        errors.push(Diagnostic::error("bad-type", message).at(declaration.span, ""));
    };
    for (index, declaration) in declarations.iter().enumerate() {
        let name = declaration.head.name().cloned();
        let parameters = declaration.head.args().len();
        table.data.push(DataType { name, parameters, constructors: Vec::new() });
        let symbol = Symbol::of(&declaration.head);
        if symbol.is_none_or(|symbol| table.names.insert(symbol, index).is_some()) {
            report(declaration, "this type is declared twice".into());
        }
    }
    for (index, declaration) in declarations.iter().enumerate() {
        for constructor in &declaration.constructors {
            if let Err(message) = table.add(index, declaration, constructor, native_lists) {
                report(declaration, message);
            }
        }
    }
    if errors.is_empty() { Ok(table) } else { Err(errors) }
}

/// Whether this is `:- type list(A) = [] ; [A|list(A)]`, which says nothing new.
fn describes_lists(declaration: &TypeDeclaration) -> bool {
    declaration.head.functor().is_some_and(|(name, args)| name == "list" && args.len() == 1)
        && declaration.constructors.iter().all(|c| c.is_nil() || c.as_cons().is_some())
}

impl Declarations {
    fn add(
        &mut self,
        index: usize,
        declaration: &TypeDeclaration,
        constructor: &Term,
        native_lists: bool,
    ) -> Result<(), String> {
        let symbol = match Symbol::of(&boxed::literal(constructor)) {
            _ if constructor.is_nil() => Symbol::Functor(boxed::NIL.into(), 0),
            _ if constructor.as_cons().is_some() => Symbol::Functor(boxed::CONS.into(), 2),
            symbol => symbol.ok_or("a variable cannot be a constructor")?,
        };
        let fields = constructor.args().iter();
        let fields = fields.map(|field| self.field(declaration, field, native_lists));
        let fields = fields.collect::<Result<_, _>>()?;
        let place = (index, self.data[index].constructors.len());
        if self.constructors.insert(symbol.clone(), place).is_some() {
            let name = constructor.name().map_or("a number", |name| name.as_str());
            return Err(format!("the constructor `{name}` is declared twice"));
        }
        self.data[index].constructors.push((symbol, fields));
        Ok(())
    }

    fn field(
        &mut self,
        declaration: &TypeDeclaration,
        term: &Term,
        native_lists: bool,
    ) -> Result<Type, String> {
        let mut inner = |term| deep(|| self.field(declaration, term, native_lists));
        let args: Vec<Type> = match term.as_cons() {
            Some((element, rest)) if rest.is_nil() => vec![inner(element)?],
            _ => term.args().iter().map(inner).collect::<Result<_, _>>()?,
        };
        let Some(symbol) = Symbol::of(term) else {
            let parameter = declaration.head.args().iter().position(|other| other == term);
            let unknown = "a type variable here is not a parameter of the type";
            return parameter.map(Type::Var).ok_or(unknown.into());
        };
        if let Some(&index) = self.names.get(&symbol) {
            return Ok(Type::Data(index, args));
        }
        let name = term.name().map_or("", |name| name.as_str());
        let is_list = name == "list" || term.as_cons().is_some();
        match (name, &args[..]) {
            ("int" | "integer" | "nonneg" | "positive_integer" | "number", []) => Ok(Type::Int),
            ("float", []) => Ok(Type::Float),
            (_, [element]) if is_list && native_lists => Ok(Type::List(element.clone().into())),
            (_, [_]) if is_list => Ok(self.open("term")),
            ("atom" | "string" | "term" | "any" | "bool" | "boolean", []) => Ok(self.open(name)),
            _ => Err(format!("the type `{name}/{}` is not declared", args.len())),
        }
    }

    fn open(&mut self, name: &str) -> Type {
        let index = *self.names.entry(Symbol::Functor(name.into(), 0)).or_insert(self.data.len());
        if index == self.data.len() {
            self.data.push(DataType { name: Some(name.into()), ..DataType::default() });
        }
        Type::Data(index, Vec::new())
    }
}
