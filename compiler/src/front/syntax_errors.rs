//! The reader's errors as diagnostics that name the cause.

use crate::ir::diagnostic::{Diagnostic, FileId, Span};
use hornpipe_runtime::syntax::{SyntaxError, SyntaxErrorKind as Kind};

/// The diagnostic for a syntax error in `file`.
pub fn syntax_diagnostic(error: &SyntaxError, file: FileId) -> Diagnostic {
    let code = match error.kind {
        Kind::Dict | Kind::DictAccess | Kind::Rational => "unsupported",
        Kind::QuasiQuotation | Kind::EmptyArguments => "unsupported",
        Kind::TooDeep => "limit",
        _ => "syntax-error",
    };
    let help = match error.kind {
        Kind::MissingStop => Some("end the clause with `.`, or go on with `,`"),
        Kind::PriorityClash => Some("add parentheses to show how the operators group"),
        Kind::CurlyQuote('\u{2018}'..='\u{201b}') => Some("use the straight quote '"),
        Kind::CurlyQuote(_) => Some("use the straight quote \""),
        Kind::IllegalCharacter('\x1b') => Some("the text seems to hold a terminal's colour codes"),
        Kind::UnclosedComment => Some("close it with `*/`"),
        Kind::UnknownEscape(_) => Some("write `\\\\` for a backslash"),
        Kind::VariableFunctor => Some("start the name in lower case, or use call/N or =../2"),
        Kind::EmptyArguments => Some("leave out the `()`"),
        Kind::DictAccess => Some("if the dot ends a clause, put a space or a newline after it"),
        _ => None,
    };
    let diagnostic = Diagnostic::error(code, error.kind.to_string());
    Diagnostic { help: help.map(String::from), ..diagnostic }
        .at(Span::new(file, error.span.clone()), "")
}

/// The one diagnostic for a file that failed to read because it is Perl, which also uses `.pl`.
pub(crate) fn perl_script(text: &str, file: FileId) -> Option<Diagnostic> {
    const OPENINGS: [&str; 6] = ["use strict", "use warnings", "my $", "my @", "my %", "my ($"];
    let mut start = 0;
    for line in text.split('\n').take(200) {
        let code = line.trim();
        let is_statement = code.ends_with(';')
            && (code.starts_with("print \"") || OPENINGS.iter().any(|word| code.starts_with(word)));
        if is_statement || (line.starts_with("#!") && line.contains("perl")) {
            let diagnostic = Diagnostic::error("not-prolog", "this is a Perl script, not Prolog");
            return Some(diagnostic.at(Span::new(file, start..start + line.len()), "this is Perl"));
        }
        start += line.len() + 1;
    }
    None
}
