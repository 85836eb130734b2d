//! What each diagnostic code means. The manual's page is the only list of them.

use crate::ir::diagnostic::Diagnostic;

/// A link to `docs/diagnostics.md`, so that the page is also in the packaged crate.
const PAGE: &str = include_str!("diagnostics.md");

/// Each code, with the text under its heading.
fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    PAGE.split("\n### ").skip(1).filter_map(|entry| {
        let (code, text) = entry.split_once('\n')?;
        Some((code.trim(), text.split("\n## ").next()?.trim()))
    })
}

/// What the code means, with an example and its cure. The error names the nearest code.
pub fn explanation(code: &str) -> Result<String, Diagnostic> {
    if let Some((_, text)) = entries().find(|(known, _)| *known == code) {
        return Ok(format!("{code}\n\n{}", for_terminal(text)));
    }
    let error = Diagnostic::error("unknown-code", format!("no diagnostic has the code `{code}`"));
    Err(match nearest(code, entries().map(|(known, _)| known)) {
        Some(known) => error.help(format!("the nearest is `{known}`")),
        None => error,
    })
}

/// The name that `typed` is most like.
pub fn nearest<'a>(typed: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase().replace('_', "-");
    let likeness = |name: &str| {
        let shares_word = name.split('-').any(|word| typed.split('-').any(|own| own == word));
        strsim::jaro_winkler(&typed, name) + if shares_word { 0.2 } else { 0.0 }
    };
    names.max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

/// The Markdown with its code blocks indented.
fn for_terminal(text: &str) -> String {
    let mut is_code = false;
    let mut shown = String::new();
    for line in text.lines() {
        if line.starts_with("```") {
            is_code = !is_code;
        } else {
            shown.extend([if is_code { "    " } else { "" }, line, "\n"]);
        }
    }
    shown
}
