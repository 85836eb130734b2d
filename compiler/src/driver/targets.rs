//! The last stage, a program to text, and the function that runs all three.

use super::language::{Language, has_specification};
use super::load::Extent;
use super::options::{Options, Target};
use super::passes::Consumer;
use super::pipeline::{Job, Pipeline, Step, Stop};
use super::stack::on_large_stack;
use crate::back::{cluster, curry, nghc, plain, prolog, rewrite, rust};
use crate::front::files::Files;
use crate::ir::diagnostic::{Diagnostic, MessageFormat, Renderer};
use crate::ir::guarded;
use crate::ir::source::Sources;
use crate::passes::closures::lambdas;
use crate::passes::demand::Host;
use crate::passes::functional::Plan;
use crate::passes::guarded::decide::decide;
use crate::passes::guarded::{Levels, Normalised};
use crate::passes::native;
use crate::passes::routes::Freedom;
use hornpipe_runtime::guarded::Dialect;
use std::path::{Path, PathBuf};

/// What came of a compilation.
#[derive(Debug)]
#[non_exhaustive]
pub struct Compilation {
    /// The output. There is none if a diagnostic is an error.
    pub text: Option<String>,
    /// The errors, warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
    /// Every text that was read. The diagnostics point into them.
    pub sources: Sources,
}

impl Compilation {
    /// The diagnostics as text, without colour.
    pub fn messages(&self, format: MessageFormat) -> String {
        let renderer = Renderer { sources: &self.sources, format, colour: false };
        self.diagnostics.iter().map(|diagnostic| renderer.render(diagnostic)).collect()
    }
}

/// Compiles the files at `paths`, which it reads through `files`. It writes and prints nothing.
///
/// ```
/// use hornpipe::{Options, Target, load::Memory};
///
/// let files = Memory(&[("nat.pl", "nat(0). nat(s(N)) :- nat(N).")]);
/// let mut options = Options::default();
/// options.target = Target::Prolog;
/// options.passes.cps = true;
/// let compilation = hornpipe::compile(&["nat.pl"], &files, &options);
/// assert!(compilation.text.unwrap().contains("nat_c(s(N), C)"));
/// ```
pub fn compile(
    paths: &[impl AsRef<Path>],
    files: &(dyn Files + Sync),
    options: &Options,
) -> Compilation {
    let paths: Vec<PathBuf> = paths.iter().map(|path| path.as_ref().to_owned()).collect();
    let work = || {
        let mut pipeline = Pipeline::new(files, options.warnings.clone());
        let text = pipeline.compile(&paths, options).ok();
        Compilation { text, diagnostics: pipeline.diagnostics, sources: pipeline.sources }
    };
    on_large_stack(work)
}

/// A target that starts from the Horn IR.
struct HornTarget {
    consumer: Consumer,
    /// Its own passes, which `--dump-after` also takes.
    passes: &'static [&'static str],
    emit: fn(&mut Pipeline, Job, &[PathBuf], &Options) -> Step<String>,
}

const CURRY: HornTarget =
    HornTarget { consumer: Consumer::Typed, passes: &["prepare"], emit: to_curry };
const RUST: HornTarget = HornTarget {
    consumer: Consumer::Horn(Host::Native),
    passes: &["lambdas", "steps"],
    emit: to_rust,
};
const PLAIN: HornTarget =
    HornTarget { consumer: Consumer::Typed, passes: &["typed"], emit: to_plain };
const PROLOG: HornTarget = HornTarget {
    consumer: Consumer::Horn(Host::Prolog),
    passes: &[],
    emit: |_, job, _, _| Ok(job.into_prolog()),
};

