//! `.rec`, the format of the Rewrite Engines Competition.
//!
//! ```text
//! REC-SPEC Double : Nat
//! SORTS CONS
//! OPNS  double : Nat -> Nat
//! VARS  N : Nat
//! RULES double(N) -> plus(N, N) if N <> zero
//! EVAL  double(s(zero))
//! END-SPEC
//! ```

use super::cursor::Cursor;
use super::terms::{Builder, application, check_arity};
use super::{Outcome, unsupported};
use crate::front::files::{Files, read_source};
use crate::ir::diagnostic::{Diagnostic, FileId, Span, brief};
use crate::ir::equational::condition::Relation;
use crate::ir::equational::system::{Rule, Signature, System};
use crate::ir::source::Sources;
use hornpipe_runtime::syntax::Term;
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};

const SECTIONS: [&str; 8] = ["SORTS", "CONS", "OPNS", "VARS", "RULES", "EVAL", "META", "END-SPEC"];

/// Whether a text starts as a specification does.
pub fn is_specification(text: &str) -> bool {
    let mut cursor = cursor(text, FileId::default());
    keyword(&mut cursor, "REC-SPEC").is_some() || cursor.text.trim_start().starts_with("# ")
}

fn cursor(text: &str, file: FileId) -> Cursor<'_> {
    Cursor { comment: Some('#'), ..Cursor::new(text, file) }
}

fn name<'a>(cursor: &mut Cursor<'a>) -> Outcome<(&'a str, Span)> {
    cursor.word(|rest| {
        rest.starts_with([',', ';', ':', '=', '#'])
            || rest.starts_with("->")
            || rest.starts_with("<>")
    })
}

/// Takes the next word if it is `word`.
fn keyword(cursor: &mut Cursor, word: &str) -> Option<Span> {
    let mut ahead = *cursor;
    let (_, span) = name(&mut ahead).ok().filter(|(found, _)| *found == word)?;
    *cursor = ahead;
    Some(span)
}

fn is_within_section(cursor: &mut Cursor) -> bool {
    let is_next = name(&mut cursor.clone()).is_ok_and(|(word, _)| SECTIONS.contains(&word));
    !is_next && !cursor.rest().is_empty()
}

/// The specifications of a program, each after those that it imports.
pub(super) struct Specifications<'a> {
    files: &'a dyn Files,
    library_path: &'a [PathBuf],
    seen: FxHashSet<PathBuf>,
    /// Each text, and whether the user named it.
    texts: Vec<(FileId, bool)>,
}

impl<'a> Specifications<'a> {
    pub fn new(files: &'a dyn Files, library_path: &'a [PathBuf]) -> Self {
        Specifications { files, library_path, seen: Default::default(), texts: Vec::new() }
    }

    /// Adds a file that the user named, and its imports.
    pub fn add(&mut self, path: &Path, sources: &mut Sources, diagnostics: &mut Vec<Diagnostic>) {
        let outcome = self.visit(path, sources, diagnostics);
        let added = self.texts.last_mut().filter(|_| outcome == Ok(true));
        added.into_iter().for_each(|(_, is_named)| *is_named = true);
        diagnostics.extend(outcome.err());
    }

    /// Whether the file is new.
    fn visit(
        &mut self,
        path: &Path,
        sources: &mut Sources,
        warnings: &mut Vec<Diagnostic>,
    ) -> Outcome<bool> {
        if !self.seen.insert(self.files.identify(path).unwrap_or_else(|| path.into())) {
            return Ok(false);
        }
        let file = read_source(path, self.files, sources, warnings)?;
        let imports = header(&mut cursor(text(sources, file), file))?;
        for (name, span) in imports {
            self.visit(&self.find(&name, path, span)?, sources, warnings)?;
        }
        self.texts.push((file, false));
        Ok(true)
    }

