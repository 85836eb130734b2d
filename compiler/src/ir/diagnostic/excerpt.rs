//! The human format, drawn by ariadne.

use super::render::{Place, visible};
use super::{Diagnostic, Severity};
use ariadne::{Color, Config, Label, Report, ReportKind};
use indexmap::IndexMap;
use std::ops::Range;

/// A file as ariadne sees it: only the labelled lines have their text, made safe for a terminal.
#[derive(Default)]
struct Excerpt {
    text: String,
    characters: usize,
    line: Option<usize>,
    line_start: usize,
}

impl Excerpt {
    /// Adds the line of `place`, which may not precede the last, and gives its characters.
    fn add(&mut self, Place { file, line, bytes, .. }: &Place) -> Range<usize> {
        let index = file.line_index(line.start);
        if self.line != Some(index) {
            let gap = index - self.line.replace(index).unwrap_or(0);
            let text = visible(&file.text[line.clone()]) + " ";
            self.line_start = self.characters + gap;
            self.characters = self.line_start + text.chars().count();
            self.text.extend(["\n".repeat(gap), text]);
        }
        let at = |offset: usize| self.line_start + file.text[line.start..offset].chars().count();
        at(bytes.start)..at(bytes.end).max(at(bytes.start) + 1)
    }
}

pub(super) fn render(diagnostic: &Diagnostic, places: &[Place], colour: bool) -> Option<String> {
    let mut excerpts: IndexMap<String, Excerpt> = IndexMap::new();
    let mut in_order: Vec<(usize, &Place)> = places.iter().enumerate().collect();
    in_order.sort_by_key(|(_, place)| place.line.start);
    let mut labels = Vec::new();
    let mut main = None;
    let (kind, main_colour) = match diagnostic.severity {
        Severity::Note => (ReportKind::Advice, Color::Cyan),
        Severity::Warning => (ReportKind::Warning, Color::Yellow),
        Severity::Error => (ReportKind::Error, Color::Red),
    };
    for (index, place) in in_order {
        let name = visible(&place.file.name);
        let span = (name.clone(), excerpts.entry(name).or_default().add(place));
        if index == 0 {
            main = Some(span.clone());
        }
        let message = if place.label.message.is_empty() { "here" } else { &place.label.message };
        let label = Label::new(span).with_message(visible(message));
        labels.push(label.with_color(if index == 0 { main_colour } else { Color::Blue }));
    }
    let mut report = Report::build(kind, main?)
        .with_config(Config::new().with_color(colour))
        .with_code(diagnostic.code)
        .with_message(visible(&diagnostic.message))
        .with_labels(labels);
    if let Some(help) = &diagnostic.help {
        report.set_help(visible(help));
    }
    let sources =
        ariadne::sources(excerpts.into_iter().map(|(name, excerpt)| (name, excerpt.text)));
    let mut out = Vec::new();
    report.finish().write(sources, &mut out).ok()?;
    String::from_utf8(out).ok()
}
