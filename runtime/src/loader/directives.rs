//! Directives: the declarations take effect now, and the host gets any other goal.

use super::reading::strip_module;
use super::{Declaration, Directive, Host, Loader, Outcome, Problem, Scope};
use crate::catalog::{Role, TableFlaw, table_goals};
use crate::machine::image::Moment;
use crate::machine::namespace::{Key, indicated};
use crate::syntax::{Atom, Located, ReadTerm, Term};

/// The items of nested lists and conjunctions, each with its module and without `as Options`.
fn members<'t>(at: Located<'t>, module: &Atom) -> Vec<(Atom, Located<'t>)> {
    let (mut found, mut pending) = (Vec::new(), vec![(module.clone(), at)]);
    while let Some((module, at)) = pending.pop() {
        let (module, at) = strip_module(at, &module);
        match at.term.functor() {
            Some(("," | "[|]", [_, _])) => {
                pending.extend(at.args().rev().map(|part| (module.clone(), part)))
            }
            Some(("as", [_, _])) => pending.push((module, at.arg(0))),
            Some(("[]", [])) => {}
            _ => found.push((module, at)),
        }
    }
    found
}

/// The predicate that `Name/Arity` stands for. `(Module:Name)/Arity` names a module too.
fn predicate(at: Located, module: Atom, scope: &Scope) -> Result<(Atom, Key), Box<Problem>> {
    let found = match at.term.functor() {
        Some((slash, [_, arity])) => {
            let (module, name) = strip_module(at.arg(0), &module);
            indicated(&Term::compound(slash, [name.term.clone(), arity.clone()]))
                .map(|key| (module, key))
        }
        _ => None,
    };
    found.ok_or_else(|| Problem::malformed(at, "Name/Arity", scope.file))
}