    fn find(&self, name: &str, importer: &Path, span: Span) -> Outcome<PathBuf> {
        let beside = importer.parent().unwrap_or(Path::new(""));
        let near = [beside.to_path_buf(), beside.join("../lib")];
        let names = [format!("{}.rec", name.to_lowercase()), format!("{name}.rec")];
        let folders = near.iter().chain(self.library_path);
        let mut paths = folders.flat_map(|folder| names.iter().map(|name| folder.join(name)));
        let own = self.files.identify(importer);
        let is_other = |path: &PathBuf| {
            self.files.identify(path).is_some_and(|found| Some(&found) != own.as_ref())
        };
        paths.find(is_other).ok_or_else(|| {
            Diagnostic::error("unreadable-file", format!("cannot find {}", brief(&names[0])))
                .at(span, "")
                .help("it is looked for beside this file, in ../lib, and in each folder of `-L`")
        })
    }

    /// Adds the rules to `system`, and gives each `EVAL` term as the left side of an equation.
    pub fn read(
        &self,
        sources: &Sources,
        system: &mut System,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Outcome<Vec<Rule>> {
        let (arities, variables, undeclared) = Default::default();
        let mut reader = Reader { system, diagnostics, arities, variables, undeclared };
        // A specification may use what another declares further on.
        let mut bodies = Vec::new();
        for &(file, is_named) in &self.texts {
            let mut cursor = cursor(text(sources, file), file);
            header(&mut cursor)?;
            bodies.push((reader.declarations(&mut cursor)?, cursor, is_named));
        }
        let mut terms = Vec::new();
        for (variables, mut cursor, is_named) in bodies {
            reader.variables.retain(|name| !reader.arities.contains_key(name));
            reader.variables.extend(variables);
            let own = reader.body(&mut cursor)?;
            terms.extend(own.into_iter().filter(|_| is_named));
        }
        Ok(terms)
    }
}

fn text(sources: &Sources, file: FileId) -> &str {
    sources.get(file).map_or("", |file| &file.text)
}

/// Reads the first line, and gives the imports.
fn header(cursor: &mut Cursor) -> Outcome<Vec<(String, Span)>> {
    keyword(cursor, "REC-SPEC").ok_or_else(|| cursor.expected("`REC-SPEC`"))?;
    name(cursor)?;
    let (has_imports, mut imports) = (cursor.eat(":").is_some(), Vec::new());
    while has_imports && is_within_section(cursor) {
        imports.push(name(cursor).map(|(name, span)| (name.into(), span))?);
    }
    Ok(imports)
}

struct Reader<'a> {
    system: &'a mut System,
    diagnostics: &'a mut Vec<Diagnostic>,
    arities: FxHashMap<&'a str, usize>,
    variables: FxHashSet<&'a str>,
    undeclared: FxHashSet<&'a str>,
}

