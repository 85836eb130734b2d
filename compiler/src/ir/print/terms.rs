//! The layout of terms: spaced for reading, broken to fit, and read alike by every Prolog.

use hornpipe_runtime::syntax::{
    Fixity, Operator, Operators, Term, Var, WriteOptions, is_alphanumeric, term_to_string,
};
use pretty::{Arena, DocAllocator, DocBuilder};

pub(super) type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Terms nested deeper than this are written on one line, in functional notation.
const MAX_DEPTH: usize = 48;

const PORTABLE: WriteOptions =
    WriteOptions { quoted: true, spacing: true, quote_above: '\x7f', ..WriteOptions::PLAIN };

/// `term` on one line.
pub fn flat(term: &Term, operators: &Operators, name: &dyn Fn(Var) -> String) -> String {
    term_to_string(term, operators, &WriteOptions { variable_name: Some(name), ..PORTABLE })
}

pub(super) struct Layout<'a> {
    pub arena: &'a Arena<'a>,
    pub operators: &'a Operators,
    pub names: &'a [String],
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Context {
    /// The highest priority that needs no parentheses.
    limit: u16,
    depth: usize,
    /// Whether this is an arithmetic expression, in which operators get spaces.
    arithmetic: bool,
}

impl Context {
    fn inner(self, limit: u16) -> Context {
        Context { limit, depth: self.depth + 1, ..self }
    }
}

impl<'a> Layout<'a> {
    pub fn goal_term(&self, term: &Term) -> Doc<'a> {
        self.operand(term, 999)
    }

    pub fn operand(&self, term: &Term, limit: u16) -> Doc<'a> {
        self.operand_in(term, Context { limit, depth: 0, arithmetic: false })
    }

    /// An atom that is an operator, here or in some Prolog system, is bracketed as an operand.
    fn operand_in(&self, term: &Term, context: Context) -> Doc<'a> {
        let doc = self.term(term, context);
        if self.is_operator_atom(term) { doc.parens() } else { doc }
    }

    fn is_operator_atom(&self, term: &Term) -> bool {
        term.as_atom().is_some_and(|name| {
            self.operators.is_operator(name)
                || Operators::new().is_operator(name)
                || name.starts_with('#')
        })
    }

    fn canonical(&self, term: &Term) -> String {
        let name = |var: Var| self.names[var.index()].clone();
        let options = WriteOptions { variable_name: Some(&name), ignore_ops: true, ..PORTABLE };
        term_to_string(term, self.operators, &options)
    }

    fn atom(&self, name: &str) -> String {
        self.canonical(&Term::atom(name))
    }

    fn term(&self, term: &Term, context: Context) -> Doc<'a> {
        let Some((name, args @ [first, ..])) = term.functor().filter(|_| context.depth < MAX_DEPTH)
        else {
            return self.arena.text(self.canonical(term));
        };
        // GNU Prolog needs quotes around a name beyond ASCII, and then SWI-Prolog sees no operator.
        let operator = |fixity| self.operators.get(name, fixity).filter(|_| name.is_ascii());
        let (priority, doc) = match (args, operator(Fixity::Prefix), operator(Fixity::Infix)) {
            _ if term.as_cons().is_some() => (0, self.list(term, context)),
            ([_], ..) if name == "{}" => {
                (0, self.term(first, context.inner(1200)).align().braces())
            }
            ([_, _], _, Some(infix)) => (infix.priority, self.infix(term, infix, context)),
            ([_], Some(prefix), _) if self.reads_after_prefix(first) => {
                let is_sign = matches!(name, "-" | "+" | "\\") && self.is_simple(first);
                let operand = self.operand_in(first, context.inner(prefix.right_priority()));
                let name = self.atom(name) + if is_sign { "" } else { " " };
                (prefix.priority, self.arena.text(name).append(operand))
            }
            _ => (0, self.functional(name, args, context)),
        };
        if priority > context.limit { doc.align().parens() } else { doc }
    }

    /// Systems disagree on a prefix operator before a number or another operator.
    fn reads_after_prefix(&self, mut operand: &Term) -> bool {
        while let Some((name, [left, _])) = operand.functor()
            && self.operators.get(name, Fixity::Infix).is_some()
        {
            operand = left;
        }
        !operand.is_number() && !operand.name().is_some_and(|name| self.operators.is_operator(name))
    }

    /// Whether `term` starts and ends with characters that no symbolic operator can join.
    fn is_simple(&self, term: &Term) -> bool {
        match term {
            Term::Int(value) => *value >= 0,
            Term::Var(_) | Term::Str(_) => true,
            _ if term.is_nil() || term.as_cons().is_some() => true,
            _ => term.name().is_some_and(|name| {
                name.starts_with(is_alphanumeric) && !self.operators.is_operator(name)
            }),
        }
    }

    fn infix(&self, term: &Term, operator: Operator, context: Context) -> Doc<'a> {
        let Some((name, [left, right])) = term.functor() else { return self.arena.nil() };
        let evaluates = matches!(name, "is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=");
        let context = Context { arithmetic: context.arithmetic || evaluates, ..context };
        let is_chain = |side: &Term| {
            matches!(side.functor(), Some((inner, [_, last]))
            if inner == name && self.is_simple(last))
        };
        let is_tight = !context.arithmetic
            && matches!(name, "-" | "+" | "*" | "/" | "//" | ":" | "^" | ">>")
            && (self.is_simple(left) || is_chain(left) || self.is_operator_atom(left))
            && self.is_simple(right);
        let left = self.operand_in(left, context.inner(operator.left_priority()));
        let right = self.operand_in(right, context.inner(operator.right_priority()));
        match name {
            "," => left.append(",").append(self.arena.line().append(right).group()),
            "|" => left.append(" | ").append(right),
            _ if is_tight => left.append(self.atom(name)).append(right),
            _ => {
                let rest = self.arena.line().append(right).nest(4).group();
                left.append(" ").append(self.atom(name)).append(rest)
            }
        }
    }

    /// Comma-separated terms, as many on a line as fit.
    fn sequence<'t>(&self, items: impl IntoIterator<Item = &'t Term>, context: Context) -> Doc<'a> {
        self.arena.concat(items.into_iter().enumerate().map(|(index, item)| {
            let item = self.term(item, context.inner(999));
            match index {
                0 => item,
                _ => self.arena.text(",").append(self.arena.line().append(item).group()),
            }
        }))
    }

    fn functional(&self, name: &str, args: &[Term], context: Context) -> Doc<'a> {
        let args = self.sequence(args, context);
        let args = if context.depth < 2 { args.align() } else { args.nest(2) };
        self.arena.text(self.atom(name)).append(args.parens())
    }

    fn list(&self, list: &Term, context: Context) -> Doc<'a> {
        let (items, tail) = list.list_parts();
        let mut doc = self.sequence(items, context);
        if !tail.is_nil() {
            doc = doc.append("|").append(self.term(tail, context.inner(999)));
        }
        if context.depth < 3 { doc.align().brackets() } else { doc.nest(1).brackets() }
    }
}
