//! Reports as text, as Graphviz and as JSON.

use super::{Report, TreeLine};
use serde_json::{Value, json};

fn numbers(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")
}

fn remark(line: &TreeLine) -> String {
    match (&line.branch, &line.clauses[..]) {
        (Some(variable), _) => format!("branch on {variable}"),
        (None, [only]) => format!("clause {only}"),
        (None, several) => format!("clauses {}", numbers(several)),
    }
}

/// The reports for reading.
pub fn text(reports: &[Report]) -> String {
    let section = |report: &Report| {
        let mut text = format!("{}\n", report.key);
        for finding in &report.findings {
            let reason = if finding.reason.is_empty() {
                "".into()
            } else {
                format!(" ({})", finding.reason)
            };
            text +=
                &format!("  {:<13}{}{reason}\n", format!("{}:", finding.topic), finding.verdict);
        }
        text += &match &report.sequential {
            Some(set) => format!("  definitional tree, on the arguments {{{}}}:\n", numbers(set)),
            None => "  no definitional tree; the clauses split this far:\n".into(),
        };
        for line in &report.tree {
            text += &format!("    {}{}: {}\n", "  ".repeat(line.depth), line.literal, remark(line));
        }
        if let [(first, a), (second, b)] = &report.overlap[..] {
            text += &format!("  clauses {first} and {second} overlap:\n");
            text.extend(a.lines().chain(b.lines()).map(|line| format!("    {line}\n")));
        }
        text
    };
    reports.iter().map(section).collect::<Vec<_>>().join("\n")
}

/// The definitional trees, as one graph.
pub fn dot(reports: &[Report]) -> String {
    let mut text = String::from("digraph definitional_trees {\n  node [shape=box];\n");
    for (tree, report) in reports.iter().enumerate() {
        for (n, line) in report.tree.iter().enumerate() {
            let label =
                crate::back::dot::dot_string(&format!("{}\n{}", line.literal, remark(line)));
            text += &format!("  t{tree}n{n} [label={label}];\n");
            text.extend(line.parent.map(|parent| format!("  t{tree}n{parent} -> t{tree}n{n};\n")));
        }
    }
    text + "}\n"
}

/// The reports as an array of objects.
pub fn json(reports: &[Report]) -> String {
    let object = |report: &Report| {
        let node = |line: &TreeLine| json!({"parent": line.parent, "literal": line.literal, "branch": line.branch, "clauses": line.clauses});
        let clause =
            |(number, text): &(usize, String)| json!({"clause": number, "text": text.trim_end()});
        let mut object = json!({
            "predicate": report.key.to_string(),
            "result_positions": report.results,
            "sequential_positions": report.sequential,
            "tree": report.tree.iter().map(node).collect::<Value>(),
            "overlap": report.overlap.iter().map(clause).collect::<Value>(),
        });
        for finding in &report.findings {
            object[finding.topic] = json!({"verdict": finding.verdict, "reason": finding.reason});
        }
        object
    };
    format!("{:#}\n", reports.iter().map(object).collect::<Value>())
}