impl<'a> Reader<'a> {
    /// Reads the sections before the rules, and gives the variables.
    fn declarations(&mut self, cursor: &mut Cursor<'a>) -> Outcome<Vec<&'a str>> {
        let mut variables = Vec::new();
        for section in ["SORTS", "CONS", "OPNS", "VARS"] {
            let is_present = keyword(cursor, section).is_some();
            while is_present && is_within_section(cursor) {
                let (first, span) = name(cursor)?;
                match section {
                    "SORTS" => {}
                    "VARS" => {
                        variables.push(first);
                        if cursor.eat(":").is_some() {
                            name(cursor)?;
                        }
                    }
                    _ => {
                        let head = self.signature(first, span, cursor)?;
                        if section == "OPNS" {
                            self.system.declare(&head, span);
                        }
                    }
                }
            }
        }
        Ok(variables)
    }

    fn signature(&mut self, symbol: &'a str, span: Span, cursor: &mut Cursor) -> Outcome<Term> {
        cursor.expect(":")?;
        let mut args = Vec::new();
        while cursor.eat("->").is_none() {
            args.push(Term::atom(name(cursor).map_err(|_| cursor.expected("`->`"))?.0));
        }
        if self.arities.insert(symbol, args.len()).is_some() {
            let message = format!("`{}` is declared twice", brief(symbol));
            return Err(Diagnostic::error("contradictory-directive", message).at(span, ""));
        }
        let (head, sort) = (application(symbol, args), Term::atom(name(cursor)?.0));
        self.system.signatures.push(Signature { head: head.clone(), sort, span });
        Ok(head)
    }

    /// Reads from the rules to the end, and gives the terms to evaluate.
    fn body(&mut self, cursor: &mut Cursor<'a>) -> Outcome<Vec<Rule>> {
        let has_rules = keyword(cursor, "RULES").is_some();
        while has_rules && is_within_section(cursor) {
            let rule = self.rule(cursor)?;
            self.diagnostics.extend(self.system.add(rule).err());
        }
        let (has_terms, mut terms) = (keyword(cursor, "EVAL").is_some(), Vec::new());
        while has_terms && is_within_section(cursor) {
            let (start, mut builder) = (cursor.start(), Builder::default());
            let term = self.term(cursor, &mut builder)?;
            let span = cursor.since(start);
            if !term.is_ground() {
                let message = "a term to evaluate has a variable";
                return Err(Diagnostic::error("extra-variable", message).at(span, ""));
            }
            let value = builder.variable("Value", span);
            terms.push(builder.finish(term, value, span));
        }
        if let Some(span) = keyword(cursor, "META") {
            let help = "run its AWK script, and put the terms that it prints in its place";
            return Err(unsupported("`META` sections", span).help(help));
        }
        keyword(cursor, "END-SPEC").ok_or_else(|| cursor.expected("`END-SPEC`"))?;
        if cursor.rest().is_empty() { Ok(terms) } else { Err(cursor.expected("nothing more")) }
    }

    fn rule(&mut self, cursor: &mut Cursor<'a>) -> Outcome<Rule> {
        let (start, mut builder) = (cursor.start(), Builder::default());
        let left = self.term(cursor, &mut builder)?;
        cursor.expect("->")?;
        let right = self.term(cursor, &mut builder)?;
        let mut joiner = "if";
        while let Some(span) = keyword(cursor, joiner) {
            builder.condition(span, |builder| {
                let left = self.term(cursor, builder)?;
                let relation = match cursor.eat("<>") {
                    Some(_) => Relation::Differ,
                    None if cursor.eat("=").is_some() => Relation::Same,
                    None => return Err(cursor.expected("`=` or `<>`")),
                };
                Ok((left, relation, self.term(cursor, builder)?))
            })?;
            joiner = "and-if";
        }
        Ok(builder.finish(left, right, cursor.since(start)))
    }

    fn term(&mut self, cursor: &mut Cursor<'a>, builder: &mut Builder) -> Outcome<Term> {
        if !is_within_section(&mut cursor.clone()) {
            return Err(cursor.expected("a term"));
        }
        let (name, span) = name(cursor)?;
        let has_args = cursor.clone().eat("(").is_some();
        if !has_args && self.variables.contains(name) {
            return Ok(builder.variable(name, span));
        }
        let arity = self.arities.get(name).copied();
        if arity.is_none() && self.undeclared.insert(name) {
            let message = format!("`{}` is not declared", brief(name));
            let warning = Diagnostic::warning("undeclared-symbol", message).at(span, "");
            self.diagnostics.push(warning.help("declare it, or import its specification"));
        }
        builder.apply(name, span, |builder| {
            let mut args = Vec::new();
            if has_args {
                cursor.expect("(")?;
            }
            while has_args && cursor.eat(")").is_none() {
                if !args.is_empty() {
                    let comma = cursor.eat(",").or_else(|| cursor.eat(";"));
                    comma.ok_or_else(|| cursor.expected("`,` or `)`"))?;
                }
                args.push(self.term(cursor, builder)?);
            }
            check_arity(name, arity, args.len(), span).map(|()| args)
        })
    }
}
