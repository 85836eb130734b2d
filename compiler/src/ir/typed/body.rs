//! The body of a function, and ways through it.

use crate::ir::diagnostic::Span;
use hornpipe_runtime::syntax::{Term, Var, deep};

/// A computation with any number of answers.
///
/// A *value* is built, and so has a type of the program. A *template* is only looked at, by a
/// printer or a type test, so its constructors belong to no type.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Body {
    /// An answer of the nearest function or inner body.
    Yield(Vec<Term>),
    #[default]
    Fail,
    /// Each pattern is a constant, or a constructor of new locals. No `default` is needed if they
    /// cover the type.
    Match {
        subject: Var,
        cases: Vec<(Term, Body)>,
        default: Option<Box<Body>>,
    },
    If(Test, Box<[Body; 2]>),
    /// Goes on with the first answer of `source`. There is no `otherwise` if it cannot fail.
    First {
        source: Source,
        results: Vec<Var>,
        then: Box<Body>,
        otherwise: Option<Box<Body>>,
    },
    /// Goes on with each answer of `source`.
    Each {
        source: Source,
        results: Vec<Var>,
        then: Box<Body>,
    },
    /// The answers of each, in order.
    Both(Vec<Body>),
    /// Drops the other answers of the nearest function or inner body, and goes on.
    Cut(Box<Body>),
    /// Runs the first body, in which [`Body::Next`] with this number stands for the second.
    Try(usize, Box<[Body; 2]>),
    Next(usize),
    /// Throws a template.
    Throw(Term),
}

/// Where answers come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// Each of `slots` is a local that only gives the type of an argument.
    Call {
        callee: usize,
        args: Vec<Term>,
        slots: Vec<Var>,
    },
    Evaluate(Term, Span),
    /// A primitive on templates.
    Primitive(Primitive, Vec<Term>, Span),
    Block(Box<Body>),
    /// The list of the answers of a body. The local gives their type.
    Collect(Box<Body>, Var),
    /// The answers of the first body, and if it throws, those of the second with the ball.
    Catch(Box<[Body; 2]>, Var, Span),
}

/// A question about values.
#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// Whether two values of the local's type are the same.
    Same(Term, Term, Var),
    /// Whether their standard order, of less, equal and greater, is one that is accepted.
    Order([bool; 3], Term, Term, Var),
    /// The same for the values of two expressions.
    Compare([bool; 3], Term, Term, Span),
    /// A type test of a template.
    Is(Kind, Term, Span),
}

/// What a type test asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Float,
    Atom,
    String,
    Compound,
    List,
}

/// What no Prolog text can define. Text is a list of character codes.
#[derive(Clone, Debug, PartialEq)]
pub enum Primitive {
    /// Writes each argument in its style.
    Output(Vec<Style>),
    /// The text that would be written.
    Text(Vec<Style>),
    /// The atom with a text.
    Atom,
    String,
    /// The number that a text spells. It may fail.
    Number,
    /// The name and the arguments of a term, as a list.
    Parts,
    /// The term with such a list.
    Compose,
    /// The code of the next character of the input, or -1.
    ReadCode,
    /// Ends the program with an exit status.
    Halt,
}

/// How a term is turned into text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Quoted,
    /// A list of codes or characters stands for its text.
    Characters,
    /// An integer.
    Decimal,
    /// A number with this many digits after the point.
    Fixed(usize),
}

impl Source {
    pub fn bodies(&self) -> &[Body] {
        match self {
            Source::Block(body) | Source::Collect(body, _) => std::slice::from_ref(body),
            Source::Catch(bodies, ..) => &bodies[..],
            _ => &[],
        }
    }

    pub fn bodies_mut(&mut self) -> &mut [Body] {
        match self {
            Source::Block(body) | Source::Collect(body, _) => std::slice::from_mut(body),
            Source::Catch(bodies, ..) => &mut bodies[..],
            _ => &mut [],
        }
    }

