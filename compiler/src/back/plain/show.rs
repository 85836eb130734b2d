//! Values as text, the way Prolog writes them.

use super::Output;
use super::layout::{Form, generics, parameter_name};
use super::printer::Printer;
use crate::analysis::types::Type;
use crate::back::rust_text::code::{Code, commas};
use crate::ir::diagnostic::Span;
use crate::ir::typed::Style;
use crate::passes::typed::unboxed;
use hornpipe_runtime::syntax::{Fixity, Term, Var, WriteOptions, deep, term_to_string};

/// The arguments of `format!`.
#[derive(Default)]
pub struct Formatted {
    template: String,
    args: Vec<String>,
    /// The text, if no part of it is computed.
    literal: String,
    is_computed: bool,
}

impl Formatted {
    pub fn literal(&mut self, text: &str) {
        self.literal += text;
        self.template += &text.replace('{', "{{").replace('}', "}}");
    }

    /// A value, in a format such as `:.2`.
    pub fn value(&mut self, expression: String, format: &str) {
        self.is_computed = true;
        if expression.chars().all(|character| character.is_alphanumeric() || character == '_') {
            self.template += &format!("{{{expression}{format}}}");
        } else {
            self.template += &format!("{{{format}}}");
            self.args.push(expression);
        }
    }

    fn call(&self, name: &str, template: &str) -> String {
        format!(
            "{name}!({})",
            commas([format!("{template:?}")].into_iter().chain(self.args.clone()))
        )
    }

    /// An expression that converts into a string.
    pub fn string(&self) -> String {
        match &self.args[..] {
            _ if !self.is_computed => format!("{:?}", self.literal),
            [only] if self.template == "{}" => only.clone(),
            _ => self.call("format", &self.template),
        }
    }

    pub fn slice(&self) -> String {
        format!("{}{}", if self.is_computed { "&" } else { "" }, self.string())
    }

    pub fn print(&self) -> String {
        match self.template.strip_suffix('\n') {
            Some("") => "println!()".into(),
            Some(line) => self.call("println", line),
            None => self.call("print", &self.template),
        }
    }
}

