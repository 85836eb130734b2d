//! Rust source as a tree of lines and blocks.

use pretty::{Arena, DocAllocator, DocBuilder};

const WIDTH: usize = 100;
const INDENT: isize = 4;

enum Node {
    Line(String),
    /// The parts of one statement, on one line if they fit.
    Wrapped(Vec<String>),
    /// `open { statement }`, on one line if it fits.
    Short(String, String),
    /// `open {`, the body, and `}` with `close` after it. Several arms form an `if` chain.
    Block {
        arms: Vec<(String, Code)>,
        close: String,
    },
    /// `opening(parameters) result {`, the body, and `}`. Parameters that do not fit get a line each.
    Function {
        opening: String,
        parameters: Vec<String>,
        result: String,
        body: Code,
    },
    /// Code with text before its first line and after its last.
    Enclosed(String, Code, String),
    /// `open[`, items that fill the lines, and `]close`.
    List {
        open: String,
        items: Vec<String>,
        close: String,
    },
}

/// A sequence of statements or items.
#[derive(Default)]
pub struct Code(Vec<Node>);

/// Text as a line comment. Rust refuses some invisible characters even there.
fn comment_text(text: &str) -> String {
    let is_safe = |character: char| {
        !character.is_control()
            && !matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.chars().map(|character| if is_safe(character) { character } else { ' ' }).collect()
}

impl Code {
    /// One statement.
    pub fn of(line: impl Into<String>) -> Code {
        Code(vec![Node::Line(line.into())])
    }

    pub fn line(&mut self, line: impl Into<String>) {
        self.0.push(Node::Line(line.into()));
    }

    /// An empty line, unless this is the start or there is one already.
    pub fn gap(&mut self) {
        let follows_text =
            self.0.last().is_some_and(|last| !matches!(last, Node::Line(line) if line.is_empty()));
        self.0.extend(follows_text.then(|| Node::Line(String::new())));
    }

    /// Each line of `text` after `marker`, such as `//` or `///`.
    pub fn comment(&mut self, marker: &str, text: &str) {
        text.lines()
            .for_each(|line| self.line(format!("{marker} {}", comment_text(line)).trim_end()));
    }

    pub fn block(&mut self, open: impl Into<String>, body: Code) {
        self.chain(vec![(open.into(), body)], "");
    }

    /// Blocks that follow each other as in `if a { .. } else { .. }`, then `close`.
    pub fn chain(&mut self, arms: Vec<(String, Code)>, close: &str) {
        self.0.push(Node::Block { arms, close: close.to_owned() });
    }

    /// `if condition { statement; }`.
    pub fn when(&mut self, condition: impl std::fmt::Display, statement: impl std::fmt::Display) {
        self.0.push(Node::Short(format!("if {condition}"), format!("{statement};")));
    }

    pub fn wrapped(&mut self, parts: Vec<String>) {
        self.0.push(Node::Wrapped(parts));
    }

    /// The lines of a text.
    pub fn text(text: &str) -> Code {
        Code(text.lines().map(|line| Node::Line(line.to_owned())).collect())
    }

    /// The same items, with `visibility` before each function.
    #[must_use]
    pub fn with_visibility(mut self, visibility: &str) -> Code {
        for node in &mut self.0 {
            if let Node::Block { arms, .. } = node
                && let Some((opening, _)) = arms.first_mut()
                && opening.starts_with("fn ")
            {
                opening.insert_str(0, visibility);
            }
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn function(
        &mut self,
        opening: String,
        parameters: Vec<String>,
        result: String,
        body: Code,
    ) {
        self.0.push(Node::Function { opening, parameters, result, body });
    }

    pub fn enclosed(self, before: &str, after: &str) -> Code {
        Code(vec![Node::Enclosed(before.to_owned(), self, after.to_owned())])
    }

    pub fn list(&mut self, open: impl Into<String>, items: Vec<String>, close: &str) {
        self.0.push(Node::List { open: open.into(), items, close: close.to_owned() });
    }

    pub fn append(&mut self, other: Code) {
        self.0.extend(other.0);
    }

    fn doc<'a>(&'a self, arena: &'a Arena<'a>) -> DocBuilder<'a, Arena<'a>> {
        let nodes = self.0.iter().map(|node| match node {
            Node::Line(line) => arena.text(line),
            Node::Wrapped(parts) => arena.intersperse(parts, arena.line()).nest(INDENT).group(),
            Node::Short(open, statement) => {
                let body = arena.line().append(statement).nest(INDENT).append(arena.line());
                arena.text(open).append(" {").append(body).append("}").group()
            }
            Node::Enclosed(before, code, after) => {
                arena.text(before).append(code.doc(arena)).append(after)
            }
            Node::Function { opening, parameters, result, body } => {
                let all = arena.intersperse(parameters, arena.text(",").append(arena.line()));
                let all =
                    arena.line_().append(all).append(arena.text(",").flat_alt("")).nest(INDENT);
                let list = arena.text("(").append(all).append(arena.line_()).append(")");
                let heading = arena.text(opening).append(list).append(result).append(" {").group();
                let body = arena.hardline().append(body.doc(arena)).nest(INDENT);
                heading.append(body).append(arena.hardline()).append("}")
            }
            Node::Block { arms, close } => {
                let arms = arms.iter().map(|(open, body)| {
                    let body = arena.hardline().append(body.doc(arena)).nest(INDENT);
                    arena.text(open).append(" {").append(body).append(arena.hardline()).append("}")
                });
                arena.intersperse(arms, " ").append(close)
            }
            Node::List { open, items, close } => {
                let items = arena.intersperse(items, arena.text(",").append(arena.softline()));
                let inside = arena.line_().append(items).nest(INDENT).append(arena.line_());
                arena.text(open).append("[").append(inside).append("]").append(close).group()
            }
        });
        arena.intersperse(nodes, arena.hardline())
    }

    /// The text.
    pub fn render(&self) -> String {
        let arena = Arena::new();
        let text = self.doc(&arena).pretty(WIDTH).to_string();
        text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }
}

/// `[a, b, c]`.
pub fn array(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!("[{}]", commas(items))
}

/// `a, b, c`.
pub fn commas(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    items.into_iter().map(|item| item.as_ref().to_owned()).collect::<Vec<String>>().join(", ")
}

/// `()`, `a` or `(a, b)`.
pub fn tuple(items: &[String]) -> String {
    if let [only] = items { only.clone() } else { format!("({})", commas(items)) }
}

/// `name(m, args...)`.
pub fn call(name: &str, args: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!(
        "{name}(m{})",
        args.into_iter().map(|arg| format!(", {}", arg.as_ref())).collect::<String>()
    )
}

/// `fn name(m: &mut Machine, parameters...) -> result`.
pub fn signature(name: &str, parameters: &[String], result: &str) -> String {
    let parameters: String =
        parameters.iter().map(|parameter| format!(", {parameter}: Word")).collect();
    format!("fn {name}(m: &mut Machine{parameters}) -> {result}")
}