    pub fn terms(&self) -> &[Term] {
        match self {
            Source::Call { args, .. } | Source::Primitive(_, args, _) => args,
            Source::Evaluate(expression, _) => std::slice::from_ref(expression),
            _ => &[],
        }
    }

    pub fn terms_mut(&mut self) -> &mut [Term] {
        match self {
            Source::Call { args, .. } | Source::Primitive(_, args, _) => args,
            Source::Evaluate(expression, _) => std::slice::from_mut(expression),
            _ => &mut [],
        }
    }
}

impl Test {
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Test::Same(a, b, _) | Test::Order(_, a, b, _) | Test::Compare(_, a, b, _) => vec![a, b],
            Test::Is(_, term, _) => vec![term],
        }
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Test::Same(a, b, _) | Test::Order(_, a, b, _) | Test::Compare(_, a, b, _) => vec![a, b],
            Test::Is(_, term, _) => vec![term],
        }
    }
}

impl Body {
    /// Goes on if the test holds, and else fails.
    pub fn guarded(test: Test, then: Body) -> Body {
        Body::If(test, Box::new([then, Body::Fail]))
    }

    pub fn is_fail(&self) -> bool {
        matches!(self, Body::Fail)
    }

    pub fn source(&self) -> Option<(&Source, &[Var])> {
        match self {
            Body::First { source, results, .. } | Body::Each { source, results, .. } => {
                Some((source, results))
            }
            _ => None,
        }
    }

    pub fn source_mut(&mut self) -> Option<&mut Source> {
        match self {
            Body::First { source, .. } | Body::Each { source, .. } => Some(source),
            _ => None,
        }
    }

    /// The bodies that control may go on to. Their answers are this one's.
    pub fn branches(&self) -> Vec<&Body> {
        match self {
            Body::Yield(_) | Body::Fail | Body::Next(_) | Body::Throw(_) => Vec::new(),
            Body::Match { cases, default, .. } => {
                cases.iter().map(|case| &case.1).chain(default.as_deref()).collect()
            }
            Body::If(_, both) | Body::Try(_, both) => both.iter().collect(),
            Body::First { then, otherwise, .. } => {
                [&**then].into_iter().chain(otherwise.as_deref()).collect()
            }
            Body::Each { then, .. } | Body::Cut(then) => vec![then],
            Body::Both(all) => all.iter().collect(),
        }
    }

    pub fn branches_mut(&mut self) -> Vec<&mut Body> {
        match self {
            Body::Yield(_) | Body::Fail | Body::Next(_) | Body::Throw(_) => Vec::new(),
            Body::Match { cases, default, .. } => {
                cases.iter_mut().map(|case| &mut case.1).chain(default.as_deref_mut()).collect()
            }
            Body::If(_, both) | Body::Try(_, both) => both.iter_mut().collect(),
            Body::First { then, otherwise, .. } => {
                [&mut **then].into_iter().chain(otherwise.as_deref_mut()).collect()
            }
            Body::Each { then, .. } | Body::Cut(then) => vec![then],
            Body::Both(all) => all.iter_mut().collect(),
        }
    }