impl Output<'_> {
    fn written(&self, term: &Term, quoted: bool, priority: u16) -> String {
        term_to_string(
            term,
            self.operators,
            &WriteOptions { quoted, priority, ..WriteOptions::WRITEQ },
        )
    }

    /// The name of an atom as a string expression. `quoted` is an expression too.
    fn spelling(&self, atom: &Term, quoted: &str) -> String {
        let [plain, careful] = [false, true].map(|quoted| self.written(atom, quoted, 1200));
        match quoted {
            _ if plain == careful => format!("{plain:?}"),
            "true" => format!("{careful:?}"),
            "false" => format!("{plain:?}"),
            _ => format!("if {quoted} {{ {careful:?} }} else {{ {plain:?} }}"),
        }
    }

    /// The `Text` of a term, given that of each of its variables.
    pub fn text_of(
        &mut self,
        term: &Term,
        quoted: &str,
        leaf: &mut dyn FnMut(Var) -> String,
    ) -> String {
        let Some((name, args @ [_, ..])) = term.functor() else {
            return match (term.as_var(), term.as_atom()) {
                (Some(var), _) => leaf(var),
                (_, Some(name)) if self.operators.is_operator(name) => {
                    format!("text::Text(String::from({}), 1201)", self.spelling(term, quoted))
                }
                _ => {
                    format!("{}({})", self.support.want("text::atom"), self.spelling(term, quoted))
                }
            };
        };
        let mut parts: Vec<String> =
            args.iter().map(|arg| deep(|| self.text_of(arg, quoted, leaf))).collect();
        let spelling =
            if name == "," { "\",\"".into() } else { self.spelling(&Term::atom(name), quoted) };
        let operator =
            |fixity, arity| self.operators.get(name, fixity).filter(|_| args.len() == arity);
        let operand = |part: String, limit: u16| format!("text::operand({part}, {limit})");
        match (
            operator(Fixity::Infix, 2),
            operator(Fixity::Prefix, 1),
            operator(Fixity::Postfix, 1),
        ) {
            _ if term.as_cons().is_some() => {
                format!("{}({})", self.support.want("text::cons"), commas(parts))
            }
            _ if name == "{}" && args.len() == 1 => {
                format!("text::Text(format!(\"{{{{{{}}}}}}\", {}.0), 0)", parts[0])
            }
            (Some(own), ..) => {
                let [left, right] = [own.left_priority(), own.right_priority()]
                    .map(|limit| operand(parts.remove(0), limit));
                format!(
                    "{}({left}, {spelling}, {right}, {})",
                    self.support.want("text::infix"),
                    own.priority
                )
            }
            (_, Some(own), _) => {
                format!(
                    "{}({spelling}, {}, {})",
                    self.support.want("text::prefix"),
                    operand(parts.remove(0), own.right_priority()),
                    own.priority
                )
            }
            (.., Some(own)) => {
                self.support.want("text::infix");
                format!(
                    "text::Text(text::infix({}, {spelling}, String::new(), 0).0.trim_end().into(), {})",
                    operand(parts.remove(0), own.left_priority()),
                    own.priority
                )
            }
            _ => {
                format!("{}({spelling}, [{}])", self.support.want("text::compound"), commas(parts))
            }
        }
    }

    /// Adds a term to a text. Each of its variables is the name and the type of a Rust variable.
    pub fn write(
        &mut self,
        text: &mut Formatted,
        term: &Term,
        (quoted, priority): (bool, u16),
        variable: &mut dyn FnMut(Var) -> (String, Type),
    ) {
        let mut types = Vec::new();
        let mut leaf = |var| {
            let (name, ty) = variable(var);
            types.push(ty);
            format!("{name}.show({quoted})")
        };
        if term.is_ground() {
            return text.literal(&self.written(term, quoted, priority));
        }
        let shown = self.text_of(term, &quoted.to_string(), &mut leaf);
        if let (Some(var), [Type::Int]) = (term.as_var(), &types[..]) {
            return text.value(variable(var).0, "");
        }
        self.support.want("text::Text");
        self.shown.extend(types);
        text.value(
            if priority < 1200 {
                format!("{shown}.up_to({priority})")
            } else {
                format!("{shown}.0")
            },
            "",
        );
    }

    /// The implementation of `Show` for a data type.
    pub fn show_implementation(&mut self, index: usize) -> Code {
        let (data, layout) = (&self.module.types.data[index], self.layout);
        let ty = Type::Data(index, (0..data.parameters).map(Type::Var).collect());
        let (mut arms, mut body) = (Code::default(), Code::default());
        let field = |var: Var| {
            if data.constructors.iter().all(|own| own.1.len() <= 26) {
                char::from(b'a' + var.0 as u8).to_string()
            } else {
                format!("field{}", var.0)
            }
        };
        for (symbol, fields) in
            data.own_constructors().filter(|_| layout.form(&ty) != Some(Form::Peano))
        {
            let term = unboxed(&symbol.apply((0..fields.len() as u32).map(Term::var)));
            let pattern = if fields.is_empty() {
                String::new()
            } else {
                format!("({})", commas(term.vars().map(field)))
            };
            let text =
                self.text_of(&term, "quoted", &mut |var| format!("{}.show(quoted)", field(var)));
            match data.own_constructors().count() {
                1 if fields.is_empty() => body.line(text),
                1 => [format!("let {}{pattern} = self;", layout.constructor(symbol).path), text]
                    .into_iter()
                    .for_each(|line| body.line(line)),
                _ => arms.line(format!("{}{pattern} => {text},", layout.constructor(symbol).path)),
            }
        }
        let names = || {
            data.own_constructors()
                .map(|(symbol, _)| unboxed(&symbol.apply(vec![Term::nil(); symbol.arity()])))
        };
        let name_of =
            |term: &Term| term.name().map_or(term.clone(), |name| Term::Atom(name.clone()));
        let mut uses_quoted = names().any(|term| {
            self.written(&name_of(&term), true, 1200) != self.written(&name_of(&term), false, 1200)
        });
        if layout.form(&ty) == Some(Form::Peano) {
            let mut parts: Vec<Term> = names().collect();
            parts.sort_by_key(|term| term.args().len());
            let [zero, next] = [0, 1].map(|at| self.spelling(&name_of(&parts[at]), "quoted"));
            body.line(format!("let (zero, next, count) = ({zero}, {next}, self.0 as usize);"));
            body.line(
                "text::Text(format!(\"{next}(\").repeat(count) + zero + &\")\".repeat(count), 0)",
            );
        } else {
            uses_quoted |= data.own_constructors().any(|(_, fields)| !fields.is_empty());
            if body.is_empty() {
                body.block(if arms.is_empty() { "match *self" } else { "match self" }, arms);
            }
        }
        let (mut method, mut code) = (Code::default(), Code::default());
        method.block(
            format!(
                "fn show(&self, {}: bool) -> text::Text",
                if uses_quoted { "quoted" } else { "_" }
            ),
            body,
        );
        let bounds = generics(
            (0..data.parameters).map(|number| format!("{}: Show", parameter_name(number))),
        );
        code.block(format!("impl{bounds} Show for {}", layout.text(&ty)), method);
        code
    }
}