impl<H: Host> Loader<'_, H> {
    /// Takes in the goal `at` of a directive, which runs in `module`.
    pub(super) fn directive(
        &mut self,
        at: Located,
        read: &ReadTerm,
        module: &Atom,
        scope: &mut Scope,
    ) -> Outcome<H> {
        let (module, at) = strip_module(at, module);
        if module != scope.module {
            let own = std::mem::replace(&mut scope.module, module.clone());
            let outcome = self.directive(at, read, &module, scope);
            (scope.module, self.operators) = (own, None);
            return outcome;
        }
        let mut goals: Vec<Located> = Vec::new();
        for part in at.operands(",") {
            // The goals before a declaration may bind its variables, and then it waits for them.
            let waits = part
                .term
                .vars()
                .any(|var| goals.iter().any(|goal| goal.term.vars().any(|own| own == var)));
            if waits || !self.declaration(part, read, scope)? {
                goals.push(part);
            }
        }
        self.host.modules_changed(&scope.module);
        if goals.is_empty() { Ok(()) } else { self.run(&goals, Moment::Load, read, scope) }
    }

    fn run(
        &mut self,
        goals: &[Located],
        moment: Moment,
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome<H> {
        let asks_for_source = |goal: &Located| {
            goal.term.subterms().any(|part| part.name().is_some_and(|name| name == "exists_source"))
        };
        let settled: Vec<Option<Term>> = goals
            .iter()
            .map(|goal| asks_for_source(goal).then(|| self.settled(goal.term, scope)))
            .collect();
        let goals: Vec<Located> = goals
            .iter()
            .zip(&settled)
            .map(|(goal, own)| own.as_ref().map_or(*goal, |own| Located::at(own, goal.span())))
            .collect();
        goals.iter().for_each(|goal| self.note_hooks_in(goal.term));
        let context = Term::list(self.file_context(scope));
        self.host.directive(
            Directive { goals: &goals, read, moment, context, is_effect: false },
            scope,
        )?;
        self.operators = None;
        self.apply_effects(read, scope);
        Ok(())
    }

    /// Leaves a goal for the running program, in the place of the term `read`.
    pub(super) fn run_later(
        &mut self,
        goal: Term,
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome<H> {
        let own = read.replaced_by(goal);
        self.run(&[own.located()], Moment::Load, &own, scope)
    }

    /// Does what `at` declares, and says whether that leaves nothing to run.
    fn declaration(&mut self, at: Located, read: &ReadTerm, scope: &mut Scope) -> Outcome<H, bool> {
        if self.host.extension(at, read, scope)? {
            return Ok(true);
        }
        let Some((name, args)) = at.term.functor() else { return Ok(false) };
        let module = scope.module.clone();
        match (name, args) {
            ("op", [_, _, _]) if at.term.is_ground() => {
                return self.operator_directive(at, read, &module, scope);
            }
            ("set_prolog_flag", [_, _]) if at.term.is_ground() => {
                return self.flag_directive(at, read, scope);
            }
            ("dynamic" | "thread_local", [_]) | ("dynamic", [_, _]) => {
                self.declare(at.arg(0), Declaration::Dynamic, scope)?
            }
            ("discontiguous", [_]) => self.declare(at.arg(0), Declaration::Discontiguous, scope)?,
            ("multifile", [_]) => self.declare(at.arg(0), Declaration::Multifile, scope)?,
            ("module_transparent", [_]) => {
                self.declare(at.arg(0), Declaration::Transparent, scope)?
            }
            ("table", [_]) => self.table(at.arg(0), read, scope)?,
            ("meta_predicate", [_]) => self.meta_predicates(at.arg(0), scope)?,
            ("initialization", [_] | [_, _]) => self.initialization(at, read, scope)?,
            ("module", [_, _] | [_, _, _]) => self.module_header(at, read, scope)?,
            ("export", [_]) => self.export(at.arg(0), scope)?,
            ("import", [_]) => self.import_directive(at.arg(0), scope)?,
            ("include", [_]) => {
                let path = self.file_named(at.arg(0), scope)?;
                self.include(&path, scope.place(at.arg(0)), scope)?;
            }
            ("ensure_loaded" | "consult" | "reconsult", [_])
            | ("use_module" | "reexport" | "autoload" | "load_files", [_] | [_, _])
            | ("[|]", [_, _]) => self.load_directive(at, read, scope)?,
            ("record", [fields]) => {
                self.add_generated("$record_clauses", fields, &[], read, scope)?
            }
            ("begin_tests", [_] | [_, _]) => self.begin_unit(at, read, scope)?,
            ("end_tests", [_]) => self.end_unit(at, scope)?,
            ("style_check", [_]) => style_check(at.arg(0), scope),
            (
                "encoding" | "public" | "mode" | "det" | "license" | "volatile" | "require"
                | "noprofile" | "expects_dialect" | "use_rendering" | "set_test_options"
                | "set_module",
                [_],
            )
            | ("predicate_options", [_, _, _]) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn declare(&mut self, list: Located, what: Declaration, scope: &Scope) -> Outcome<H> {
        for (module, item) in members(list, &scope.module) {
            let (module, key) = predicate(item, module, scope)?;
            if what == Declaration::Multifile {
                self.host.namespace().module(&module).multifile.insert(key.clone());
            }

            self.host.declare(&module, key, what, scope.place(item))?;
        }
        Ok(())
    }

    fn table(&mut self, at: Located, read: &ReadTerm, scope: &mut Scope) -> Outcome<H> {
        let goals = table_goals(at.term).map_err(|flaw| match flaw {
            TableFlaw::Malformed(part, expected) => {
                Problem::malformed(Located::at(&part, at.span()), expected, scope.file)
            }
            TableFlaw::Unsupported(option) => {
                let message = format!("Hornpipe does not support tables that are `{option}`");
                Problem::error("unsupported", message, scope.place(at))
                    .help("call abolish_all_tables/0 when what a table rests on has changed")
            }
        })?;
        for goal in goals {
            let (module, call) = strip_module(Located::at(&goal, at.span()), &scope.module);
            let (module, key) = predicate(call.arg(0), module, scope)?;
            self.host.declare(&module, key, Declaration::Discontiguous, scope.place(at))?;
            self.run(&[Located::at(&goal, at.span())], Moment::Load, read, scope)?;
        }
        Ok(())
    }

    fn export(&mut self, list: Located, scope: &Scope) -> Outcome<H> {
        for (module, item) in members(list, &scope.module) {
            let (module, key) = predicate(item, module, scope)?;
            self.host.namespace().module(&module).exports.push(key);
        }
        Ok(())
    }

    fn import_directive(&mut self, at: Located, scope: &Scope) -> Outcome<H> {
        let (module, item) = strip_module(at, &scope.module);
        let (module, key) = predicate(item, module, scope)?;
        self.import(&module, vec![(key.clone(), key)], scope.place(at), scope)
    }

    fn meta_predicates(&mut self, list: Located, scope: &Scope) -> Outcome<H> {
        for (module, head) in members(list, &scope.module) {
            let name =
                head.term.name().ok_or_else(|| Problem::malformed(head, "a head", scope.file))?;
            let roles = Role::of_arguments(head.term);
            self.host.namespace().module(&module).meta.insert((name.clone(), roles.len()), roles);
        }
        Ok(())
    }

    fn initialization(&mut self, at: Located, read: &ReadTerm, scope: &mut Scope) -> Outcome<H> {
        let moment = match at.term.args().get(1).map(Term::as_atom) {
            None | Some(Some("after_load" | "program")) => Moment::Initialization,
            Some(Some("main")) => Moment::Main,
            Some(Some("now")) => Moment::Load,
            // These are about saved states, and none is made.
            Some(Some("restore" | "restore_state" | "prepare_state")) => return Ok(()),
            _ => {
                return Err(Problem::malformed(
                    at.arg(1),
                    "main, now, after_load or program",
                    scope.file,
                )
                .into());
            }
        };
        self.run(&[at.arg(0)], moment, read, scope)
    }
}

fn style_check(list: Located, scope: &mut Scope) {
    for (_, item) in members(list, &scope.module) {
        let Some((sign, [style])) = item.term.functor() else { continue };
        for style in
            ["singleton", "discontiguous"].into_iter().filter(|name| style.as_atom() == Some(name))
        {
            scope.unchecked.retain(|own| *own != style);
            scope.unchecked.extend((sign == "-").then_some(style));
        }
    }
}