impl Pipeline<'_> {
    /// The text of the target, or of the program after the pass to dump.
    pub fn compile(&mut self, paths: &[PathBuf], options: &Options) -> Step<String> {
        let usage = |message: &str, help| [Diagnostic::error("usage", message).help(help)];
        let language = self.language(paths)?;
        let target = match (language, options.target) {
            (Language::Guarded, Target::Prolog) => return self.guarded_to_prolog(paths, options),
            (Language::Guarded, Target::Nghc) => return self.guarded_to_nghc(paths, options),
            (Language::Guarded | Language::Kl1, Target::Rust)
                if !options.plain && !options.library =>
            {
                return self.guarded_to_rust(language, paths, options.goal.as_deref());
            }
            (Language::Guarded, _) => {
                let message = "this target cannot express a guarded program";
                let help = "use `--to nghc`, `--to prolog`, or `--to rust` for a whole program";
                return Err(self.fail(usage(message, help)));
            }
            (Language::Kl1, _) => {
                let message = "this target cannot express a KL1 program";
                return Err(self.fail(usage(message, "use `run`, `build` or `--to rust`")));
            }
            (_, Target::Nghc) => {
                let message = "`--to nghc` is for guarded programs";
                return Err(self.fail(usage(message, "their files end in .ghc or .nghc")));
            }
            (_, Target::Cluster) if language.is_equational() => {
                return Ok(cluster::emit(
                    &self.load_specified(paths, &options.library_path)?.0.clusters,
                ));
            }
            (_, Target::Cluster) => {
                let message = format!("`--to cluster` does not take {}", language.describe());
                let help = "name a .eq, .trs, .ari, .xml, .rec or .cluster file";
                return Err(self.fail(usage(&message, help)));
            }
            (_, Target::Rewrite) => {
                let (rules, operators) = self.load_rewrite(paths, options, Extent::Whole)?;
                return Ok(rewrite::emit(&rules, &operators));
            }
            (Language::Rewrite, _) => {
                let message = "a rewrite program has no other target than itself";
                return Err(self.fail(usage(message, "use `--to rewrite`, `run` or `model`")));
            }
            (_, Target::Curry) => CURRY,
            (_, Target::Prolog) => PROLOG,
            (_, Target::Rust) if options.plain => PLAIN,
            (_, Target::Rust) => RUST,
        };
        self.check_pass_name(options, target.passes)?;
        let is_executable = options.target == Target::Rust && !options.library;
        let evaluates = is_executable && options.goal.is_none() && has_specification(paths);
        let job = if evaluates && language == Language::Equations {
            let specified = self.load_specified(paths, &options.library_path)?;
            self.normal_forms(&specified)?
        } else {
            self.load_horn(paths, options)?
        };
        match self.transform(job, options, target.consumer) {
            Ok(job) => (target.emit)(self, job, paths, options),
            Err(Stop::Dumped(text)) => Ok(text),
            Err(stop) => Err(stop),
        }
    }

    fn guarded_to_prolog(&mut self, paths: &[PathBuf], options: &Options) -> Step<String> {
        let (program, operators) = self.load_guarded(paths)?;
        let read = |text| self.guarded_goal(text, &program, &operators);
        let goal = options.goal.as_deref().map(read).transpose()?;
        Ok(prolog::guarded::to_prolog(&Levels::new(&program, goal.as_ref())))
    }

    fn guarded_to_rust(
        &mut self,
        language: Language,
        paths: &[PathBuf],
        goal: Option<&str>,
    ) -> Step<String> {
        let trees = if language == Language::Kl1 {
            self.kl1_trees(paths, goal)?.0
        } else {
            let (program, operators) = self.load_guarded(paths)?;
            goal.map(|text| self.guarded_goal(text, &program, &operators)).transpose()?;
            decide(&Levels::new(&program, None), Dialect::Ghc, &operators, None)
        };
        Ok(crate::back::guarded::emit(&trees, goal, &self.sources))
    }

    fn guarded_to_nghc(&mut self, paths: &[PathBuf], options: &Options) -> Step<String> {
        let (program, operators) = self.load_guarded(paths)?;
        let budget = clause_budget(options.max_clauses, &program);
        let (mut program, header) = (Normalised::new(&program), program.header);
        if let Some(times) = options.unfold {
            self.report(program.left_alone())?;
            program = program.unfold(times, budget).map_err(|_| {
                self.fail([clause_limit(budget)]);
                Stop::Budget
            })?;
        }
        Ok(nghc::emit(&guarded::Program { header, ..program.to_program() }, &operators))
    }
}

/// The most clauses that an unfolding may have. The default has room for the program itself.
pub fn clause_budget(chosen: Option<usize>, program: &guarded::Program) -> usize {
    const SMALL_PROGRAM: usize = 10_000;
    let own: usize = program.predicates.values().map(Vec::len).sum();
    chosen.unwrap_or(SMALL_PROGRAM.max(2 * own))
}

/// The error for an unfolding that needs more than `budget` clauses.
pub fn clause_limit(budget: usize) -> Diagnostic {
    let message =
        format!("the unfolding has outgrown its budget of {budget} clauses, in number or in size");
    Diagnostic::error("clause-limit", message).help("take fewer rounds, or raise `--max-clauses`")
}

