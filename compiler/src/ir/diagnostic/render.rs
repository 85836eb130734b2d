//! Diagnostics to text, for people, editors and programs.

use super::{Diagnostic, Label, Severity};
use crate::ir::source::{SourceFile, Sources};
use codespan_reporting::{diagnostic as codespan, files, term};
use serde_json::{Value, json};
use std::fmt::Write;
use std::ops::Range;

/// A line longer than this many bytes is shown only around the place of a label.
const LONG_LINE: usize = 240;

/// How diagnostics are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum MessageFormat {
    /// With an excerpt of the source
    #[default]
    Human,
    /// One line each: `file:line:col: error: ...`
    Short,
    /// One JSON object on each line
    Json,
}

/// Renders the diagnostics of one compilation.
#[derive(Clone, Copy)]
pub struct Renderer<'a> {
    /// The texts that the labels point into.
    pub sources: &'a Sources,
    /// The layout.
    pub format: MessageFormat,
    /// Whether to use terminal colours.
    pub colour: bool,
}

/// A label whose span is known to lie in its file, cut to its first line.
pub(super) struct Place<'a> {
    pub file: &'a SourceFile,
    pub label: &'a Label,
    pub line: Range<usize>,
    pub bytes: Range<usize>,
}

impl Renderer<'_> {
    /// The text of `diagnostic`, ending in a newline.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let places: Vec<Place> = diagnostic.labels.iter().filter_map(|l| self.place(l)).collect();
        match self.format {
            MessageFormat::Human => self.human(diagnostic, &places),
            MessageFormat::Short => self.short(diagnostic, &places),
            MessageFormat::Json => format!("{}\n", json_of(diagnostic, &places)),
        }
    }

    fn place<'a>(&'a self, label: &'a Label) -> Option<Place<'a>> {
        let file = self.sources.get(label.span.file)?;
        let start = file.text.floor_char_boundary(label.span.start as usize);
        let line = file.line_range(file.line_index(start));
        let end = file.text.floor_char_boundary(label.span.end as usize).clamp(start, line.end);
        Some(Place { file, label, line, bytes: start..end })
    }

    fn human(&self, diagnostic: &Diagnostic, places: &[Place]) -> String {
        #[cfg(feature = "cli")]
        if places.iter().all(|place| place.line.len() <= LONG_LINE)
            && let Some(text) = super::excerpt::render(diagnostic, places, self.colour)
        {
            return text;
        }
        plain(diagnostic, places)
    }

    fn short(&self, diagnostic: &Diagnostic, places: &[Place]) -> String {
        let help = diagnostic.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
        let message = visible(&format!("{}{help} [{}]", diagnostic.message, diagnostic.code));
        let severity = match diagnostic.severity {
            Severity::Note => codespan::Severity::Note,
            Severity::Warning => codespan::Severity::Warning,
            Severity::Error => codespan::Severity::Error,
        };
        let labels = places
            .iter()
            .take(1)
            .map(|place| codespan::Label::primary(place.label.span.file.0, place.bytes.clone()));
        let report = codespan::Diagnostic::new(severity).with_message(&message);
        let config =
            term::Config { display_style: term::DisplayStyle::Short, ..Default::default() };
        term::emit_into_string(&config, self.sources, &report.with_labels_iter(labels))
            .unwrap_or_else(|_| format!("{message}\n"))
    }
}

/// The layout for lines too long to show, and for builds without the command line.
fn plain(diagnostic: &Diagnostic, places: &[Place]) -> String {
    let Diagnostic { code, message, .. } = diagnostic;
    let mut out = format!("{}[{code}]: {}\n", severity_name(diagnostic), visible(message));
    for Place { file, label, line, bytes } in places {
        let text = &file.text;
        let margin = if line.len() > LONG_LINE { 40 } else { LONG_LINE };
        let from = text.floor_char_boundary(bytes.start.saturating_sub(margin)).max(line.start);
        let to = text.floor_char_boundary(bytes.start + margin).min(line.end);
        let dots = |is_cut: bool| if is_cut { "..." } else { "" };
        let before = format!("{}{}", dots(from > line.start), visible(&text[from..bytes.start]));
        let after = format!("{}{}", visible(&text[bytes.start..to]), dots(to < line.end));
        let indent = " ".repeat(before.chars().count());
        let carets = "^".repeat(text[bytes.start..bytes.end.min(to)].chars().count().max(1));
        let (line, column) = file.position(bytes.start);
        let _ = writeln!(out, "  --> {}:{line}:{column}", visible(&file.name));
        let _ = writeln!(out, "   | {before}{after}");
        let _ = writeln!(out, "   | {indent}{}", format!("{carets} {}", label.message).trim_end());
    }
    if let Some(help) = &diagnostic.help {
        let _ = writeln!(out, "  help: {}", visible(help));
    }
    out
}

fn json_of(diagnostic: &Diagnostic, places: &[Place]) -> Value {
    let label = |Place { file, label, .. }: &Place| {
        let (line, column) = file.position(label.span.start as usize);
        let (end_line, end_column) = file.position(label.span.end as usize);
        json!({
            "file": file.name, "message": label.message,
            "line": line, "column": column, "end_line": end_line, "end_column": end_column,
        })
    };
    json!({
        "severity": severity_name(diagnostic),
        "code": diagnostic.code,
        "message": diagnostic.message,
        "labels": places.iter().map(label).collect::<Vec<_>>(),
        "help": diagnostic.help,
    })
}

fn severity_name(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.severity {
        Severity::Note => "note",
        Severity::Warning => "warning",
        Severity::Error => "error",
    }
}

/// `text` with a space for each character that would break the line or drive the terminal.
pub(super) fn visible(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

impl<'a> files::Files<'a> for Sources {
    type FileId = u32;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, id: u32) -> Result<String, files::Error> {
        Ok(visible(&file(self, id)?.name))
    }

    fn source(&'a self, id: u32) -> Result<&'a str, files::Error> {
        Ok(&file(self, id)?.text)
    }

    fn line_index(&'a self, id: u32, offset: usize) -> Result<usize, files::Error> {
        Ok(file(self, id)?.line_index(offset))
    }

    fn line_range(&'a self, id: u32, line: usize) -> Result<Range<usize>, files::Error> {
        Ok(file(self, id)?.line_range(line))
    }

    fn column_number(&'a self, id: u32, _: usize, offset: usize) -> Result<usize, files::Error> {
        Ok(file(self, id)?.position(offset).1)
    }
}

fn file(sources: &Sources, id: u32) -> Result<&SourceFile, files::Error> {
    sources.get(super::FileId(id)).ok_or(files::Error::FileMissing)
}