    /// This body and all that control may go on to, without the inner bodies of sources.
    pub fn paths(&self) -> impl Iterator<Item = &Body> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let body = pending.pop()?;
            pending.extend(body.branches().into_iter().rev());
            Some(body)
        })
    }

    /// This body and every one inside it.
    pub fn nodes(&self) -> impl Iterator<Item = &Body> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let body = pending.pop()?;
            pending.extend(body.branches().into_iter().rev());
            pending
                .extend(body.source().iter().flat_map(|(source, _)| source.bodies().iter().rev()));
            Some(body)
        })
    }

    /// Lets `change` rewrite every node, the inner ones first.
    pub fn update(&mut self, change: &mut impl FnMut(&mut Body)) {
        deep(|| {
            let inner = self.source_mut().into_iter().flat_map(Source::bodies_mut);
            inner.for_each(|body| body.update(change));
            self.branches_mut().into_iter().for_each(|body| body.update(change));
            change(self);
        })
    }

    /// The terms that this node itself needs.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Body::Yield(values) => values.iter().collect(),
            Body::If(test, _) => test.terms(),
            Body::Throw(ball) => vec![ball],
            _ => self.source().iter().flat_map(|(source, _)| source.terms()).collect(),
        }
    }

    /// The locals that this node itself reads.
    pub fn reads(&self) -> Vec<Var> {
        match self {
            Body::Match { subject, .. } => vec![*subject],
            _ => self.terms().into_iter().flat_map(Term::vars).collect(),
        }
    }

    /// The locals that this node itself sets.
    pub fn sets(&self) -> Vec<Var> {
        match self {
            Body::Match { cases, .. } => cases.iter().flat_map(|case| case.0.vars()).collect(),
            _ => self.source().map_or(Vec::new(), |(_, results)| results.to_vec()),
        }
    }

    /// How often the local is read, anywhere inside.
    pub fn uses(&self, local: Var) -> usize {
        self.nodes().flat_map(Body::reads).filter(|read| *read == local).count()
    }

    pub fn callees(&self) -> impl Iterator<Item = usize> {
        self.nodes().filter_map(|node| match node.source()?.0 {
            Source::Call { callee, .. } => Some(*callee),
            _ => None,
        })
    }

    pub fn has_cut(&self) -> bool {
        self.paths().any(|node| matches!(node, Body::Cut(_)))
    }

    /// Adds a line for each node, indented by its depth.
    pub fn describe(&self, depth: usize, text: &mut String) {
        let terms = self.terms().iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        let heading = match (self, self.source()) {
            (Body::Match { subject, cases, .. }, _) => {
                let patterns: Vec<String> = cases.iter().map(|case| case.0.to_string()).collect();
                format!("match {} with {}", Term::Var(*subject), patterns.join(" | "))
            }
            (_, Some((source, results))) => {
                let how = if matches!(self, Body::First { .. }) { "first" } else { "each" };
                let source = match source {
                    Source::Call { callee, .. } => format!("function {callee}"),
                    Source::Primitive(primitive, ..) => format!("{primitive:?}"),
                    Source::Evaluate(..) => "the value".into(),
                    Source::Block(_) => "the block".into(),
                    Source::Collect(..) => "the list of the answers".into(),
                    Source::Catch(..) => "the catch".into(),
                };
                format!("{how} {} of {source}", Term::list(results.iter().copied().map(Term::Var)))
            }
            (Body::If(Test::Same(..), _), _) => "if same".into(),
            (Body::If(Test::Is(kind, ..), _), _) => format!("if {kind:?}"),
            (Body::If(Test::Order(accepts, ..) | Test::Compare(accepts, ..), _), _) => {
                format!("if {accepts:?}")
            }
            (Body::Try(label, _), _) => format!("try {label}"),
            (Body::Next(label), _) => format!("next {label}"),
            (Body::Yield(_), _) => "yield".into(),
            (Body::Throw(_), _) => "throw".into(),
            (Body::Both(_), _) => "both".into(),
            (Body::Cut(_), _) => "cut".into(),
            _ => "fail".into(),
        };
        *text += &format!("{}{heading} {terms}\n", "  ".repeat(depth)).replace('\u{1}', "$");
        let inner = self.source().into_iter().flat_map(|(source, _)| source.bodies());
        inner.chain(self.branches()).for_each(|body| deep(|| body.describe(depth + 1, text)));
    }

    pub fn size(&self) -> usize {
        self.nodes().count()
    }

    /// Whether it is the answer that consists of just these locals.
    pub fn yields(&self, locals: &[Var]) -> bool {
        matches!(self, Body::Yield(values) if values.iter().map(Term::as_var).eq(locals.iter().copied().map(Some)))
    }
}