fn to_rust(pipeline: &mut Pipeline, job: Job, _: &[PathBuf], options: &Options) -> Step<String> {
    match options.dump_after.as_deref() {
        Some("lambdas") => return Ok(prolog::emit(&lambdas::lift(&job.loaded.program))),
        Some("steps") => return Ok(native::describe_steps(&job.loaded.program)),
        _ => {}
    }
    let rust_options = rust::Options {
        imports_coroutines: job.loaded.imports_coroutines(),
        main: !options.library,
        goal: job.query,
        added_modes: job.loaded.added_modes,
    };
    let output = rust::emit(&job.loaded.program, &rust_options);
    pipeline.report(output.diagnostics).map(|()| output.text)
}

fn to_plain(pipeline: &mut Pipeline, job: Job, _: &[PathBuf], options: &Options) -> Step<String> {
    let (program, query) = (&job.loaded.program, job.query.as_ref());
    let text = match options.dump_after {
        Some(_) => plain::typed_module(program, query).map(|module| module.describe()),
        None => plain::emit(program, query, &job.loaded.operators),
    };
    text.map_err(|errors| pipeline.fail(errors))
}

fn to_curry(
    pipeline: &mut Pipeline,
    Job { loaded, query }: Job,
    paths: &[PathBuf],
    options: &Options,
) -> Step<String> {
    let curry_options = pipeline.curry_options(paths, options)?;
    if options.dump_after.is_some() {
        let plan = Plan::new(loaded.program, query.as_ref(), &curry_options.transform);
        return Ok(prolog::emit(&plan.map_err(|errors| pipeline.fail(errors))?.program));
    }
    let settings = curry::Settings {
        options: &curry_options,
        freedom: Freedom { idiomatic: options.curry.idiomatic },
        names_set_functions: options.curry.set_functions.is_some(),
        operators: &loaded.operators,
    };
    let (output, diagnostics) = curry::compile_with(loaded.program, query.as_ref(), &settings);
    pipeline.report(diagnostics)?;
    let curry::Output { text, module, names } = output.ok_or(Stop::Error)?;
    let size = module.functions.len();
    crate::ir::parallel::discard((module, names), size);
    Ok(text)
}

impl Pipeline<'_> {
    fn curry_options(&mut self, paths: &[PathBuf], options: &Options) -> Step<curry::Options> {
        let mut chosen = curry::Options {
            transform: options.passes.functional(),
            module: curry_module(paths, options.output.as_deref()),
            no_warnings: options.curry.no_warnings,
            ..Default::default()
        };
        if let Some(module) = &options.curry.set_functions {
            chosen.set_functions.clone_from(module);
        }
        chosen.transform.no_lists = options.curry.no_lists;
        chosen.transform.skip_untranslatable = options.curry.skip_untranslatable;
        if let Some(path) = &options.curry.failing_functions {
            chosen.transform.failing =
                self.check(failing_functions(path, self.files, &chosen.module))?;
        }
        Ok(chosen)
    }
}

/// A module is named after the output file, or else after the input.
fn curry_module(paths: &[PathBuf], output: Option<&Path>) -> String {
    let candidates = output.into_iter().chain(paths.first().map(PathBuf::as_path));
    let path = candidates.into_iter().find(|path| *path != Path::new("-"));
    let stem = path.and_then(Path::file_stem).map_or("Main".into(), |stem| stem.to_string_lossy());
    let mut module = curry::module_name(&stem);
    if path != output {
        module[..1].make_ascii_uppercase();
        module = curry::module_name(&module);
    }
    module
}

/// The functions that the file lists for `module`.
fn failing_functions(
    path: &Path,
    files: &dyn Files,
    module: &str,
) -> Result<Vec<String>, Diagnostic> {
    let error =
        |reason: String| Diagnostic::error("failfuncs", format!("{}: {reason}", path.display()));
    let bytes = files.read(path).map_err(|cause| error(cause.to_string()))?;
    let mut functions = Vec::new();
    for (number, line) in crate::ir::source::decode(&bytes).text.lines().enumerate() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [owner, function] if owner.eq_ignore_ascii_case(module) => {
                functions.push(function.into())
            }
            [] | [_, _] => {}
            _ => return Err(error(format!("line {} is not `Module function`", number + 1))),
        }
    }
    Ok(functions)
}
