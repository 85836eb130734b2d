//! The first stage: files to a program, in each source language.

use super::language::{Language, unknown_extension};
use super::options::{Options, Target};
use super::pipeline::{Job, Pipeline, Step, Stop};
use crate::front::equational::query::{self, Question};
use crate::front::equational::{self, Source, Specified};
use crate::front::prolog::{self, Loaded, Sentence, read_sentences};
use crate::front::{guarded, rewrite};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::guarded::tree::Trees;
use crate::ir::horn::Query;
use crate::ir::{guarded as guarded_ir, rewrite::Rules};
use crate::passes;
use crate::passes::equational::Reader;
use crate::passes::equational::innermost::{Innermost, Stuck};
use crate::passes::guarded::decide::decide;
use hornpipe_runtime::guarded::Dialect;
use hornpipe_runtime::syntax::Operators;
use std::path::PathBuf;

/// How much of a Prolog program becomes a rewrite program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    #[cfg(feature = "cli")]
    WhatTheGoalReaches,
}

impl Pipeline<'_> {
    pub fn language(&mut self, paths: &[PathBuf]) -> Step<Language> {
        self.check(Language::of_all(paths, self.files))
    }

    /// Loads a Prolog program, or the Horn program of an equational one, and reads the goal.
    pub fn load_horn(&mut self, paths: &[PathBuf], options: &Options) -> Step<Job> {
        if options.passes.has_demand() {
            // A predicate that never succeeds in Prolog may be an infinite list.
            self.warnings.allow.push("never-succeeds".into());
        }
        let goal = options.goal.as_deref();
        let mut job = match self.language(paths)? {
            Language::Prolog => {
                let loading = self.loading_options(options);
                let mut loaded = prolog::load_with(paths, self.files, &mut self.sources, &loading);
                if loaded.diagnostics.iter().any(|own| own.code == "syntax-error") {
                    loaded
                        .diagnostics
                        .extend(paths.iter().filter_map(|own| unknown_extension(own)));
                }
                self.report(std::mem::take(&mut loaded.diagnostics))?;
                let query = goal.map(|text| self.query(&loaded, text)).transpose()?;
                Job { loaded, query }
            }
            Language::Equations | Language::Cluster => {
                let (source, _) = self.load_specified(paths, &options.library_path)?;
                let query = goal.map(|text| self.equational_query(text, &source)).transpose()?;
                self.equations_to_horn(&source, query, options.target)?
            }
            other => {
                let (path, what) = (paths[0].display(), other.describe());
                let message = format!("{path} is {what}, and this needs Prolog");
                return Err(self.fail([Diagnostic::error("usage", message)]));
            }
        };
        self.report(std::mem::take(&mut job.loaded.diagnostics)).map(|()| job)
    }

    fn loading_options(&self, options: &Options) -> prolog::Options {
        let mut loading = prolog::Options::default();
        loading.library_path = [&options.library_path[..], &self.library_path].concat();
        if options.tests {
            loading.units = prolog::Units::LoadWithTestFiles;
        } else if options.goal.as_ref().is_some_and(|goal| goal.contains("run_tests")) {
            loading.units = prolog::Units::Load;
        }
        loading
    }

    fn query(&mut self, loaded: &Loaded, text: &str) -> Step<Query> {
        let query = loaded.query(text, &mut self.sources);
        self.check(query)
    }

    #[cfg(feature = "cli")]
    pub fn load_equational(&mut self, paths: &[PathBuf]) -> Step<Source> {
        self.load_specified(paths, &[]).map(|(source, _)| source)
    }

    /// The program whose `main/0` prints the normal forms of the `EVAL` terms.
    pub fn normal_forms(&mut self, (source, terms): &Specified) -> Step<Job> {
        let (system, _) = self.check(source.equations.as_ref().map_err(Clone::clone))?;
        let program = Innermost::new(system, Stuck::Keep).printing(terms);
        Ok(Job { loaded: Loaded::new(program, system.operators.clone(), Vec::new()), query: None })
    }

    pub fn load_specified(&mut self, paths: &[PathBuf], folders: &[PathBuf]) -> Step<Specified> {
        let folders = [folders, &self.library_path].concat();
        let (source, diagnostics) =
            equational::load_with(paths, &folders, self.files, &mut self.sources);
        self.report(diagnostics)?;
        source.ok_or(Stop::Error)
    }

    /// A goal of an equational program's own predicates; `None` if it needs Prolog's too.
    pub fn question(&mut self, text: &str, source: &Source) -> Step<Option<Question>> {
        match Question::goal(text, source, &mut self.sources) {
            Err(error) if error.code == query::PROLOG_GOAL && source.system().is_some() => Ok(None),
            outcome => self.check(outcome).map(Some),
        }
    }

    /// Any goal, for the Horn program of an equational one.
    pub fn equational_query(&mut self, text: &str, source: &Source) -> Step<Query> {
        if let Some(question) = self.question(text, source)? {
            return Ok(question.query);
        }
        let operators = source.clusters.operators.clone();
        self.query(&Loaded::new(Default::default(), operators, Vec::new()), text)
    }

    /// The Horn program and its goal. The diagnostics of the translation stay in the job.
    pub fn equations_to_horn(
        &mut self,
        source: &Source,
        mut query: Option<Query>,
        target: Target,
    ) -> Step<Job> {
        let (system, sorts) = self.check(source.equations.as_ref().map_err(Clone::clone))?;
        let options = passes::equational::Options { is_for_prolog: target == Target::Prolog };
        let reader = if target == Target::Rust { Reader::Machine } else { Reader::People };
        let (program, diagnostics) =
            passes::equational::translate_for(system, sorts, query.as_mut(), options, reader);
        Ok(Job { loaded: Loaded::new(program, system.operators.clone(), diagnostics), query })
    }

    /// Reads `.rw` files, or translates a Horn program.
    pub fn load_rewrite(
        &mut self,
        paths: &[PathBuf],
        options: &Options,
        extent: Extent,
    ) -> Step<(Rules, Operators)> {
        if self.language(paths)? != Language::Rewrite {
            let Job { loaded, query } = self.load_horn(paths, options)?;
            let (rules, diagnostics) =
                passes::rewrite::translate(&loaded, query.as_ref(), extent == Extent::Whole);
            self.report(diagnostics)?;
            return Ok((rules.ok_or(Stop::Error)?, loaded.operators));
        }
        let mut read = read_sentences(paths, Operators::new(), self.files, &mut self.sources);
        let header = read.take_header();
        self.report(read.diagnostics)?;
        let ask =
            |text| rewrite::question(&Sentence::goal(text, &read.operators, &mut self.sources)?);
        let question = options.goal.as_deref().map(ask).transpose();
        let (rules, diagnostics) = passes::rewrite::read(&read.sentences, self.check(question)?);
        self.report(diagnostics)?;
        Ok((Rules { header, ..rules }, read.operators))
    }

    pub fn load_guarded(&mut self, paths: &[PathBuf]) -> Step<(guarded_ir::Program, Operators)> {
        let mut read = read_sentences(paths, guarded::operators(), self.files, &mut self.sources);
        let header = read.take_header();
        self.report(read.diagnostics)?;
        let is_flat = |sentence: &Sentence| {
            let path = self.sources.get(sentence.file).and_then(|file| file.path.as_deref());
            path.and_then(|path| path.extension())
                .is_some_and(|own| own.eq_ignore_ascii_case("ghc"))
        };
        let (program, mut diagnostics) = guarded::read(&read.sentences, is_flat);
        diagnostics.extend(passes::guarded::hopeless_clauses(&program));
        diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
        self.report(diagnostics)?;
        Ok((guarded_ir::Program { header, ..program }, read.operators))
    }

    /// The decision trees of a KL1 program, and the goal that `text` spells.
    pub fn kl1_trees(
        &mut self,
        paths: &[PathBuf],
        text: Option<&str>,
    ) -> Step<(Trees, Option<Sentence>)> {
        let (loaded, diagnostics) = guarded::kl1::load(paths, text, self.files, &mut self.sources);
        self.report(diagnostics)?;
        let goal = text.map(|text| Sentence::goal(text, &loaded.operators, &mut self.sources));
        let goal = self.check(goal.transpose())?;
        let levels = passes::guarded::Levels::new(&loaded.program, None);
        Ok((decide(&levels, Dialect::Kl1, &loaded.operators, Some(loaded.library)), goal))
    }

    pub fn guarded_goal(
        &mut self,
        text: &str,
        program: &guarded_ir::Program,
        operators: &Operators,
    ) -> Step<guarded_ir::Clause> {
        let sentence = Sentence::goal(text, operators, &mut self.sources);
        let (goal, warnings) =
            self.check(sentence.and_then(|sentence| guarded::read_goal(&sentence, program)))?;
        self.report(warnings).map(|()| goal)
    }
}
