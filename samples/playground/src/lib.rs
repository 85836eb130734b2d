//! What the page's workers call. A program is a file name, whose extension gives its language, and
//! a text. Results are JSON, as `page/protocol.ts` describes.

mod run;

use hornpipe::diagnostic::{Diagnostic, MessageFormat, Renderer, Severity};
use hornpipe::load::{Memory, load};
use hornpipe::source::Sources;
use hornpipe::{Compilation, Options, Target, explain, functional};
use serde_json::{Value, json};
use std::time::Duration;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = Date, js_name = now)]
    fn milliseconds() -> f64;
}

#[wasm_bindgen(start)]
fn start() {
    hornpipe_runtime::set_clock(|| Duration::from_secs_f64(milliseconds() / 1000.0));
}

fn compile(name: &str, text: &str, choose: impl FnOnce(&mut Options)) -> Compilation {
    let mut options = Options::default();
    choose(&mut options);
    hornpipe::compile(&[name], &Memory(&[(name, text)]), &options)
}

fn rendered(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    let renderer = Renderer { sources, format: MessageFormat::Human, colour: false };
    diagnostics.iter().map(|diagnostic| renderer.render(diagnostic)).collect()
}

/// The diagnostics that point into `text`, with offsets in UTF-16 as an editor counts them.
fn marks(diagnostics: &[Diagnostic], sources: &Sources, name: &str, text: &str) -> Vec<Value> {
    let offset = |bytes: u32| text.get(..bytes as usize).unwrap_or(text).encode_utf16().count();
    let mark = |diagnostic: &Diagnostic| {
        let is_here = |file| sources.get(file).is_some_and(|file| file.name == name);
        let span = diagnostic.labels.iter().find(|label| is_here(label.span.file))?.span;
        let severity = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "info",
        };
        let help = diagnostic.help.as_ref().map(|help| format!("\n{help}")).unwrap_or_default();
        Some(json!({
            "from": offset(span.start), "to": offset(span.end), "severity": severity,
            "source": diagnostic.code, "message": format!("{}{help}", diagnostic.message),
        }))
    };
    diagnostics.iter().filter_map(mark).collect()
}

/// The definitional tree of each predicate of a Prolog text, or the reason that there are none.
fn trees(prolog: &str) -> Result<Vec<Value>, String> {
    let mut sources = Sources::new();
    let program = load(&["program.pl"], &Memory(&[("program.pl", prolog)]), &mut sources).program;
    let is_shown = |index: &usize| !program.predicates[*index].clauses.is_empty();
    let wanted: Vec<usize> = (0..program.predicates.len()).filter(is_shown).collect();
    let options = functional::Options { skip_untranslatable: true, ..Default::default() };
    let reports = explain::reports(&program, &wanted, &options);
    let tree = |report: explain::Report| {
        let nodes = report.tree.iter().map(|line| {
            json!({
                "parent": line.parent, "literal": line.literal,
                "branch": line.branch, "clauses": line.clauses,
            })
        });
        json!({ "predicate": report.key.to_string(), "nodes": nodes.collect::<Vec<_>>() })
    };
    Ok(reports.map_err(|errors| rendered(&errors, &sources))?.into_iter().map(tree).collect())
}

/// What a pane shows of a program: `curry`, `rust`, `cps`, `trees`, `prolog` or `rewrite`.
#[wasm_bindgen]
pub fn translate(name: &str, text: &str, pane: &str) -> String {
    let compilation = compile(name, text, |options| match pane {
        "curry" => options.target = Target::Curry,
        "rewrite" => options.target = Target::Rewrite,
        "rust" => (options.target, options.plain) = (Target::Rust, true),
        _ => (options.target, options.passes.cps) = (Target::Prolog, pane == "cps"),
    });
    let Compilation { diagnostics, sources, .. } = &compilation;
    let mut result = json!({
        "text": compilation.text, "trees": [], "messages": rendered(diagnostics, sources),
        "marks": marks(diagnostics, sources, name, text),
    });
    if let Some(prolog) = compilation.text.as_deref().filter(|_| pane == "trees") {
        match trees(if name.ends_with(".pl") { text } else { prolog }) {
            Ok(trees) => result["trees"] = trees.into(),
            Err(messages) => result["messages"] = messages.into(),
        }
    }
    result.to_string()
}
