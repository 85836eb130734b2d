//! The reports for the options and the target that the user chose.

use super::{Finding, Report, reports};
use crate::driver::options::{Options, Target};
use crate::driver::passes::Consumer;
use crate::driver::pipeline::{Pipeline, Step};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{PredicateKey, Program};
use crate::passes::demand::{self, Evaluation, Host};
use crate::passes::native::tiers;
use std::path::PathBuf;

impl Pipeline<'_> {
    /// Reports on the predicate `wanted`, or on all, after the chosen passes. With a `target`,
    /// what concerns only other targets is left out.
    pub fn explain(
        &mut self,
        paths: &[PathBuf],
        options: &Options,
        target: Option<Target>,
        wanted: Option<&str>,
    ) -> Step<Vec<Report>> {
        let job = self.load_horn(paths, options)?;
        let program = self.transform(job, options, Consumer::Typed)?.loaded.program;
        let indices = self.check(select(&program, wanted))?;
        let functional = options.passes.functional();
        let mut found =
            reports(&program, &indices, &functional).map_err(|errors| self.fail(errors))?;
        if options.passes.has_demand() {
            let lazy = demand::evaluation(&program, &functional).and_then(|evaluation| {
                let (lazy, _) = demand::transform(program, None, &functional, Host::Native)?;
                Ok((evaluation, tiers(&lazy)))
            });
            let (evaluation, tiers) = lazy.map_err(|errors| self.fail(errors))?;
            for (report, index) in found.iter_mut().zip(indices) {
                let (verdict, reason) = tiers[&report.key].describe();
                report.findings.pop();
                report.findings.extend([
                    under_demand(evaluation[index]),
                    Finding::new("native", verdict, reason),
                ]);
            }
        } else {
            for Report { findings, .. } in &mut found {
                let strict = Finding::new("run", "strict", "`--transform demand` is not chosen");
                findings.insert(findings.len() - 1, strict);
            }
        }
        let left_out: &[&str] = match target {
            None => &[],
            Some(Target::Curry) => &["run", "native"],
            Some(Target::Rust) => &["curry", "modes"],
            Some(_) => &["curry", "modes", "native"],
        };
        found
            .iter_mut()
            .for_each(|report| report.findings.retain(|own| !left_out.contains(&own.topic)));
        Ok(found)
    }
}

fn select(program: &Program, wanted: Option<&str>) -> Result<Vec<usize>, Diagnostic> {
    let is_wanted = |key: &PredicateKey| {
        let spellings =
            [key.to_string(), format!("{}/{}", key.name, key.arity), key.name.to_string()];
        wanted.is_none_or(|wanted| spellings.iter().any(|spelling| spelling == wanted))
    };
    let keys = program.predicates.keys().enumerate();
    let indices: Vec<usize> = keys.filter(|(_, key)| is_wanted(key)).map(|(n, _)| n).collect();
    match wanted.filter(|_| indices.is_empty()) {
        None => Ok(indices),
        Some(name) => {
            let message = format!("the program does not define {name}");
            let help = "without NAME/ARITY, every predicate is explained";
            Err(Diagnostic::error("undefined-predicate", message).help(help))
        }
    }
}

/// How `run`, `build`, and Rust and Prolog output evaluate a predicate under `demand`.
fn under_demand(evaluation: Evaluation) -> Finding {
    let (verdict, reason) = match evaluation {
        Evaluation::Delayed => {
            ("lazy", "a call from pure code may wait until its result is needed")
        }
        Evaluation::DelaysOthers => ("strict", "but calls inside it are lazy"),
        Evaluation::Strict => ("strict", "no total function with one result can be delayed in it"),
        Evaluation::Impure => {
            ("strict", "it reaches a cut, an effect, a test or a library predicate")
        }
    };
    Finding::new("run", verdict, reason)
}