impl Printer<'_, '_> {
    pub fn text(&mut self, styles: &[Style], args: &[Term], span: Span) -> Formatted {
        let mut text = Formatted::default();
        for (style, arg) in styles.iter().zip(args) {
            let term = unboxed(arg);
            let names: Vec<(Var, String)> = term
                .vars()
                .collect::<Vec<_>>()
                .into_iter()
                .map(|local| (local, self.name(local)))
                .collect();
            let function = self.function;
            let ty = term.as_var().map(|local| function.type_of(local));
            let code = |item: &Term| {
                if let Term::Int(code) = item {
                    char::from_u32(u32::try_from(*code).ok()?)
                } else {
                    None
                }
            };
            match (style, ty, &term) {
                (Style::Plain | Style::Quoted, ..) | (Style::Decimal, Some(Type::Int), _) | (Style::Decimal, _, Term::Int(_)) | (Style::Characters, _, Term::Str(_)) => {
                    let mut variable = |var| (names.iter().find(|own| own.0 == var).map_or(String::new(), |own| own.1.clone()), function.type_of(var).clone());
                    self.output.write(&mut text, &term, (*style == Style::Quoted, 1200), &mut variable);
                }
                (Style::Fixed(digits), Some(Type::Float), _) => text.value(names[0].1.clone(), &format!(":.{digits}")),
                (Style::Fixed(digits), _, Term::Float(value)) => text.literal(&format!("{value:.digits$}")),
                (Style::Fixed(digits), Some(Type::Int), _) | (Style::Fixed(digits), _, Term::Int(_)) => {
                    text.value(names.first().map_or(format!("({term})"), |own| own.1.clone()), "");
                    text.literal(&format!("{:.digits$}", 0.0)[1..]);
                }
                (Style::Characters, Some(Type::List(element)), _) if **element == Type::Int => {
                    text.value(format!("{}.iter().filter_map(|code| char::from_u32(*code as u32)).collect::<String>()", names[0].1), "")
                }
                (Style::Characters, ..) if let Some(literal) = term.as_list().and_then(|items| items.into_iter().map(code).collect::<Option<String>>()) => text.literal(&literal),
                _ => self.output.refuse("an argument of this format does not have the type of its directive", span, "", "use `~w`"),
            }
        }
        text
    }
}
