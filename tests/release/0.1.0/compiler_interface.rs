// Written by `freeze` from the release's rustdoc. Never edit it.
fn _0(it: &hp::Build) { use hp::Build as It; match it { It { .. } => {} } }
fn _1() -> hp::Build { <hp::Build>::new() }
fn _2<'this>(a: &'this mut hp::Build, b: impl AsRef<std::path::Path>) -> &'this mut hp::Build { <hp::Build>::file(a, b) }
fn _3<'this>(a: &'this mut hp::Build, b: impl IntoIterator<Item = impl AsRef<std::path::Path>>) -> &'this mut hp::Build { <hp::Build>::files(a, b) }
fn _4<'this>(a: &'this mut hp::Build, b: impl AsRef<std::path::Path>) -> &'this mut hp::Build { <hp::Build>::out_dir(a, b) }
fn _5<'this>(a: &'this mut hp::Build, b: &str) -> &'this mut hp::Build { <hp::Build>::allow(a, b) }
fn _6<'this>(a: &'this mut hp::Build, b: bool) -> &'this mut hp::Build { <hp::Build>::deny_warnings(a, b) }
fn _7<'this>(a: &'this hp::Build, b: &str) { <hp::Build>::compile(a, b); }
fn _8<'this>(a: &'this hp::Build, b: &str) -> Result<Vec<hp::diagnostic::Diagnostic>, hp::BuildError> { <hp::Build>::try_compile(a, b) }
fn _9(it: hp::Build) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _10(it: &hp::BuildError) { use hp::BuildError as It; match it { It { .. } => {} } }
fn _11<'this>(a: &'this hp::BuildError) -> &'this [hp::diagnostic::Diagnostic] { <hp::BuildError>::diagnostics(a) }
fn _12(it: hp::BuildError) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + std::fmt::Display + Debug + std::error::Error { it }
fn _13() { use hp::analysis; }
fn _14() { use hp::cli; }
fn _15() { use hp::curry; }
fn _16() { use hp::demand; }
fn _17() { use hp::diagnostic; }
fn _18() { use hp::equational; }
fn _19() { use hp::explain; }
fn _20() { use hp::functional; }
fn _21() { use hp::goals; }
fn _22() { use hp::guarded; }
fn _23() { use hp::horn; }
fn _24() { use hp::interpret; }
fn _25() { use hp::lint; }
fn _26() { use hp::load; }
fn _27() { use hp::logic; }
fn _28() { use hp::native; }
fn _29() { use hp::output; }
fn _30() { use hp::prolog; }
fn _31() { use hp::rewrite; }
fn _32() { use hp::rust; }
fn _33() { use hp::source; }
fn _34<R: Send>(a: (impl FnOnce() -> R + Send)) -> std::io::Result<R> { hp::with_large_stack::<R>(a) }
fn _35<'a>(it: &hp::analysis::Call<'a>) { use hp::analysis::Call as It; match it { It::User(_0, _1) => { is::<usize, _>(_0); is::<&'a [rt::Term], _>(_1); } It::Unify(_0, _1) => { is::<&'a rt::Term, _>(_0); is::<&'a rt::Term, _>(_1); } It::Differ(_0, _1) => { is::<&'a rt::Term, _>(_0); is::<&'a rt::Term, _>(_1); } It::Identical(_0, _1, _2) => { is::<&'a rt::Term, _>(_0); is::<&'a rt::Term, _>(_1); is::<bool, _>(_2); } It::Is(_0, _1) => { is::<&'a rt::Term, _>(_0); is::<&'a rt::Term, _>(_1); } It::Compare(_0, _1, _2) => { is::<hp::analysis::Comparison, _>(_0); is::<&'a rt::Term, _>(_1); is::<&'a rt::Term, _>(_2); } It::FindAll(_0, _1, _2) => { is::<&'a rt::Term, _>(_0); is::<&'a rt::Term, _>(_1); is::<&'a rt::Term, _>(_2); } It::Other => {} } }
fn _36<'a>(a: &hp::horn::Program, b: &'a rt::Term) -> hp::analysis::Call<'a> { <hp::analysis::Call<'a>>::of(a, b) }
fn _37<'a>(a: &'a rt::Term) -> hp::analysis::Call<'a> { <hp::analysis::Call<'a>>::builtin(a) }
fn _38<'a>(it: hp::analysis::Call<'a>) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug { it }
fn _39(it: &hp::analysis::CallGraph) { use hp::analysis::CallGraph as It; match it { It { .. } => {} } }
fn _40(a: &hp::horn::Program) -> hp::analysis::CallGraph { <hp::analysis::CallGraph>::new(a) }
fn _41(a: Vec<Vec<usize>>) -> hp::analysis::CallGraph { <hp::analysis::CallGraph>::from_edges(a) }
fn _42(a: &hp::horn::Program, b: &hp::horn::Goal) -> Vec<usize> { <hp::analysis::CallGraph>::called_by(a, b) }
fn _43<'this>(a: &'this hp::analysis::CallGraph, b: usize) -> &'this [usize] { <hp::analysis::CallGraph>::callees(a, b) }
fn _44<'this>(a: &'this hp::analysis::CallGraph) -> &'this [Vec<usize>] { <hp::analysis::CallGraph>::components(a) }
fn _45<'this>(a: &'this hp::analysis::CallGraph, b: usize) -> usize { <hp::analysis::CallGraph>::component_of(a, b) }
fn _46<'this>(a: &'this hp::analysis::CallGraph, b: usize) -> bool { <hp::analysis::CallGraph>::is_recursive(a, b) }
fn _47<'this>(a: &'this hp::analysis::CallGraph, b: impl IntoIterator<Item = usize>) -> Vec<bool> { <hp::analysis::CallGraph>::reachable(a, b) }
fn _48<'this>(a: &'this hp::analysis::CallGraph, b: impl Fn(usize) -> bool) -> Vec<bool> { <hp::analysis::CallGraph>::reaching(a, b) }
fn _49<'this>(a: &'this hp::analysis::CallGraph, b: impl FnMut(usize) -> bool) { <hp::analysis::CallGraph>::fixpoint(a, b); }
fn _50(it: hp::analysis::CallGraph) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _51(it: &hp::analysis::Comparison) { use hp::analysis::Comparison as It; match it { It { accepts: _accepts, standard_order: _standard_order } => { is::<[bool; 3], _>(_accepts); is::<bool, _>(_standard_order); } } }
fn _52(it: hp::analysis::Comparison) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _53(it: &hp::analysis::DefinitionalTree) { use hp::analysis::DefinitionalTree as It; match it { It { nodes: _nodes } => { is::<Vec<hp::analysis::Node>, _>(_nodes); } } }
fn _54(a: &[hp::horn::Clause], b: &[usize]) -> hp::analysis::DefinitionalTree { <hp::analysis::DefinitionalTree>::split(a, b) }
fn _55(a: &[hp::horn::Clause], b: &[usize]) -> Option<hp::analysis::DefinitionalTree> { <hp::analysis::DefinitionalTree>::minimal(a, b) }
fn _56<'this>(a: &'this hp::analysis::DefinitionalTree) -> bool { <hp::analysis::DefinitionalTree>::is_sequential(a) }
fn _57<'this>(a: &'this hp::analysis::DefinitionalTree) -> impl Iterator<Item = &'this [usize]> { <hp::analysis::DefinitionalTree>::leaves(a) }
fn _58<'this>(a: &'this hp::analysis::DefinitionalTree) -> Vec<usize> { <hp::analysis::DefinitionalTree>::arguments(a) }
fn _59(it: hp::analysis::DefinitionalTree) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _60<'a>(it: &hp::analysis::Flow<'a>) { use hp::analysis::Flow as It; match it { It { .. } => {} } }
fn _61<'a>(a: &'a hp::horn::Program, b: &'a hp::analysis::CallGraph) -> hp::analysis::Flow<'a> { <hp::analysis::Flow<'a>>::new(a, b) }
fn _62<'a>(a: hp::analysis::Flow<'a>) -> hp::analysis::Flow<'a> { <hp::analysis::Flow<'a>>::with_determinism(a) }
fn _63<'a>(a: hp::analysis::Flow<'a>, b: Vec<Option<&'a [usize]>>) -> hp::analysis::Flow<'a> { <hp::analysis::Flow<'a>>::with_lazy(a, b) }
fn _64<'this, 'a>(a: &'this mut hp::analysis::Flow<'a>, b: usize, c: Vec<bool>) -> &'this hp::analysis::Success { <hp::analysis::Flow<'a>>::success(a, b, c) }
fn _65<'this, 'a>(a: &'this mut hp::analysis::Flow<'a>, b: usize, c: Vec<bool>) -> impl Iterator<Item = (usize, Vec<bool>)> { <hp::analysis::Flow<'a>>::calls_from(a, b, c) }
fn _66<'this, 'a>(a: &'this mut hp::analysis::Flow<'a>, b: &'a hp::horn::Clause, c: &[usize], d: hp::analysis::Requirements<'_>) -> Option<hp::analysis::Violation> { <hp::analysis::Flow<'a>>::check(a, b, c, d) }
fn _67<'a>(it: hp::analysis::Flow<'a>) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _68(it: &hp::analysis::Needs) { use hp::analysis::Needs as It; match it { It { tested: _tested, inputs: _inputs, has_tests: _has_tests, violations: _violations } => { is::<Vec<Vec<usize>>, _>(_tested); is::<Vec<Vec<usize>>, _>(_inputs); is::<Vec<bool>, _>(_has_tests); is::<Vec<(usize, usize, hp::analysis::Violation)>, _>(_violations); } } }
fn _69<'a>(a: &'a hp::horn::Program, b: &hp::analysis::CallGraph, c: &mut hp::analysis::Flow<'a>) -> hp::analysis::Needs { <hp::analysis::Needs>::new(a, b, c) }
fn _70(it: hp::analysis::Needs) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _71(it: &hp::analysis::Node) { use hp::analysis::Node as It; match it { It::Clauses(_0) => { is::<Vec<usize>, _>(_0); } It::Branch { path: _path, argument: _argument, cases: _cases } => { is::<hp::analysis::Path, _>(_path); is::<usize, _>(_argument); is::<Vec<(hp::analysis::Symbol, usize)>, _>(_cases); } } }
fn _72(it: hp::analysis::Node) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _73(it: &hp::analysis::Origin) { use hp::analysis::Origin as It; match it { It::Directive => {} It::ModeComment => {} It::Sequential => {} It::Guards => {} It::SingleRule => {} It::Overlap(_0, _1) => { is::<usize, _>(_0); is::<usize, _>(_1); } It::Undeclared => {} } }
fn _74(it: hp::analysis::Origin) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq { it }
fn _75(it: &hp::analysis::Path) { use hp::analysis::Path as It; match it { It::Argument(_0) => { is::<usize, _>(_0); } It::Field(_0, _1) => { is::<usize, _>(_0); is::<usize, _>(_1); } } }
fn _76(it: hp::analysis::Path) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _77<'a>(it: &hp::analysis::Requirements<'a>) { use hp::analysis::Requirements as It; match it { It { calls: _calls, arithmetic: _arithmetic } => { is::<&'a [Vec<usize>], _>(_calls); is::<bool, _>(_arithmetic); } } }
fn _78<'a>(it: hp::analysis::Requirements<'a>) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy { it }
fn _79(it: &hp::analysis::Results) { use hp::analysis::Results as It; match it { It { positions: _positions, origin: _origin } => { is::<Vec<usize>, _>(_positions); is::<hp::analysis::Origin, _>(_origin); } } }
fn _80<'this>(a: &'this hp::analysis::Results, b: usize) -> Vec<usize> { <hp::analysis::Results>::inputs(a, b) }
fn _81(it: hp::analysis::Results) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq { it }
fn _82(it: &hp::analysis::Scope) { use hp::analysis::Scope as It; match it { It { .. } => {} } }
fn _83(a: &hp::horn::Clause) -> hp::analysis::Scope { <hp::analysis::Scope>::new(a) }
fn _84<'this>(a: &'this hp::analysis::Scope, b: rt::syntax::Var) -> bool { <hp::analysis::Scope>::has(a, b) }
fn _85<'this>(a: &'this mut hp::analysis::Scope, b: rt::syntax::Var) -> bool { <hp::analysis::Scope>::add(a, b) }
fn _86<'this>(a: &'this mut hp::analysis::Scope, b: impl Iterator<Item = rt::syntax::Var>) { <hp::analysis::Scope>::extend(a, b); }
fn _87<'this>(a: &'this mut hp::analysis::Scope, b: &rt::Term) -> bool { <hp::analysis::Scope>::define(a, b) }
fn _88<'this>(a: &'this hp::analysis::Scope) -> usize { <hp::analysis::Scope>::mark(a) }
fn _89<'this>(a: &'this mut hp::analysis::Scope, b: usize) { <hp::analysis::Scope>::rewind(a, b); }
fn _90(it: hp::analysis::Scope) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _91(it: &hp::analysis::Success) { use hp::analysis::Success as It; match it { It { ground: _ground, single: _single } => { is::<Vec<bool>, _>(_ground); is::<bool, _>(_single); } } }
fn _92(it: hp::analysis::Success) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _93(it: &hp::analysis::Symbol) { use hp::analysis::Symbol as It; match it { It::Functor(_0, _1) => { is::<rt::Atom, _>(_0); is::<usize, _>(_1); } It::Constant(_0) => { is::<rt::Term, _>(_0); } } }
fn _94(a: &rt::Term) -> Option<hp::analysis::Symbol> { <hp::analysis::Symbol>::of(a) }
fn _95<'this>(a: &'this hp::analysis::Symbol) -> usize { <hp::analysis::Symbol>::arity(a) }
fn _96<'this>(a: &'this hp::analysis::Symbol, b: impl IntoIterator<Item = rt::Term>) -> rt::Term { <hp::analysis::Symbol>::apply(a, b) }
fn _97(it: hp::analysis::Symbol) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::hash::Hash { it }
fn _98(it: &hp::analysis::Totality) { use hp::analysis::Totality as It; match it { It { .. } => {} } }
fn _99(a: &hp::horn::Program, b: &hp::analysis::CallGraph, c: &[hp::analysis::Results], d: &hp::analysis::types::Types, e: impl Fn(usize) -> bool) -> hp::analysis::Totality { <hp::analysis::Totality>::new(a, b, c, d, e) }
fn _100(a: &[hp::analysis::Results], b: impl Fn(usize) -> bool) -> hp::analysis::Totality { <hp::analysis::Totality>::assumed(a, b) }
fn _101<'this>(a: &'this hp::analysis::Totality, b: usize) -> bool { <hp::analysis::Totality>::is_total(a, b) }
fn _102<'this>(a: &'this hp::analysis::Totality, b: &hp::horn::Program, c: &[hp::analysis::Results], d: &hp::horn::Goal, e: &mut hp::analysis::Scope) -> bool { <hp::analysis::Totality>::cannot_fail(a, b, c, d, e) }
fn _103(it: hp::analysis::Totality) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _104(it: &hp::analysis::Violation) { use hp::analysis::Violation as It; match it { It::Test(_0, _1) => { is::<hp::diagnostic::Span, _>(_0); is::<rt::syntax::Var, _>(_1); } It::Argument(_0, _1, _2, _3) => { is::<hp::diagnostic::Span, _>(_0); is::<rt::syntax::Var, _>(_1); is::<usize, _>(_2); is::<usize, _>(_3); } It::FirstAnswer(_0, _1) => { is::<hp::diagnostic::Span, _>(_0); is::<rt::syntax::Var, _>(_1); } It::Template(_0, _1) => { is::<hp::diagnostic::Span, _>(_0); is::<rt::syntax::Var, _>(_1); } } }
fn _105(it: hp::analysis::Violation) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _106(a: &hp::horn::Clause, b: &hp::horn::Clause, c: &[usize]) -> bool { hp::analysis::are_exclusive(a, b, c) }
fn _107() { use hp::analysis::arithmetic; }
fn _108(a: &hp::horn::Predicate) -> Option<hp::analysis::Results> { hp::analysis::declared_results(a) }
fn _109(a: &str, b: usize) -> Vec<(usize, usize)> { hp::analysis::goal_arguments(a, b) }
fn _110(a: &hp::horn::Program, b: &hp::horn::Predicate) -> Option<hp::diagnostic::Span> { hp::analysis::impure_goal(a, b) }
fn _111(a: &[hp::horn::Clause], b: &[usize]) -> Option<(usize, usize)> { hp::analysis::overlap(a, b) }
fn _112(a: &hp::horn::Program, b: &hp::analysis::CallGraph) -> Vec<bool> { hp::analysis::purity(a, b) }
fn _113<'a>(a: &'a hp::horn::Program, b: &hp::analysis::CallGraph, c: &mut hp::analysis::Flow<'a>, d: &hp::analysis::Needs, e: bool) -> Vec<hp::analysis::Results> { hp::analysis::result_positions(a, b, c, d, e) }
fn _114() { use hp::analysis::types; }
fn _115(it: &hp::cli::Exit) { use hp::cli::Exit as It; match it { It(_0) => { is::<u8, _>(_0); } } }
fn _116() { is::<hp::cli::Exit, _>(&<hp::cli::Exit>::NO_ANSWER); }
fn _117() { is::<hp::cli::Exit, _>(&<hp::cli::Exit>::ERROR); }
fn _118() { is::<hp::cli::Exit, _>(&<hp::cli::Exit>::NO_VERDICT); }
fn _119(it: hp::cli::Exit) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _120() -> std::process::ExitCode { hp::cli::main() }
fn _121(it: &hp::curry::Names) { use hp::curry::Names as It; match it { It { functions: _functions, constructors: _constructors, types: _types, .. } => { is::<rustc_hash::FxHashMap<hp::functional::Callee, String>, _>(_functions); is::<rustc_hash::FxHashMap<hp::analysis::Symbol, String>, _>(_constructors); is::<Vec<String>, _>(_types); } } }
fn _122(a: &hp::functional::Plan, b: impl Iterator<Item = hp::functional::Callee>) -> hp::curry::Names { <hp::curry::Names>::new(a, b) }
fn _123(it: hp::curry::Names) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Default { it }
fn _124(it: &hp::curry::Options) { use hp::curry::Options as It; match it { It { transform: _transform, module: _module, set_functions: _set_functions, no_warnings: _no_warnings } => { is::<hp::functional::Options, _>(_transform); is::<String, _>(_module); is::<String, _>(_set_functions); is::<bool, _>(_no_warnings); } } }
fn _125(it: hp::curry::Options) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _126(it: &hp::curry::Output) { use hp::curry::Output as It; match it { It { text: _text, module: _module, names: _names } => { is::<String, _>(_text); is::<hp::functional::Module, _>(_module); is::<hp::curry::Names, _>(_names); } } }
fn _127(it: hp::curry::Output) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _128(a: hp::horn::Program, b: Option<&hp::horn::Query>, c: &hp::curry::Options) -> (Option<hp::curry::Output>, Vec<hp::diagnostic::Diagnostic>) { hp::curry::compile(a, b, c) }
fn _129(a: &str) -> String { hp::curry::module_name(a) }
fn _130(a: &hp::functional::Plan, b: &hp::curry::Names, c: usize) -> String { hp::curry::signature(a, b, c) }
fn _131(it: &hp::demand::Host) { use hp::demand::Host as It; match it { It::Prolog => {} It::Interpreter => {} It::Native => {} } }
fn _132(it: hp::demand::Host) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _133() { use hp::demand::fair; }
fn _134(a: hp::horn::Program, b: Option<hp::horn::Query>, c: &hp::functional::Options, d: hp::demand::Host) -> Result<(hp::horn::Program, Option<hp::horn::Query>), Vec<hp::diagnostic::Diagnostic>> { hp::demand::transform(a, b, c, d) }
fn _135(it: &hp::diagnostic::Diagnostic) { use hp::diagnostic::Diagnostic as It; match it { It { severity: _severity, code: _code, message: _message, labels: _labels, help: _help } => { is::<hp::diagnostic::Severity, _>(_severity); is::<&'static str, _>(_code); is::<String, _>(_message); is::<Vec<hp::diagnostic::Label>, _>(_labels); is::<Option<String>, _>(_help); } } }
fn _136(a: &'static str, b: impl Into<String>) -> hp::diagnostic::Diagnostic { <hp::diagnostic::Diagnostic>::error(a, b) }
fn _137(a: &'static str, b: impl Into<String>) -> hp::diagnostic::Diagnostic { <hp::diagnostic::Diagnostic>::warning(a, b) }
fn _138(a: &'static str, b: impl Into<String>) -> hp::diagnostic::Diagnostic { <hp::diagnostic::Diagnostic>::note(a, b) }
fn _139(a: hp::diagnostic::Diagnostic, b: hp::diagnostic::Span, c: impl Into<String>) -> hp::diagnostic::Diagnostic { <hp::diagnostic::Diagnostic>::at(a, b, c) }
fn _140(a: hp::diagnostic::Diagnostic, b: impl Into<String>) -> hp::diagnostic::Diagnostic { <hp::diagnostic::Diagnostic>::help(a, b) }
fn _141<'this>(a: &'this hp::diagnostic::Diagnostic) -> bool { <hp::diagnostic::Diagnostic>::is_error(a) }
fn _142(it: hp::diagnostic::Diagnostic) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _143(it: &hp::diagnostic::FileId) { use hp::diagnostic::FileId as It; match it { It(_0) => { is::<u32, _>(_0); } } }
fn _144(it: hp::diagnostic::FileId) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash { it }
fn _145(it: &hp::diagnostic::Label) { use hp::diagnostic::Label as It; match it { It { span: _span, message: _message } => { is::<hp::diagnostic::Span, _>(_span); is::<String, _>(_message); } } }
fn _146(it: hp::diagnostic::Label) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _147(it: &hp::diagnostic::MessageFormat) { use hp::diagnostic::MessageFormat as It; match it { It::Human => {} It::Short => {} It::Json => {} } }
fn _148(it: hp::diagnostic::MessageFormat) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + clap::ValueEnum + Clone + Copy + Debug + Default + PartialEq + Eq { it }
fn _149<'a>(it: &hp::diagnostic::Renderer<'a>) { use hp::diagnostic::Renderer as It; match it { It { sources: _sources, format: _format, colour: _colour } => { is::<&'a hp::source::Sources, _>(_sources); is::<hp::diagnostic::MessageFormat, _>(_format); is::<bool, _>(_colour); } } }
fn _150<'this>(a: &'this hp::diagnostic::Renderer<'_>, b: &hp::diagnostic::Diagnostic) -> String { <hp::diagnostic::Renderer<'_>>::render(a, b) }
fn _151<'a>(it: hp::diagnostic::Renderer<'a>) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy { it }
fn _152(it: &hp::diagnostic::Severity) { use hp::diagnostic::Severity as It; match it { It::Note => {} It::Warning => {} It::Error => {} } }
fn _153(it: hp::diagnostic::Severity) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord { it }
fn _154(it: &hp::diagnostic::Span) { use hp::diagnostic::Span as It; match it { It { file: _file, start: _start, end: _end } => { is::<hp::diagnostic::FileId, _>(_file); is::<u32, _>(_start); is::<u32, _>(_end); } } }
fn _155(a: hp::diagnostic::FileId, b: std::ops::Range<usize>) -> hp::diagnostic::Span { <hp::diagnostic::Span>::new(a, b) }
fn _156(a: hp::diagnostic::Span) -> std::ops::Range<usize> { <hp::diagnostic::Span>::range(a) }
fn _157(it: hp::diagnostic::Span) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash { it }
fn _158(a: impl std::fmt::Display) -> String { hp::diagnostic::brief(a) }
fn _159(it: &hp::equational::Source) { use hp::equational::Source as It; match it { It { clusters: _clusters, equations: _equations } => { is::<hp::equational::cluster::ClusterProgram, _>(_clusters); is::<Result<(hp::equational::system::System, hp::equational::sorts::Sorts), hp::diagnostic::Diagnostic>, _>(_equations); } } }
fn _160<'this>(a: &'this hp::equational::Source) -> Option<&'this hp::equational::system::System> { <hp::equational::Source>::system(a) }
fn _161(it: hp::equational::Source) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _162() { use hp::equational::cluster; }
fn _163() { use hp::equational::engine; }
fn _164() { use hp::equational::horn; }
fn _165() { use hp::equational::laws; }
fn _166(a: &[impl AsRef<std::path::Path>], b: &(dyn hp::load::Files), c: &mut hp::source::Sources) -> (Option<hp::equational::Source>, Vec<hp::diagnostic::Diagnostic>) { hp::equational::load(a, b, c) }
fn _167() { use hp::equational::print; }
fn _168() { use hp::equational::query; }
fn _169() { use hp::equational::rewriter; }
fn _170() { use hp::equational::sorts; }
fn _171() { use hp::equational::system; }
fn _172(it: &hp::explain::Finding) { use hp::explain::Finding as It; match it { It { topic: _topic, verdict: _verdict, reason: _reason } => { is::<&'static str, _>(_topic); is::<String, _>(_verdict); is::<String, _>(_reason); } } }
fn _173(a: &'static str, b: impl Into<String>, c: impl Into<String>) -> hp::explain::Finding { <hp::explain::Finding>::new(a, b, c) }
fn _174(it: hp::explain::Finding) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _175(it: &hp::explain::Report) { use hp::explain::Report as It; match it { It { key: _key, results: _results, sequential: _sequential, findings: _findings, tree: _tree, overlap: _overlap } => { is::<hp::horn::PredicateKey, _>(_key); is::<Vec<usize>, _>(_results); is::<Option<Vec<usize>>, _>(_sequential); is::<Vec<hp::explain::Finding>, _>(_findings); is::<Vec<hp::explain::TreeLine>, _>(_tree); is::<Vec<(usize, String)>, _>(_overlap); } } }
fn _176(it: hp::explain::Report) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _177(it: &hp::explain::TreeLine) { use hp::explain::TreeLine as It; match it { It { parent: _parent, depth: _depth, literal: _literal, branch: _branch, clauses: _clauses } => { is::<Option<usize>, _>(_parent); is::<usize, _>(_depth); is::<String, _>(_literal); is::<Option<String>, _>(_branch); is::<Vec<usize>, _>(_clauses); } } }
fn _178(it: hp::explain::TreeLine) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _179(a: &[hp::explain::Report]) -> String { hp::explain::dot(a) }
fn _180(a: &[hp::explain::Report]) -> String { hp::explain::json(a) }
fn _181(a: &hp::horn::Program, b: &[usize], c: &hp::functional::Options) -> Result<Vec<hp::explain::Report>, Vec<hp::diagnostic::Diagnostic>> { hp::explain::reports(a, b, c) }
fn _182(a: &[hp::explain::Report]) -> String { hp::explain::text(a) }
fn _183(it: &hp::functional::Callee) { use hp::functional::Callee as It; match it { It { predicate: _predicate, twin: _twin } => { is::<usize, _>(_predicate); is::<bool, _>(_twin); } } }
fn _184(it: hp::functional::Callee) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash { it }
fn _185(it: &hp::functional::Expr) { use hp::functional::Expr as It; match it { It { kind: _kind, args: _args } => { is::<hp::functional::Kind, _>(_kind); is::<Vec<hp::functional::Expr>, _>(_args); } } }
fn _186(a: hp::functional::Kind, b: impl IntoIterator<Item = hp::functional::Expr>) -> hp::functional::Expr { <hp::functional::Expr>::new(a, b) }
fn _187(a: hp::functional::Kind) -> hp::functional::Expr { <hp::functional::Expr>::leaf(a) }
fn _188(a: &'static str, b: impl IntoIterator<Item = hp::functional::Expr>) -> hp::functional::Expr { <hp::functional::Expr>::primitive(a, b) }
fn _189(a: Vec<hp::functional::Expr>) -> hp::functional::Expr { <hp::functional::Expr>::tuple(a) }
fn _190<'this>(a: &'this hp::functional::Expr, b: &str) -> bool { <hp::functional::Expr>::is(a, b) }
fn _191<'this>(a: &'this hp::functional::Expr, b: usize) -> bool { <hp::functional::Expr>::is_pattern_at(a, b) }
fn _192<'a>(a: &'a hp::functional::Expr, b: &mut impl FnMut(&'a hp::functional::Expr) -> ()) { <hp::functional::Expr>::visit(a, b); }
fn _193<'this>(a: &'this mut hp::functional::Expr) -> hp::functional::Expr { <hp::functional::Expr>::take(a) }
fn _194(it: hp::functional::Expr) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq { it }
fn _195(it: &hp::functional::Function) { use hp::functional::Function as It; match it { It { callee: _callee, rules: _rules } => { is::<hp::functional::Callee, _>(_callee); is::<Vec<hp::functional::Rule>, _>(_rules); } } }
fn _196(it: hp::functional::Function) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _197(it: &hp::functional::Kind) { use hp::functional::Kind as It; match it { It::Var(_0) => { is::<usize, _>(_0); } It::Anonymous => {} It::Number(_0) => { is::<rt::Term, _>(_0); } It::Constructor(_0) => { is::<hp::analysis::Symbol, _>(_0); } It::Tuple => {} It::Call(_0) => { is::<hp::functional::Callee, _>(_0); } It::Primitive(_0) => { is::<&'static str, _>(_0); } It::Error(_0) => { is::<String, _>(_0); } It::If => {} It::Case => {} It::Alternative => {} It::Let(_0) => { is::<Vec<usize>, _>(_0); } It::Binding => {} It::ValuesOf(_0) => { is::<hp::functional::Callee, _>(_0); } It::Values => {} It::Typed(_0) => { is::<String, _>(_0); } It::TypedBy(_0) => { is::<String, _>(_0); } } }
fn _198(it: hp::functional::Kind) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq { it }
fn _199(it: &hp::functional::Module) { use hp::functional::Module as It; match it { It { plan: _plan, functions: _functions, skipped: _skipped } => { is::<hp::functional::Plan, _>(_plan); is::<Vec<hp::functional::Function>, _>(_functions); is::<Vec<hp::horn::PredicateKey>, _>(_skipped); } } }
fn _200(it: hp::functional::Module) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _201(it: &hp::functional::Options) { use hp::functional::Options as It; match it { It { transform: _transform, assume_total: _assume_total, no_infer: _no_infer, no_inline: _no_inline, no_lists: _no_lists, skip_untranslatable: _skip_untranslatable, failing: _failing } => { is::<hp::functional::Transform, _>(_transform); is::<bool, _>(_assume_total); is::<bool, _>(_no_infer); is::<bool, _>(_no_inline); is::<bool, _>(_no_lists); is::<bool, _>(_skip_untranslatable); is::<Vec<String>, _>(_failing); } } }
fn _202(it: hp::functional::Options) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _203(it: &hp::functional::Plan) { use hp::functional::Plan as It; match it { It { options: _options, program: _program, graph: _graph, roles: _roles, unbound: _unbound, types: _types, needs: _needs, results: _results, totality: _totality, refusals: _refusals, .. } => { is::<hp::functional::Options, _>(_options); is::<hp::horn::Program, _>(_program); is::<hp::analysis::CallGraph, _>(_graph); is::<Vec<hp::functional::Role>, _>(_roles); is::<Vec<Vec<usize>>, _>(_unbound); is::<hp::analysis::types::Types, _>(_types); is::<hp::analysis::Needs, _>(_needs); is::<Vec<hp::analysis::Results>, _>(_results); is::<hp::analysis::Totality, _>(_totality); is::<Vec<(usize, hp::diagnostic::Diagnostic)>, _>(_refusals); } } }
fn _204<'this>(a: &'this hp::functional::Plan, b: hp::functional::Callee) -> &'this [usize] { <hp::functional::Plan>::results_of(a, b) }
fn _205(a: hp::horn::Program, b: Option<&hp::horn::Query>, c: &hp::functional::Options) -> Result<hp::functional::Plan, Vec<hp::diagnostic::Diagnostic>> { <hp::functional::Plan>::new(a, b, c) }
fn _206<'this>(a: &'this hp::functional::Plan, b: usize) -> &'this hp::horn::PredicateKey { <hp::functional::Plan>::key(a, b) }
fn _207(it: hp::functional::Plan) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _208(it: &hp::functional::Role) { use hp::functional::Role as It; match it { It::User => {} It::HigherOrder => {} It::Replaced => {} It::Support => {} It::BoundOutputs(_0) => { is::<usize, _>(_0); } It::Undefined => {} It::Main => {} } }
fn _209(it: hp::functional::Role) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _210(it: &hp::functional::Rule) { use hp::functional::Rule as It; match it { It { patterns: _patterns, body: _body, locals: _locals, comments: _comments } => { is::<Vec<hp::functional::Expr>, _>(_patterns); is::<hp::functional::Expr, _>(_body); is::<Vec<Option<rt::Atom>>, _>(_locals); is::<Vec<String>, _>(_comments); } } }
fn _211(it: hp::functional::Rule) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _212(it: &hp::functional::Transform) { use hp::functional::Transform as It; match it { It::Conservative => {} It::Functional => {} It::Demand => {} } }
fn _213(it: hp::functional::Transform) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + clap::ValueEnum + Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord { it }
fn _214(a: hp::horn::Program, b: Option<&hp::horn::Query>, c: &hp::functional::Options) -> (Option<hp::functional::Module>, Vec<hp::diagnostic::Diagnostic>) { hp::functional::translate(a, b, c) }
fn _215() { use hp::goals::cps; }
fn _216() { use hp::goals::derive; }
fn _217() { use hp::goals::fuse; }
fn _218() { use hp::goals::semantics; }
fn _219(it: &hp::guarded::Call) { use hp::guarded::Call as It; match it { It { term: _term, span: _span } => { is::<rt::Term, _>(_term); is::<hp::diagnostic::Span, _>(_span); } } }
fn _220(it: hp::guarded::Call) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _221(it: &hp::guarded::Clause) { use hp::guarded::Clause as It; match it { It { head: _head, layers: _layers, body: _body, is_otherwise: _is_otherwise, variables: _variables, span: _span, comments: _comments } => { is::<rt::Term, _>(_head); is::<Vec<hp::guarded::Layer>, _>(_layers); is::<Vec<hp::guarded::Call>, _>(_body); is::<bool, _>(_is_otherwise); is::<hp::horn::Variables, _>(_variables); is::<hp::diagnostic::Span, _>(_span); is::<Vec<String>, _>(_comments); } } }
fn _222(it: hp::guarded::Clause) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _223(it: &hp::guarded::Ending) { use hp::guarded::Ending as It; match it { It::Success(_0) => { is::<Vec<rt::Term>, _>(_0); } It::Failure(_0) => { is::<hp::diagnostic::Diagnostic, _>(_0); } It::Deadlock(_0) => { is::<Vec<hp::diagnostic::Diagnostic>, _>(_0); } It::Error(_0) => { is::<hp::diagnostic::Diagnostic, _>(_0); } It::OutOfSteps => {} } }
fn _224(it: hp::guarded::Ending) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _225(it: &hp::guarded::Equation) { use hp::guarded::Equation as It; match it { It { left: _left, right: _right, span: _span } => { is::<rt::Term, _>(_left); is::<rt::Term, _>(_right); is::<hp::diagnostic::Span, _>(_span); } } }
fn _226(it: hp::guarded::Equation) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _227(it: &hp::guarded::Exhausted) { use hp::guarded::Exhausted as It; match it { It => {} } }
fn _228(it: hp::guarded::Exhausted) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _229(it: &hp::guarded::Exploration) { use hp::guarded::Exploration as It; match it { It { outcomes: _outcomes, is_complete: _is_complete } => { is::<indexmap::IndexSet<hp::guarded::Outcome, rustc_hash::FxBuildHasher>, _>(_outcomes); is::<bool, _>(_is_complete); } } }
fn _230(it: hp::guarded::Exploration) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _231(it: &hp::guarded::Layer) { use hp::guarded::Layer as It; match it { It { inputs: _inputs, conditions: _conditions, outputs: _outputs } => { is::<Vec<hp::guarded::Equation>, _>(_inputs); is::<Vec<hp::guarded::Call>, _>(_conditions); is::<Vec<hp::guarded::Equation>, _>(_outputs); } } }
fn _232(it: hp::guarded::Layer) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _233(it: &hp::guarded::Levels) { use hp::guarded::Levels as It; match it { It { .. } => {} } }
fn _234(a: &hp::guarded::Program, b: Option<&hp::guarded::Clause>) -> hp::guarded::Levels { <hp::guarded::Levels>::new(a, b) }
fn _235<'this>(a: &'this hp::guarded::Levels) -> hp::horn::Variables { <hp::guarded::Levels>::shown(a) }
fn _236(it: hp::guarded::Levels) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _237<'a>(it: &hp::guarded::Machine<'a>) { use hp::guarded::Machine as It; match it { It { steps: _steps, suspensions: _suspensions, .. } => { is::<u64, _>(_steps); is::<u64, _>(_suspensions); } } }
fn _238<'a>(a: &'a hp::guarded::Levels) -> hp::guarded::Machine<'a> { <hp::guarded::Machine<'a>>::new(a) }
fn _239<'this, 'a>(a: &'this mut hp::guarded::Machine<'a>, b: &hp::guarded::Settings) -> hp::guarded::Ending { <hp::guarded::Machine<'a>>::run(a, b) }
fn _240<'a>(it: hp::guarded::Machine<'a>) -> impl Unpin { it }
fn _241(it: &hp::guarded::Model) { use hp::guarded::Model as It; match it { It { .. } => {} } }
fn _242(a: &hp::guarded::Program, b: hp::guarded::Semantics, c: usize) -> hp::guarded::Model { <hp::guarded::Model>::new(a, b, c) }
fn _243<'this>(a: &'this hp::guarded::Model) -> bool { <hp::guarded::Model>::is_surely_finite(a) }
fn _244<'this>(a: &'this hp::guarded::Model) -> bool { <hp::guarded::Model>::is_fixpoint(a) }
fn _245<'this>(a: &'this mut hp::guarded::Model) -> Result<(), hp::guarded::Exhausted> { <hp::guarded::Model>::next_round(a) }
fn _246<'this>(a: &'this hp::guarded::Model) -> hp::guarded::Program { <hp::guarded::Model>::program(a) }
fn _247<'this>(a: &'this hp::guarded::Model) -> Option<hp::diagnostic::Diagnostic> { <hp::guarded::Model>::left_alone(a) }
fn _248(it: hp::guarded::Model) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _249(it: &hp::guarded::Normalised) { use hp::guarded::Normalised as It; match it { It { .. } => {} } }
fn _250(a: &hp::guarded::Program) -> hp::guarded::Normalised { <hp::guarded::Normalised>::new(a) }
fn _251<'this>(a: &'this hp::guarded::Normalised) -> hp::guarded::Program { <hp::guarded::Normalised>::to_program(a) }
fn _252<'this>(a: &'this hp::guarded::Normalised) -> Option<hp::diagnostic::Diagnostic> { <hp::guarded::Normalised>::left_alone(a) }
fn _253<'this>(a: &'this hp::guarded::Normalised, b: usize, c: usize) -> Result<hp::guarded::Normalised, hp::guarded::Exhausted> { <hp::guarded::Normalised>::unfold(a, b, c) }
fn _254<'this>(a: &'this hp::guarded::Normalised, b: &hp::guarded::Normalised) -> bool { <hp::guarded::Normalised>::covers(a, b) }
fn _255(it: hp::guarded::Normalised) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _256(it: &hp::guarded::Outcome) { use hp::guarded::Outcome as It; match it { It::Success(_0) => { is::<Vec<rt::Term>, _>(_0); } It::Deadlock(_0, _1) => { is::<Vec<rt::Term>, _>(_0); is::<Vec<rt::Term>, _>(_1); } It::Failure => {} It::Error(_0) => { is::<String, _>(_0); } } }
fn _257(it: hp::guarded::Outcome) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::hash::Hash { it }
fn _258(it: &hp::guarded::Program) { use hp::guarded::Program as It; match it { It { predicates: _predicates, header: _header } => { is::<indexmap::IndexMap<hp::horn::PredicateKey, Vec<hp::guarded::Clause>, rustc_hash::FxBuildHasher>, _>(_predicates); is::<Vec<String>, _>(_header); } } }
fn _259(it: hp::guarded::Program) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _260(it: &hp::guarded::Semantics) { use hp::guarded::Semantics as It; match it { It::Unfolding => {} It::Fixpoint => {} } }
fn _261(it: hp::guarded::Semantics) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + clap::ValueEnum + Clone + Copy + Debug + Default + PartialEq + Eq { it }
fn _262(it: &hp::guarded::Settings) { use hp::guarded::Settings as It; match it { It { seed: _seed, step_limit: _step_limit, memory_limit: _memory_limit, operators: _operators } => { is::<Option<u64>, _>(_seed); is::<u64, _>(_step_limit); is::<usize, _>(_memory_limit); is::<rt::syntax::Operators, _>(_operators); } } }
fn _263(it: hp::guarded::Settings) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _264(a: &hp::guarded::Program, b: &rt::syntax::Operators) -> String { hp::guarded::emit(a, b) }
fn _265(a: &hp::guarded::Levels, b: u64) -> hp::guarded::Exploration { hp::guarded::explore(a, b) }
fn _266(a: &hp::guarded::Program) -> Vec<hp::diagnostic::Diagnostic> { hp::guarded::hopeless_clauses(a) }
fn _267() -> rt::syntax::Operators { hp::guarded::operators() }
fn _268(a: &[hp::load::Sentence], b: impl Fn(&hp::load::Sentence) -> bool) -> (hp::guarded::Program, Vec<hp::diagnostic::Diagnostic>) { hp::guarded::read(a, b) }
fn _269(a: &hp::load::Sentence, b: &hp::guarded::Program) -> Result<(hp::guarded::Clause, Vec<hp::diagnostic::Diagnostic>), hp::diagnostic::Diagnostic> { hp::guarded::read_goal(a, b) }
fn _270(a: &hp::guarded::Levels) -> String { hp::guarded::to_prolog(a) }
fn _271(it: &hp::horn::ArgumentMode) { use hp::horn::ArgumentMode as It; match it { It { mode: _mode, name: _name, annotation: _annotation } => { is::<hp::horn::Mode, _>(_mode); is::<Option<rt::Atom>, _>(_name); is::<Option<rt::Term>, _>(_annotation); } } }
fn _272(it: hp::horn::ArgumentMode) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _273(it: &hp::horn::Clause) { use hp::horn::Clause as It; match it { It { head: _head, body: _body, variables: _variables, span: _span, comments: _comments } => { is::<rt::Term, _>(_head); is::<hp::horn::Goal, _>(_body); is::<hp::horn::Variables, _>(_variables); is::<hp::diagnostic::Span, _>(_span); is::<Vec<String>, _>(_comments); } } }
fn _274<'this>(a: &'this hp::horn::Clause) -> rt::Term { <hp::horn::Clause>::to_term(a) }
fn _275<'this>(a: &'this mut hp::horn::Clause) { <hp::horn::Clause>::renumber(a); }
fn _276(it: hp::horn::Clause) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _277(it: &hp::horn::Determinism) { use hp::horn::Determinism as It; match it { It::Det => {} It::Semidet => {} It::Nondet => {} It::Multi => {} } }
fn _278(it: hp::horn::Determinism) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _279(it: &hp::horn::Directive) { use hp::horn::Directive as It; match it { It { query: _query, moment: _moment } => { is::<hp::horn::Query, _>(_query); is::<hp::horn::Moment, _>(_moment); } } }
fn _280(it: hp::horn::Directive) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _281(it: &hp::horn::FunctionDirective) { use hp::horn::FunctionDirective as It; match it { It { results: _results, span: _span } => { is::<Vec<usize>, _>(_results); is::<hp::diagnostic::Span, _>(_span); } } }
fn _282(it: hp::horn::FunctionDirective) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _283(it: &hp::horn::Goal) { use hp::horn::Goal as It; match it { It { kind: _kind, span: _span } => { is::<hp::horn::GoalKind, _>(_kind); is::<hp::diagnostic::Span, _>(_span); } } }
fn _284(a: &rt::Term, b: hp::diagnostic::Span) -> Result<hp::horn::Goal, hp::diagnostic::Diagnostic> { <hp::horn::Goal>::from_term(a, b) }
fn _285(a: rt::syntax::Located<'_>, b: hp::diagnostic::FileId) -> Result<hp::horn::Goal, hp::diagnostic::Diagnostic> { <hp::horn::Goal>::from_located(a, b) }
fn _286<'this>(a: &'this hp::horn::Goal) -> rt::Term { <hp::horn::Goal>::to_term(a) }
fn _287(a: rt::Term, b: hp::diagnostic::Span) -> hp::horn::Goal { <hp::horn::Goal>::call(a, b) }
fn _288(a: hp::diagnostic::Span) -> hp::horn::Goal { <hp::horn::Goal>::truth(a) }
fn _289(a: hp::diagnostic::Span) -> hp::horn::Goal { <hp::horn::Goal>::failure(a) }
fn _290(a: impl IntoIterator<Item = hp::horn::Goal>, b: hp::diagnostic::Span) -> hp::horn::Goal { <hp::horn::Goal>::and(a, b) }
fn _291(a: hp::horn::Goal, b: hp::horn::Goal, c: hp::horn::Goal, d: hp::diagnostic::Span) -> hp::horn::Goal { <hp::horn::Goal>::if_then_else(a, b, c, d) }
fn _292<'this>(a: &'this hp::horn::Goal) -> bool { <hp::horn::Goal>::is_true(a) }
fn _293<'this>(a: &'this hp::horn::Goal) -> bool { <hp::horn::Goal>::is_fail(a) }
fn _294<'this>(a: &'this hp::horn::Goal) -> &'this [hp::horn::Goal] { <hp::horn::Goal>::conjuncts(a) }
fn _295<'this>(a: &'this hp::horn::Goal) -> &'this [hp::horn::Goal] { <hp::horn::Goal>::children(a) }
fn _296<'this>(a: &'this mut hp::horn::Goal) -> &'this mut [hp::horn::Goal] { <hp::horn::Goal>::children_mut(a) }
fn _297<'this>(a: &'this hp::horn::Goal) -> impl Iterator<Item = &'this hp::horn::Goal> { <hp::horn::Goal>::subgoals(a) }
fn _298<'this>(a: &'this hp::horn::Goal) -> impl Iterator<Item = (&'this rt::Term, hp::diagnostic::Span)> { <hp::horn::Goal>::calls(a) }
fn _299<'this>(a: &'this hp::horn::Goal) -> (impl Iterator<Item = rt::syntax::Var> + 'this) { <hp::horn::Goal>::vars(a) }
fn _300<'this>(a: &'this mut hp::horn::Goal, b: &mut impl FnMut(&mut rt::Term) -> ()) { <hp::horn::Goal>::update_calls(a, b); }
fn _301(it: hp::horn::Goal) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _302(it: &hp::horn::GoalKind) { use hp::horn::GoalKind as It; match it { It::Call(_0) => { is::<rt::Term, _>(_0); } It::Cut => {} It::And(_0) => { is::<Vec<hp::horn::Goal>, _>(_0); } It::Or(_0) => { is::<Vec<hp::horn::Goal>, _>(_0); } It::If(_0) => { is::<Box<[hp::horn::Goal; 3]>, _>(_0); } It::SoftIf(_0) => { is::<Box<[hp::horn::Goal; 3]>, _>(_0); } It::Not(_0) => { is::<Box<hp::horn::Goal>, _>(_0); } } }
fn _303(it: hp::horn::GoalKind) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _304() { is::<usize, _>(&hp::horn::MAX_CONTROL_NESTING); }
fn _305(it: &hp::horn::MetaArgument) { use hp::horn::MetaArgument as It; match it { It::Plain => {} It::Goal(_0) => { is::<usize, _>(_0); } It::Existential => {} It::Grammar => {} It::Clause => {} It::Head => {} It::Indicator => {} } }
fn _306(it: hp::horn::MetaArgument) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _307(it: &hp::horn::Mode) { use hp::horn::Mode as It; match it { It::Input => {} It::Output => {} It::Either => {} } }
fn _308(it: hp::horn::Mode) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _309(it: &hp::horn::ModeComment) { use hp::horn::ModeComment as It; match it { It { arguments: _arguments, determinism: _determinism, text: _text, span: _span } => { is::<Vec<hp::horn::ArgumentMode>, _>(_arguments); is::<Option<hp::horn::Determinism>, _>(_determinism); is::<Vec<String>, _>(_text); is::<hp::diagnostic::Span, _>(_span); } } }
fn _310(it: hp::horn::ModeComment) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _311(it: &hp::horn::Moment) { use hp::horn::Moment as It; match it { It::Load => {} It::Initialization => {} It::Main => {} } }
fn _312(it: hp::horn::Moment) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord { it }
fn _313(it: rt::Moment) -> impl From<hp::horn::Moment> { it }
fn _314(it: &hp::horn::Predicate) { use hp::horn::Predicate as It; match it { It { clauses: _clauses, span: _span, dynamic: _dynamic, function: _function, modes: _modes } => { is::<Vec<hp::horn::Clause>, _>(_clauses); is::<hp::diagnostic::Span, _>(_span); is::<bool, _>(_dynamic); is::<Option<hp::horn::FunctionDirective>, _>(_function); is::<Vec<hp::horn::ModeComment>, _>(_modes); } } }
fn _315(it: hp::horn::Predicate) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _316(it: &hp::horn::PredicateKey) { use hp::horn::PredicateKey as It; match it { It { name: _name, arity: _arity } => { is::<rt::Atom, _>(_name); is::<usize, _>(_arity); } } }
fn _317<'this>(a: &'this hp::horn::PredicateKey) -> rt::Term { <hp::horn::PredicateKey>::to_term(a) }
fn _318(a: &rt::Term) -> Option<hp::horn::PredicateKey> { <hp::horn::PredicateKey>::from_indicator(a) }
fn _319(a: impl Into<rt::Atom>, b: usize) -> hp::horn::PredicateKey { <hp::horn::PredicateKey>::new(a, b) }
fn _320(a: &rt::Term) -> Option<hp::horn::PredicateKey> { <hp::horn::PredicateKey>::of(a) }
fn _321(it: hp::horn::PredicateKey) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + std::fmt::Display + Clone + Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash { it }
fn _322(it: &hp::horn::Program) { use hp::horn::Program as It; match it { It { predicates: _predicates, directives: _directives, types: _types, header: _header } => { is::<indexmap::IndexMap<hp::horn::PredicateKey, hp::horn::Predicate, rustc_hash::FxBuildHasher>, _>(_predicates); is::<Vec<hp::horn::Directive>, _>(_directives); is::<Vec<hp::horn::TypeDeclaration>, _>(_types); is::<Vec<String>, _>(_header); } } }
fn _323<'this>(a: &'this hp::horn::Program, b: &rt::Term) -> Vec<hp::horn::Reference> { <hp::horn::Program>::references(a, b) }
fn _324<'this>(a: &'this hp::horn::Program) -> impl Iterator<Item = (&'this rt::Term, hp::diagnostic::Span)> { <hp::horn::Program>::calls(a) }
fn _325<'this>(a: &'this hp::horn::Program) -> rustc_hash::FxHashSet<hp::horn::PredicateKey> { <hp::horn::Program>::reflected(a) }
fn _326<'this>(a: &'this hp::horn::Program) -> rustc_hash::FxHashSet<rt::Atom> { <hp::horn::Program>::names(a) }
fn _327(it: hp::horn::Program) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _328(it: &hp::horn::Query) { use hp::horn::Query as It; match it { It { goal: _goal, variables: _variables } => { is::<hp::horn::Goal, _>(_goal); is::<hp::horn::Variables, _>(_variables); } } }
fn _329(it: hp::horn::Query) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _330(it: &hp::horn::Reference) { use hp::horn::Reference as It; match it { It::Call(_0) => { is::<hp::horn::PredicateKey, _>(_0); } It::Update(_0) => { is::<hp::horn::PredicateKey, _>(_0); } It::Inspect(_0) => { is::<hp::horn::PredicateKey, _>(_0); } It::Unknown => {} } }
fn _331(it: hp::horn::Reference) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _332(it: &hp::horn::TypeDeclaration) { use hp::horn::TypeDeclaration as It; match it { It { head: _head, constructors: _constructors, variables: _variables, span: _span } => { is::<rt::Term, _>(_head); is::<Vec<rt::Term>, _>(_constructors); is::<hp::horn::Variables, _>(_variables); is::<hp::diagnostic::Span, _>(_span); } } }
fn _333(it: hp::horn::TypeDeclaration) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _334(it: &hp::horn::Variables) { use hp::horn::Variables as It; match it { It { names: _names } => { is::<Vec<Option<rt::Atom>>, _>(_names); } } }
fn _335<'this>(a: &'this hp::horn::Variables) -> usize { <hp::horn::Variables>::count(a) }
fn _336<'this>(a: &'this hp::horn::Variables, b: rt::syntax::Var) -> Option<&'this rt::Atom> { <hp::horn::Variables>::name(a, b) }
fn _337<'this>(a: &'this mut hp::horn::Variables, b: Option<rt::Atom>) -> rt::syntax::Var { <hp::horn::Variables>::fresh(a, b) }
fn _338(it: hp::horn::Variables) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq { it }
fn _339(a: &rt::Term, b: usize) -> Option<rt::Term> { hp::horn::extend_closure(a, b) }
fn _340(a: &rt::Term) -> Option<Vec<hp::horn::MetaArgument>> { hp::horn::meta_arguments(a) }
fn _341(a: &hp::horn::Program, b: rt::Settings) -> Result<rt::Engine, rt::Error> { hp::interpret::engine(a, b) }
fn _342(a: &hp::horn::Program) -> Vec<hp::diagnostic::Diagnostic> { hp::lint::check(a) }
fn _343(it: &hp::load::Disk) { use hp::load::Disk as It; match it { It => {} } }
fn _344(it: hp::load::Disk) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + hp::load::Files { it }
fn _345() { struct It; impl hp::load::Files for It { fn read(self: &Self, path: &std::path::Path) -> std::io::Result<Vec<u8>> { unnameable() } fn identify(self: &Self, path: &std::path::Path) -> Option<std::path::PathBuf> { unnameable() } } }
fn _346(_: &dyn hp::load::Files) {}
fn _347(it: hp::load::Disk) -> impl hp::load::Files { it }
fn _348<'it>(it: hp::load::Memory<'it>) -> impl hp::load::Files { it }
fn _349(it: &hp::load::Loaded) { use hp::load::Loaded as It; match it { It { program: _program, operators: _operators, read_options: _read_options, diagnostics: _diagnostics, rewrite_forms: _rewrite_forms, .. } => { is::<hp::horn::Program, _>(_program); is::<rt::syntax::Operators, _>(_operators); is::<rt::syntax::ReadOptions, _>(_read_options); is::<Vec<hp::diagnostic::Diagnostic>, _>(_diagnostics); is::<Vec<(hp::horn::PredicateKey, bool, hp::diagnostic::Span)>, _>(_rewrite_forms); } } }
fn _350(a: hp::horn::Program, b: rt::syntax::Operators, c: Vec<hp::diagnostic::Diagnostic>) -> hp::load::Loaded { <hp::load::Loaded>::new(a, b, c) }
fn _351<'this>(a: &'this hp::load::Loaded) -> bool { <hp::load::Loaded>::has_errors(a) }
fn _352<'this>(a: &'this hp::load::Loaded, b: &str, c: &mut hp::source::Sources) -> Result<hp::horn::Query, hp::diagnostic::Diagnostic> { <hp::load::Loaded>::query(a, b, c) }
fn _353(it: hp::load::Loaded) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _354() { is::<usize, _>(&hp::load::MAX_ARITY); }
fn _355<'a>(it: &hp::load::Memory<'a>) { use hp::load::Memory as It; match it { It(_0) => { is::<&'a [(&'a str, &'a str)], _>(_0); } } }
fn _356<'a>(it: hp::load::Memory<'a>) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug { it }
fn _357<'it>(it: hp::load::Memory<'it>) -> impl hp::load::Files { it }
fn _358(it: &hp::load::Sentence) { use hp::load::Sentence as It; match it { It { read: _read, file: _file, comments: _comments } => { is::<rt::syntax::ReadTerm, _>(_read); is::<hp::diagnostic::FileId, _>(_file); is::<Vec<String>, _>(_comments); } } }
fn _359<'this>(a: &'this hp::load::Sentence, b: rt::syntax::Located<'_>) -> hp::diagnostic::Span { <hp::load::Sentence>::span(a, b) }
fn _360<'this>(a: &'this hp::load::Sentence) -> Option<hp::diagnostic::Diagnostic> { <hp::load::Sentence>::singletons(a) }
fn _361<'this>(a: &'this hp::load::Sentence, b: rt::syntax::Located<'_>) -> Result<hp::horn::PredicateKey, hp::diagnostic::Diagnostic> { <hp::load::Sentence>::dynamic(a, b) }
fn _362(a: &str, b: &rt::syntax::Operators, c: &mut hp::source::Sources) -> Result<hp::load::Sentence, hp::diagnostic::Diagnostic> { <hp::load::Sentence>::goal(a, b, c) }
fn _363(it: hp::load::Sentence) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _364(it: &hp::load::Sentences) { use hp::load::Sentences as It; match it { It { sentences: _sentences, operators: _operators, diagnostics: _diagnostics, .. } => { is::<Vec<hp::load::Sentence>, _>(_sentences); is::<rt::syntax::Operators, _>(_operators); is::<Vec<hp::diagnostic::Diagnostic>, _>(_diagnostics); } } }
fn _365<'this>(a: &'this mut hp::load::Sentences) -> Vec<String> { <hp::load::Sentences>::take_header(a) }
fn _366(it: hp::load::Sentences) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _367(a: &[impl AsRef<std::path::Path>], b: &(dyn hp::load::Files), c: &mut hp::source::Sources) -> hp::load::Loaded { hp::load::load(a, b, c) }
fn _368(a: &str) -> hp::load::Loaded { hp::load::load_text(a) }
fn _369(a: &[impl AsRef<std::path::Path>], b: rt::syntax::Operators, c: &(dyn hp::load::Files), d: &mut hp::source::Sources) -> hp::load::Sentences { hp::load::read_sentences(a, b, c, d) }
fn _370(a: &std::path::Path, b: &(dyn hp::load::Files), c: &mut hp::source::Sources, d: &mut Vec<hp::diagnostic::Diagnostic>) -> Result<hp::diagnostic::FileId, hp::diagnostic::Diagnostic> { hp::load::read_source(a, b, c, d) }
fn _371(a: &rt::syntax::SyntaxError, b: hp::diagnostic::FileId) -> hp::diagnostic::Diagnostic { hp::load::syntax_diagnostic(a, b) }
fn _372(a: &rt::syntax::ReadTerm) -> hp::horn::Variables { hp::load::variables_of(a) }
fn _373(it: &hp::logic::Evaluator) { use hp::logic::Evaluator as It; match it { It { .. } => {} } }
fn _374<'this>(a: &'this mut hp::logic::Evaluator, b: &rt::Term) -> Result<rt::Term, rt::Error> { <hp::logic::Evaluator>::value(a, b) }
fn _375<'this>(a: &'this mut hp::logic::Evaluator, b: &rt::Term) -> Result<bool, rt::Error> { <hp::logic::Evaluator>::holds(a, b) }
fn _376(it: hp::logic::Evaluator) -> impl Send + Unpin + Default { it }
fn _377(it: &hp::logic::Matcher) { use hp::logic::Matcher as It; match it { It { .. } => {} } }
fn _378() -> hp::logic::Matcher { <hp::logic::Matcher>::new() }
fn _379<'this>(a: &'this hp::logic::Matcher, b: rt::syntax::Var) -> Option<&'this rt::Term> { <hp::logic::Matcher>::get(a, b) }
fn _380<'this>(a: &'this hp::logic::Matcher) -> usize { <hp::logic::Matcher>::mark(a) }
fn _381<'this>(a: &'this mut hp::logic::Matcher, b: usize) { <hp::logic::Matcher>::undo(a, b); }
fn _382<'this>(a: &'this mut hp::logic::Matcher, b: &rt::Term, c: &rt::Term) -> bool { <hp::logic::Matcher>::matches(a, b, c) }
fn _383<'this>(a: &'this hp::logic::Matcher, b: &rt::Term) -> rt::Term { <hp::logic::Matcher>::apply(a, b) }
fn _384(it: hp::logic::Matcher) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _385(it: &hp::logic::Renamer) { use hp::logic::Renamer as It; match it { It { .. } => {} } }
fn _386(a: u32) -> hp::logic::Renamer { <hp::logic::Renamer>::starting_at(a) }
fn _387<'this>(a: &'this mut hp::logic::Renamer, b: rt::syntax::Var) -> rt::syntax::Var { <hp::logic::Renamer>::var(a, b) }
fn _388<'this>(a: &'this mut hp::logic::Renamer, b: &rt::Term) -> rt::Term { <hp::logic::Renamer>::term(a, b) }
fn _389<'this>(a: &'this hp::logic::Renamer, b: rt::syntax::Var) -> bool { <hp::logic::Renamer>::has_met(a, b) }
fn _390<'this>(a: &'this hp::logic::Renamer) -> &'this [rt::syntax::Var] { <hp::logic::Renamer>::originals(a) }
fn _391(it: hp::logic::Renamer) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _392(it: &hp::logic::Substitution) { use hp::logic::Substitution as It; match it { It { .. } => {} } }
fn _393() -> hp::logic::Substitution { <hp::logic::Substitution>::new() }
fn _394<'this>(a: &'this hp::logic::Substitution) -> &'this [rt::syntax::Var] { <hp::logic::Substitution>::domain(a) }
fn _395<'this>(a: &'this hp::logic::Substitution) -> usize { <hp::logic::Substitution>::mark(a) }
fn _396<'this>(a: &'this mut hp::logic::Substitution, b: usize) { <hp::logic::Substitution>::undo(a, b); }
fn _397<'this>(a: &'this mut hp::logic::Substitution, b: rt::syntax::Var, c: rt::Term) { <hp::logic::Substitution>::bind(a, b, c); }
fn _398<'a>(a: &'a hp::logic::Substitution, b: &'a rt::Term) -> &'a rt::Term { <hp::logic::Substitution>::resolve(a, b) }
fn _399<'this>(a: &'this hp::logic::Substitution, b: &rt::Term) -> rt::Term { <hp::logic::Substitution>::apply(a, b) }
fn _400<'this>(a: &'this hp::logic::Substitution, b: rt::syntax::Var, c: &rt::Term) -> bool { <hp::logic::Substitution>::occurs(a, b, c) }
fn _401<'this>(a: &'this mut hp::logic::Substitution, b: &rt::Term, c: &rt::Term) -> bool { <hp::logic::Substitution>::unify(a, b, c) }
fn _402(it: hp::logic::Substitution) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _403(a: &rt::Term) -> rt::Term { hp::logic::canonical(a) }
fn _404(a: impl IntoIterator<Item = rt::syntax::Var>) -> Vec<rt::syntax::Var> { hp::logic::distinct_vars(a) }
fn _405(a: &rt::Term, b: &rt::Term) -> bool { hp::logic::is_variant(a, b) }
fn _406(a: &rt::Term, b: u32) -> rt::Term { hp::logic::shift(a, b) }
fn _407(a: &rt::Term, b: &rt::Term) -> bool { hp::logic::subsumes(a, b) }
fn _408(a: &rt::Term, b: &rt::Term) -> Option<hp::logic::Substitution> { hp::logic::unify(a, b) }
fn _409(a: &rt::Term) -> u32 { hp::logic::var_limit(a) }
fn _410(it: &hp::native::Tier) { use hp::native::Tier as It; match it { It::Function(_0) => { is::<Vec<usize>, _>(_0); } It::General => {} It::Interpreted => {} _ => {} } }
fn _411<'this>(a: &'this hp::native::Tier) -> (&'static str, String) { <hp::native::Tier>::describe(a) }
fn _412(it: hp::native::Tier) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _413(a: &hp::horn::Program) -> indexmap::IndexMap<hp::horn::PredicateKey, hp::native::Tier> { hp::native::tiers(a) }
fn _414<'a>(a: &'a std::path::Path, b: impl Iterator<Item = &'a std::path::PathBuf>) -> Result<String, &'a std::path::Path> { hp::output::depfile(a, b) }
fn _415(a: &str) -> String { hp::output::dot_string(a) }
fn _416(a: &std::path::Path, b: &[u8]) -> std::io::Result<()> { hp::output::write_if_changed(a, b) }
fn _417(it: &hp::prolog::Piece) { use hp::prolog::Piece as It; match it { It::Term(_0) => { is::<rt::Term, _>(_0); } It::Text(_0) => { is::<&'static str, _>(_0); } It::Space => {} It::Gap => {} } }
fn _418(a: impl IntoIterator<Item = rt::Term>) -> Vec<hp::prolog::Piece> { <hp::prolog::Piece>::conjunction(a) }
fn _419(it: hp::prolog::Piece) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _420(it: &hp::prolog::Printer) { use hp::prolog::Printer as It; match it { It { .. } => {} } }
fn _421<'this>(a: &'this hp::prolog::Printer, b: &[hp::prolog::Piece], c: &hp::horn::Variables) -> String { <hp::prolog::Printer>::arrange(a, b, c) }
fn _422<'this>(a: &'this hp::prolog::Printer, b: &hp::horn::PredicateKey) -> String { <hp::prolog::Printer>::dynamic(a, b) }
fn _423<'this>(a: &'this hp::prolog::Printer, b: &rt::syntax::Operators) -> String { <hp::prolog::Printer>::operator_directives(a, b) }
fn _424() -> hp::prolog::Printer { <hp::prolog::Printer>::new() }
fn _425(a: rt::syntax::Operators) -> hp::prolog::Printer { <hp::prolog::Printer>::with_operators(a) }
fn _426<'this>(a: &'this hp::prolog::Printer, b: &hp::horn::Clause) -> String { <hp::prolog::Printer>::clause(a, b) }
fn _427<'this>(a: &'this hp::prolog::Printer, b: &rt::Term, c: &hp::horn::Variables) -> String { <hp::prolog::Printer>::term(a, b, c) }
fn _428(it: hp::prolog::Printer) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Default { it }
fn _429(a: &[String]) -> String { hp::prolog::comment(a) }
fn _430(a: &hp::horn::Program) -> String { hp::prolog::emit(a) }
fn _431(it: &hp::rewrite::Budget) { use hp::rewrite::Budget as It; match it { It { .. } => {} } }
fn _432(a: u64, b: usize) -> hp::rewrite::Budget { <hp::rewrite::Budget>::new(a, b) }
fn _433<'this>(a: &'this hp::rewrite::Budget) -> u64 { <hp::rewrite::Budget>::steps(a) }
fn _434(it: hp::rewrite::Budget) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug { it }
fn _435<'a>(it: &hp::rewrite::CheckedResolution<'a>) { use hp::rewrite::CheckedResolution as It; match it { It { .. } => {} } }
fn _436<'a>(a: &'a hp::rewrite::Linked, b: hp::rewrite::LoopCheck, c: hp::rewrite::Options) -> hp::rewrite::CheckedResolution<'a> { <hp::rewrite::CheckedResolution<'a>>::new(a, b, c) }
fn _437<'a>(it: hp::rewrite::CheckedResolution<'a>) -> impl Send + Unpin { it }
fn _438<'it>(it: hp::rewrite::CheckedResolution<'it>) -> impl hp::rewrite::Engine { it }
fn _439<'a>(it: &hp::rewrite::Completion<'a>) { use hp::rewrite::Completion as It; match it { It { .. } => {} } }
fn _440<'a>(a: &'a hp::rewrite::Linked, b: hp::rewrite::Options) -> hp::rewrite::Completion<'a> { <hp::rewrite::Completion<'a>>::new(a, b) }
fn _441<'a>(it: hp::rewrite::Completion<'a>) -> impl Unpin { it }
fn _442<'it>(it: hp::rewrite::Completion<'it>) -> impl hp::rewrite::Engine { it }
fn _443(it: &hp::rewrite::Definition) { use hp::rewrite::Definition as It; match it { It { rules: _rules, reason: _reason } => { is::<Vec<hp::rewrite::Rule>, _>(_rules); is::<Option<hp::rewrite::Reason>, _>(_reason); } } }
fn _444(it: hp::rewrite::Definition) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _445() { struct It; impl hp::rewrite::Engine for It { fn next_answer(self: &mut Self) -> Result<Option<Vec<rt::Term>>, hp::rewrite::Halt> { unnameable() } fn omissions(self: &Self) -> Vec<hp::diagnostic::Diagnostic> { unnameable() } fn trace(self: &Self) -> Option<&hp::rewrite::Trace> { unnameable() } fn budget(self: &Self) -> &hp::rewrite::Budget { unnameable() } } }
fn _446(_: &dyn hp::rewrite::Engine) {}
fn _447<'it>(it: hp::rewrite::CheckedResolution<'it>) -> impl hp::rewrite::Engine { it }
fn _448<'it>(it: hp::rewrite::Completion<'it>) -> impl hp::rewrite::Engine { it }
fn _449(it: &hp::rewrite::Form) { use hp::rewrite::Form as It; match it { It::If => {} It::Iff => {} } }
fn _450(it: hp::rewrite::Form) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _451(it: &hp::rewrite::Halt) { use hp::rewrite::Halt as It; match it { It::Steps(_0) => { is::<u64, _>(_0); } It::Memory => {} It::Error(_0) => { is::<hp::diagnostic::Diagnostic, _>(_0); } } }
fn _452(it: hp::rewrite::Halt) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _453(it: &hp::rewrite::Linked) { use hp::rewrite::Linked as It; match it { It { .. } => {} } }
fn _454(a: hp::rewrite::Rules) -> hp::rewrite::Linked { <hp::rewrite::Linked>::new(a) }
fn _455(it: hp::rewrite::Linked) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _456(it: &hp::rewrite::Literal) { use hp::rewrite::Literal as It; match it { It { term: _term, span: _span } => { is::<rt::Term, _>(_term); is::<hp::diagnostic::Span, _>(_span); } } }
fn _457(it: hp::rewrite::Literal) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _458(it: &hp::rewrite::LoopCheck) { use hp::rewrite::LoopCheck as It; match it { It::Cva => {} It::Cia => {} It::Evg => {} It::Eig => {} It::Svg => {} It::Sig => {} It::Evr => {} It::Eir => {} It::Svr => {} It::Sir => {} } }
fn _459(it: hp::rewrite::LoopCheck) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + clap::ValueEnum + Clone + Copy + Debug + PartialEq + Eq { it }
fn _460<'a>(it: &hp::rewrite::Model<'a>) { use hp::rewrite::Model as It; match it { It { stuck: _stuck, .. } => { is::<Option<hp::diagnostic::Diagnostic>, _>(_stuck); } } }
fn _461<'a>(a: &'a hp::rewrite::Linked, b: hp::rewrite::Budget) -> hp::rewrite::Model<'a> { <hp::rewrite::Model<'a>>::new(a, b) }
fn _462<'this, 'a>(a: &'this hp::rewrite::Model<'a>) -> bool { <hp::rewrite::Model<'a>>::is_surely_finite(a) }
fn _463<'this, 'a>(a: &'this mut hp::rewrite::Model<'a>) -> Result<Option<Vec<rt::Term>>, hp::rewrite::Halt> { <hp::rewrite::Model<'a>>::next_round(a) }
fn _464<'a>(it: hp::rewrite::Model<'a>) -> impl Send + Unpin { it }
fn _465(it: &hp::rewrite::Options) { use hp::rewrite::Options as It; match it { It { fair: _fair, budget: _budget, trace: _trace } => { is::<bool, _>(_fair); is::<hp::rewrite::Budget, _>(_budget); is::<Option<rt::syntax::Operators>, _>(_trace); } } }
fn _466(it: hp::rewrite::Options) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _467(it: &hp::rewrite::Question) { use hp::rewrite::Question as It; match it { It { atoms: _atoms, variables: _variables } => { is::<Vec<hp::rewrite::Literal>, _>(_atoms); is::<hp::horn::Variables, _>(_variables); } } }
fn _468<'this>(a: &'this hp::rewrite::Question) -> (Vec<rt::Term>, hp::horn::Variables) { <hp::rewrite::Question>::shown(a) }
fn _469(it: hp::rewrite::Question) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _470(it: &hp::rewrite::Reason) { use hp::rewrite::Reason as It; match it { It::Facts => {} It::Exclusive(_0) => { is::<Vec<usize>, _>(_0); } It::Overlap(_0, _1) => { is::<usize, _>(_0); is::<usize, _>(_1); } It::NotSmaller(_0, _1) => { is::<usize, _>(_0); is::<hp::horn::PredicateKey, _>(_1); } It::Directive(_0) => { is::<hp::rewrite::Form, _>(_0); } } }
fn _471(it: hp::rewrite::Reason) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _472(it: &hp::rewrite::Rule) { use hp::rewrite::Rule as It; match it { It { head: _head, body: _body, form: _form, variables: _variables, span: _span, comments: _comments } => { is::<rt::Term, _>(_head); is::<Vec<hp::rewrite::Literal>, _>(_body); is::<hp::rewrite::Form, _>(_form); is::<hp::horn::Variables, _>(_variables); is::<hp::diagnostic::Span, _>(_span); is::<Vec<String>, _>(_comments); } } }
fn _473(it: hp::rewrite::Rule) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _474(it: &hp::rewrite::Rules) { use hp::rewrite::Rules as It; match it { It { definitions: _definitions, question: _question, header: _header } => { is::<indexmap::IndexMap<hp::horn::PredicateKey, hp::rewrite::Definition, rustc_hash::FxBuildHasher>, _>(_definitions); is::<Option<hp::rewrite::Question>, _>(_question); is::<Vec<String>, _>(_header); } } }
fn _475(it: hp::rewrite::Rules) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _476(it: &hp::rewrite::Trace) { use hp::rewrite::Trace as It; match it { It { .. } => {} } }
fn _477<'this>(a: &'this hp::rewrite::Trace) -> String { <hp::rewrite::Trace>::text(a) }
fn _478<'this>(a: &'this hp::rewrite::Trace) -> String { <hp::rewrite::Trace>::dot(a) }
fn _479(it: hp::rewrite::Trace) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _480(a: &hp::rewrite::Rules, b: &rt::syntax::Operators) -> String { hp::rewrite::emit(a, b) }
fn _481(a: &hp::load::Sentence) -> Result<hp::rewrite::Question, hp::diagnostic::Diagnostic> { hp::rewrite::question(a) }
fn _482(a: &[hp::load::Sentence], b: Option<hp::rewrite::Question>) -> (hp::rewrite::Rules, Vec<hp::diagnostic::Diagnostic>) { hp::rewrite::read(a, b) }
fn _483(a: &hp::load::Loaded, b: Option<&hp::horn::Query>, c: bool) -> (Option<hp::rewrite::Rules>, Vec<hp::diagnostic::Diagnostic>) { hp::rewrite::translate(a, b, c) }
fn _484(it: &hp::rust::Options) { use hp::rust::Options as It; match it { It { main: _main, goal: _goal, .. } => { is::<bool, _>(_main); is::<Option<hp::horn::Query>, _>(_goal); } } }
fn _485(it: hp::rust::Options) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _486(it: &hp::rust::Output) { use hp::rust::Output as It; match it { It { text: _text, diagnostics: _diagnostics, .. } => { is::<String, _>(_text); is::<Vec<hp::diagnostic::Diagnostic>, _>(_diagnostics); } } }
fn _487(it: hp::rust::Output) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _488(a: &hp::horn::Program, b: &hp::rust::Options) -> hp::rust::Output { hp::rust::emit(a, b) }
fn _489(it: &hp::source::Decoded) { use hp::source::Decoded as It; match it { It { text: _text, guessed: _guessed, violated: _violated } => { is::<String, _>(_text); is::<Option<&'static str>, _>(_guessed); is::<Option<&'static str>, _>(_violated); } } }
fn _490(it: hp::source::Decoded) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _491() { is::<u64, _>(&hp::source::MAX_FILE_SIZE); }
fn _492(it: &hp::source::SourceFile) { use hp::source::SourceFile as It; match it { It { name: _name, path: _path, text: _text, .. } => { is::<String, _>(_name); is::<Option<std::path::PathBuf>, _>(_path); is::<String, _>(_text); } } }
fn _493<'this>(a: &'this hp::source::SourceFile, b: usize) -> usize { <hp::source::SourceFile>::line_index(a, b) }
fn _494<'this>(a: &'this hp::source::SourceFile, b: usize) -> std::ops::Range<usize> { <hp::source::SourceFile>::line_range(a, b) }
fn _495<'this>(a: &'this hp::source::SourceFile, b: usize) -> (usize, usize) { <hp::source::SourceFile>::position(a, b) }
fn _496(it: hp::source::SourceFile) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _497(it: &hp::source::Sources) { use hp::source::Sources as It; match it { It { .. } => {} } }
fn _498() -> hp::source::Sources { <hp::source::Sources>::new() }
fn _499<'this>(a: &'this mut hp::source::Sources, b: impl Into<String>, c: Option<std::path::PathBuf>, d: String) -> hp::diagnostic::FileId { <hp::source::Sources>::add(a, b, c, d) }
fn _500<'this>(a: &'this hp::source::Sources, b: hp::diagnostic::FileId) -> Option<&'this hp::source::SourceFile> { <hp::source::Sources>::get(a, b) }
fn _501<'this>(a: &'this hp::source::Sources, b: hp::diagnostic::Span) -> &'this str { <hp::source::Sources>::slice(a, b) }
fn _502<'this>(a: &'this hp::source::Sources) -> impl Iterator<Item = &'this std::path::PathBuf> { <hp::source::Sources>::paths(a) }
fn _503(it: hp::source::Sources) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Default { it }
fn _504<'a>(it: hp::source::Sources) -> impl codespan_reporting::files::Files<'a, FileId = u32, Name = String, Source = &'a str> { it }
fn _505(a: &[u8]) -> hp::source::Decoded { hp::source::decode(a) }
fn _506(a: &rt::Term) -> Vec<rt::syntax::Var> { hp::analysis::arithmetic::deciding_variables(a) }
fn _507(a: &str, b: usize) -> bool { hp::analysis::arithmetic::is_evaluable(a, b) }
fn _508(a: &rt::Term, b: &impl Fn(rt::syntax::Var) -> bool) -> bool { hp::analysis::arithmetic::is_float(a, b) }
fn _509(a: &str) -> bool { hp::analysis::arithmetic::is_real_function(a) }
fn _510(it: &hp::analysis::types::DataType) { use hp::analysis::types::DataType as It; match it { It { name: _name, parameters: _parameters, constructors: _constructors } => { is::<Option<rt::Atom>, _>(_name); is::<usize, _>(_parameters); is::<Vec<(hp::analysis::Symbol, Vec<hp::analysis::types::Type>)>, _>(_constructors); } } }
fn _511(it: hp::analysis::types::DataType) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _512(it: &hp::analysis::types::Sort) { use hp::analysis::types::Sort as It; match it { It::Int => {} It::Float => {} It::Closed => {} It::Open => {} } }
fn _513(it: hp::analysis::types::Sort) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _514(it: &hp::analysis::types::Type) { use hp::analysis::types::Type as It; match it { It::Var(_0) => { is::<usize, _>(_0); } It::Int => {} It::Float => {} It::List(_0) => { is::<Box<hp::analysis::types::Type>, _>(_0); } It::Data(_0, _1) => { is::<usize, _>(_0); is::<Vec<hp::analysis::types::Type>, _>(_1); } } }
fn _515(it: hp::analysis::types::Type) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::hash::Hash { it }
fn _516(it: &hp::analysis::types::Types) { use hp::analysis::types::Types as It; match it { It { data: _data, constructors: _constructors, signatures: _signatures, sorts: _sorts } => { is::<Vec<hp::analysis::types::DataType>, _>(_data); is::<rustc_hash::FxHashMap<hp::analysis::Symbol, (usize, usize)>, _>(_constructors); is::<Vec<Vec<hp::analysis::types::Type>>, _>(_signatures); is::<Vec<Vec<Box<[hp::analysis::types::Sort]>>>, _>(_sorts); } } }
fn _517<'this>(a: &'this hp::analysis::types::Types, b: &hp::analysis::Symbol) -> Option<usize> { <hp::analysis::types::Types>::alternatives(a, b) }
fn _518(it: hp::analysis::types::Types) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _519() { use hp::analysis::types::boxed; }
fn _520(a: hp::horn::Program, b: &hp::analysis::CallGraph, c: bool) -> Result<(hp::horn::Program, hp::analysis::types::Types), Vec<hp::diagnostic::Diagnostic>> { hp::analysis::types::infer(a, b, c) }
fn _521(a: &hp::horn::Program, b: Option<&hp::horn::Query>) -> Result<(), hp::diagnostic::Diagnostic> { hp::demand::fair::check(a, b) }
fn _522(a: &mut hp::horn::Program, b: &mut hp::horn::Query) { hp::demand::fair::transform(a, b); }
fn _523(it: &hp::equational::cluster::ClusterGoal) { use hp::equational::cluster::ClusterGoal as It; match it { It { atoms: _atoms, output: _output } => { is::<Vec<rt::Term>, _>(_atoms); is::<rt::Term, _>(_output); } } }
fn _524(a: &hp::equational::system::System, b: &rt::Term) -> hp::equational::cluster::ClusterGoal { <hp::equational::cluster::ClusterGoal>::evaluating(a, b) }
fn _525(a: Vec<rt::Term>, b: &[rt::syntax::Var]) -> hp::equational::cluster::ClusterGoal { <hp::equational::cluster::ClusterGoal>::showing(a, b) }
fn _526(it: hp::equational::cluster::ClusterGoal) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _527(it: &hp::equational::cluster::ClusterProgram) { use hp::equational::cluster::ClusterProgram as It; match it { It { sequents: _sequents, is_from_rules: _is_from_rules, header: _header, operators: _operators } => { is::<Vec<hp::equational::cluster::ClusterSequent>, _>(_sequents); is::<bool, _>(_is_from_rules); is::<Vec<String>, _>(_header); is::<rt::syntax::Operators, _>(_operators); } } }
fn _528<'this>(a: &'this hp::equational::cluster::ClusterProgram) -> impl Iterator<Item = (&'this rt::Term, hp::diagnostic::Span)> { <hp::equational::cluster::ClusterProgram>::atoms(a) }
fn _529<'this>(a: &'this hp::equational::cluster::ClusterProgram) -> Result<hp::equational::system::System, hp::diagnostic::Diagnostic> { <hp::equational::cluster::ClusterProgram>::system(a) }
fn _530(it: hp::equational::cluster::ClusterProgram) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _531(it: &hp::equational::cluster::ClusterSequent) { use hp::equational::cluster::ClusterSequent as It; match it { It { conclusion: _conclusion, premise: _premise, inferred: _inferred, variables: _variables, span: _span, comments: _comments } => { is::<Vec<rt::Term>, _>(_conclusion); is::<Vec<rt::Term>, _>(_premise); is::<rustc_hash::FxHashSet<rt::syntax::Var>, _>(_inferred); is::<hp::horn::Variables, _>(_variables); is::<hp::diagnostic::Span, _>(_span); is::<Vec<String>, _>(_comments); } } }
fn _532(it: hp::equational::cluster::ClusterSequent) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _533(a: &hp::equational::system::System, b: &rt::Term, c: &mut hp::horn::Variables, d: &mut Vec<rt::Term>) -> rt::Term { hp::equational::cluster::algorithm_a(a, b, c, d) }
fn _534(a: &hp::equational::system::System, b: &hp::equational::system::Rule) -> hp::equational::cluster::ClusterSequent { hp::equational::cluster::algorithm_b(a, b) }
fn _535(a: &hp::equational::system::System) -> hp::equational::cluster::ClusterProgram { hp::equational::cluster::transform(a) }
fn _536(it: &hp::equational::engine::Budget) { use hp::equational::engine::Budget as It; match it { It { steps: _steps, memory: _memory } => { is::<u64, _>(_steps); is::<usize, _>(_memory); } } }
fn _537(it: hp::equational::engine::Budget) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug { it }
fn _538<'a>(it: &hp::equational::engine::Engine<'a>) { use hp::equational::engine::Engine as It; match it { It { steps: _steps, choice_points: _choice_points, .. } => { is::<u64, _>(_steps); is::<u64, _>(_choice_points); } } }
fn _539<'a>(a: &hp::equational::cluster::ClusterProgram, b: &[hp::equational::laws::Role], c: &hp::equational::cluster::ClusterGoal, d: hp::equational::engine::Budget) -> hp::equational::engine::Engine<'a> { <hp::equational::engine::Engine<'a>>::new(a, b, c, d) }
fn _540<'this, 'a>(a: &'this mut hp::equational::engine::Engine<'a>, b: &'a mut (dyn FnMut(hp::equational::engine::Event) -> ())) { <hp::equational::engine::Engine<'a>>::observe(a, b); }
fn _541<'a>(it: hp::equational::engine::Engine<'a>) -> impl Unpin { it }
fn _542<'it>(it: hp::equational::engine::Engine<'it>) -> impl Iterator<Item = Result<rt::Term, hp::equational::engine::Stop>> { it }
fn _543(it: &hp::equational::engine::Event) { use hp::equational::engine::Event as It; match it { It { number: _number, origin: _origin, cluster: _cluster } => { is::<u64, _>(_number); is::<Option<(u64, usize)>, _>(_origin); is::<Vec<rt::Term>, _>(_cluster); } } }
fn _544(it: hp::equational::engine::Event) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _545(it: &hp::equational::engine::Stop) { use hp::equational::engine::Stop as It; match it { It::StepLimit => {} It::MemoryLimit => {} } }
fn _546(it: hp::equational::engine::Stop) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _547() { is::<&str, _>(&hp::equational::engine::WITNESS); }
fn _548(it: &hp::equational::horn::Options) { use hp::equational::horn::Options as It; match it { It { is_for_prolog: _is_for_prolog } => { is::<bool, _>(_is_for_prolog); } } }
fn _549(it: hp::equational::horn::Options) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default { it }
fn _550(a: &hp::equational::system::System, b: &hp::equational::sorts::Sorts, c: Option<&mut hp::horn::Query>, d: hp::equational::horn::Options) -> (hp::horn::Program, Vec<hp::diagnostic::Diagnostic>) { hp::equational::horn::translate(a, b, c, d) }
fn _551(it: &hp::equational::laws::Role) { use hp::equational::laws::Role as It; match it { It::Needed => {} It::Simplifying => {} It::Redundant => {} } }
fn _552(it: hp::equational::laws::Role) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _553(a: &hp::equational::system::System, b: &hp::equational::sorts::Sorts) -> Vec<hp::equational::laws::Role> { hp::equational::laws::roles(a, b) }
fn _554(a: &hp::equational::cluster::ClusterProgram) -> String { hp::equational::print::emit(a) }
fn _555(a: &[rt::Term]) -> String { hp::equational::print::goal_text(a) }
fn _556(a: &rt::Term, b: &rt::syntax::Operators) -> String { hp::equational::print::value_text(a, b) }
fn _557(a: &[rt::Term]) -> Vec<rt::Term> { hp::equational::print::without_witnesses(a) }
fn _558() { is::<&str, _>(&hp::equational::query::EVALUATE); }
fn _559() { is::<&str, _>(&hp::equational::query::FIXED); }
fn _560() { is::<&str, _>(&hp::equational::query::PROLOG_GOAL); }
fn _561(it: &hp::equational::query::Question) { use hp::equational::query::Question as It; match it { It { goal: _goal, shown: _shown, query: _query, .. } => { is::<hp::equational::cluster::ClusterGoal, _>(_goal); is::<hp::horn::Variables, _>(_shown); is::<hp::horn::Query, _>(_query); } } }
fn _562(a: &str, b: &hp::equational::Source, c: &mut hp::source::Sources) -> Result<hp::equational::query::Question, hp::diagnostic::Diagnostic> { <hp::equational::query::Question>::goal(a, b, c) }
fn _563(a: &str, b: &hp::equational::system::System, c: &mut hp::source::Sources) -> Result<hp::equational::query::Question, Vec<hp::diagnostic::Diagnostic>> { <hp::equational::query::Question>::term(a, b, c) }
fn _564<'this>(a: &'this hp::equational::query::Question) -> bool { <hp::equational::query::Question>::has_fixed_variables(a) }
fn _565<'this>(a: &'this hp::equational::query::Question, b: &hp::equational::Source) -> Result<Vec<hp::equational::laws::Role>, Vec<hp::diagnostic::Diagnostic>> { <hp::equational::query::Question>::roles(a, b) }
fn _566(it: hp::equational::query::Question) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _567(it: &hp::equational::rewriter::Values) { use hp::equational::rewriter::Values as It; match it { It { values: _values, is_complete: _is_complete } => { is::<Vec<rt::Term>, _>(_values); is::<bool, _>(_is_complete); } } }
fn _568(it: hp::equational::rewriter::Values) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _569(a: &hp::equational::system::System, b: &rt::Term) -> Vec<rt::Term> { hp::equational::rewriter::successors(a, b) }
fn _570(a: &hp::equational::system::System, b: &rt::Term, c: usize) -> hp::equational::rewriter::Values { hp::equational::rewriter::values(a, b, c) }
fn _571(it: &hp::equational::sorts::Constructor) { use hp::equational::sorts::Constructor as It; match it { It { example: _example, recursive: _recursive } => { is::<rt::Term, _>(_example); is::<Vec<bool>, _>(_recursive); } } }
fn _572(it: hp::equational::sorts::Constructor) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _573(it: &hp::equational::sorts::Sorts) { use hp::equational::sorts::Sorts as It; match it { It { .. } => {} } }
fn _574<'this>(a: &'this hp::equational::sorts::Sorts, b: &rt::Term) -> Option<&'this [hp::equational::sorts::Constructor]> { <hp::equational::sorts::Sorts>::siblings(a, b) }
fn _575(it: hp::equational::sorts::Sorts) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _576(a: &hp::equational::system::System, b: &[hp::equational::system::Rule]) -> Result<hp::equational::sorts::Sorts, Vec<hp::diagnostic::Diagnostic>> { hp::equational::sorts::check(a, b) }
fn _577(it: &hp::equational::system::Function) { use hp::equational::system::Function as It; match it { It { rules: _rules, span: _span } => { is::<Vec<usize>, _>(_rules); is::<hp::diagnostic::Span, _>(_span); } } }
fn _578(it: hp::equational::system::Function) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _579(it: &hp::equational::system::Rule) { use hp::equational::system::Rule as It; match it { It { left: _left, right: _right, variables: _variables, span: _span, places: _places, comments: _comments } => { is::<rt::Term, _>(_left); is::<rt::Term, _>(_right); is::<hp::horn::Variables, _>(_variables); is::<hp::diagnostic::Span, _>(_span); is::<Vec<hp::diagnostic::Span>, _>(_places); is::<Vec<String>, _>(_comments); } } }
fn _580(a: rt::Term, b: rt::Term, c: hp::horn::Variables, d: hp::diagnostic::Span) -> hp::equational::system::Rule { <hp::equational::system::Rule>::new(a, b, c, d) }
fn _581<'this>(a: &'this hp::equational::system::Rule) -> impl Iterator<Item = (&'this rt::Term, hp::diagnostic::Span)> { <hp::equational::system::Rule>::subterms(a) }
fn _582<'this>(a: &'this hp::equational::system::Rule) -> bool { <hp::equational::system::Rule>::is_permutation(a) }
fn _583<'this>(a: &'this hp::equational::system::Rule, b: &hp::equational::system::Rule) -> bool { <hp::equational::system::Rule>::overlaps(a, b) }
fn _584(it: hp::equational::system::Rule) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _585(it: &hp::equational::system::Signature) { use hp::equational::system::Signature as It; match it { It { head: _head, sort: _sort, span: _span } => { is::<rt::Term, _>(_head); is::<rt::Term, _>(_sort); is::<hp::diagnostic::Span, _>(_span); } } }
fn _586(it: hp::equational::system::Signature) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _587(it: &hp::equational::system::Symbol) { is::<hp::horn::PredicateKey, _>(it); }
fn _588(it: &hp::equational::system::System) { use hp::equational::system::System as It; match it { It { rules: _rules, functions: _functions, types: _types, signatures: _signatures, header: _header, operators: _operators } => { is::<Vec<hp::equational::system::Rule>, _>(_rules); is::<indexmap::IndexMap<hp::equational::system::Symbol, hp::equational::system::Function, rustc_hash::FxBuildHasher>, _>(_functions); is::<Vec<hp::horn::TypeDeclaration>, _>(_types); is::<Vec<hp::equational::system::Signature>, _>(_signatures); is::<Vec<String>, _>(_header); is::<rt::syntax::Operators, _>(_operators); } } }
fn _589<'this>(a: &'this mut hp::equational::system::System, b: hp::equational::system::Rule) -> Result<(), hp::diagnostic::Diagnostic> { <hp::equational::system::System>::add(a, b) }
fn _590<'this>(a: &'this hp::equational::system::System, b: &rt::Term) -> Option<usize> { <hp::equational::system::System>::function_of(a, b) }
fn _591<'a>(a: &'a hp::equational::system::System, b: &'a rt::Term) -> (impl Iterator<Item = usize> + 'a) { <hp::equational::system::System>::calls(a, b) }
fn _592<'this>(a: &'this hp::equational::system::System, b: &rt::Term) -> bool { <hp::equational::system::System>::is_value(a, b) }
fn _593<'this>(a: &'this hp::equational::system::System, b: &hp::equational::system::Rule) -> bool { <hp::equational::system::System>::is_nested(a, b) }
fn _594<'this>(a: &'this hp::equational::system::System) -> bool { <hp::equational::system::System>::is_recursive(a) }
fn _595<'this>(a: &'this hp::equational::system::System) -> bool { <hp::equational::system::System>::is_deterministic(a) }
fn _596(it: hp::equational::system::System) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _597(a: &rt::Term) -> Option<hp::equational::system::Symbol> { hp::equational::system::symbol(a) }
fn _598(a: &hp::horn::Program) -> (hp::horn::Program, Vec<hp::diagnostic::Diagnostic>) { hp::goals::cps::transform(a) }
fn _599(it: &hp::goals::derive::Derivation) { use hp::goals::derive::Derivation as It; match it { It { .. } => {} } }
fn _600<'this>(a: &'this mut hp::goals::derive::Derivation, b: hp::goals::derive::Step, c: &hp::horn::Variables) -> Result<(), hp::goals::derive::Refusal> { <hp::goals::derive::Derivation>::apply(a, b, c) }
fn _601(a: &hp::horn::Program) -> hp::goals::derive::Derivation { <hp::goals::derive::Derivation>::new(a) }
fn _602(a: &hp::horn::Program) -> hp::goals::derive::Derivation { <hp::goals::derive::Derivation>::ordinary(a) }
fn _603<'this>(a: &'this hp::goals::derive::Derivation, b: &hp::horn::PredicateKey) -> Option<&'this [hp::goals::derive::Rule]> { <hp::goals::derive::Derivation>::rules(a, b) }
fn _604<'this>(a: &'this hp::goals::derive::Derivation) -> &'this [(hp::goals::derive::Step, hp::horn::Variables)] { <hp::goals::derive::Derivation>::steps(a) }
fn _605<'this>(a: &'this hp::goals::derive::Derivation) -> Result<hp::goals::derive::Report, hp::goals::derive::Refusal> { <hp::goals::derive::Derivation>::finish(a) }
fn _606<'this>(a: &'this hp::goals::derive::Derivation) -> hp::horn::Program { <hp::goals::derive::Derivation>::program(a) }
fn _607(it: hp::goals::derive::Derivation) -> impl Unpin + UnwindSafe + RefUnwindSafe + Clone { it }
fn _608(it: &hp::goals::derive::Law) { use hp::goals::derive::Law as It; match it { It::Hoist => {} It::Functional(_0) => { is::<hp::goals::derive::Moded, _>(_0); } It::Called => {} It::Named(_0) => { is::<rt::Atom, _>(_0); } } }
fn _609(it: hp::goals::derive::Law) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _610(it: &hp::goals::derive::Moded) { use hp::goals::derive::Moded as It; match it { It { key: _key, inputs: _inputs } => { is::<hp::horn::PredicateKey, _>(_key); is::<Vec<bool>, _>(_inputs); } } }
fn _611(it: hp::goals::derive::Moded) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _612(it: &hp::goals::derive::Refusal) { use hp::goals::derive::Refusal as It; match it { It { step: _step, reason: _reason } => { is::<usize, _>(_step); is::<String, _>(_reason); } } }
fn _613(it: hp::goals::derive::Refusal) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _614(it: &hp::goals::derive::Report) { use hp::goals::derive::Report as It; match it { It { strength: _strength, keeps_safety: _keeps_safety, proved: _proved, assumed: _assumed } => { is::<hp::goals::derive::Strength, _>(_strength); is::<bool, _>(_keeps_safety); is::<indexmap::IndexSet<String>, _>(_proved); is::<indexmap::IndexSet<String>, _>(_assumed); } } }
fn _615<'this>(a: &'this hp::goals::derive::Report) -> Vec<hp::diagnostic::Diagnostic> { <hp::goals::derive::Report>::notes(a) }
fn _616(it: hp::goals::derive::Report) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _617(it: &hp::goals::derive::Rule) { use hp::goals::derive::Rule as It; match it { It { .. } => {} } }
fn _618(it: hp::goals::derive::Rule) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _619(it: &hp::goals::derive::Selection) { use hp::goals::derive::Selection as It; match it { It::Leftmost => {} It::All(_0) => { is::<hp::horn::PredicateKey, _>(_0); } It::Last(_0) => { is::<hp::horn::PredicateKey, _>(_0); } } }
fn _620(it: hp::goals::derive::Selection) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _621(it: &hp::goals::derive::Step) { use hp::goals::derive::Step as It; match it { It::Define(_0) => { is::<rt::Term, _>(_0); } It::Unfold(_0, _1) => { is::<hp::goals::derive::Target, _>(_0); is::<hp::goals::derive::Selection, _>(_1); } It::Fold(_0, _1) => { is::<hp::goals::derive::Target, _>(_0); is::<Vec<rt::Term>, _>(_1); } It::Replace(_0, _1) => { is::<hp::goals::derive::Target, _>(_0); is::<Vec<rt::Term>, _>(_1); } It::Apply(_0, _1) => { is::<hp::goals::derive::Target, _>(_0); is::<hp::goals::derive::Law, _>(_1); } It::Declare(_0, _1, _2, _3) => { is::<rt::Atom, _>(_0); is::<hp::goals::derive::Strength, _>(_1); is::<rt::Term, _>(_2); is::<rt::Term, _>(_3); } It::Redirect(_0) => { is::<rt::Term, _>(_0); } It::Keep(_0) => { is::<Vec<hp::horn::PredicateKey>, _>(_0); } } }
fn _622(it: hp::goals::derive::Step) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _623(it: &hp::goals::derive::Strength) { use hp::goals::derive::Strength as It; match it { It::Weak => {} It::Strong => {} } }
fn _624(it: hp::goals::derive::Strength) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord { it }
fn _625(it: &hp::goals::derive::Target) { use hp::goals::derive::Target as It; match it { It { key: _key, clauses: _clauses } => { is::<hp::horn::PredicateKey, _>(_key); is::<Option<Vec<usize>>, _>(_clauses); } } }
fn _626(it: hp::goals::derive::Target) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _627() { use hp::goals::derive::script; }
fn _628() { is::<usize, _>(&hp::goals::fuse::DEFAULT_BUDGET); }
fn _629(it: &hp::goals::fuse::Fused) { use hp::goals::fuse::Fused as It; match it { It { program: _program, script: _script, notes: _notes, .. } => { is::<hp::horn::Program, _>(_program); is::<String, _>(_script); is::<Vec<hp::diagnostic::Diagnostic>, _>(_notes); } } }
fn _630(a: hp::goals::fuse::Fused) -> hp::horn::Program { <hp::goals::fuse::Fused>::first_order(a) }
fn _631(it: hp::goals::fuse::Fused) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _632(a: &hp::horn::Program, b: usize) -> hp::goals::fuse::Fused { hp::goals::fuse::transform(a, b) }
fn _633(a: &mut hp::horn::Program, b: Option<&mut hp::horn::Query>) -> Result<(), Vec<hp::diagnostic::Diagnostic>> { hp::goals::semantics::transform(a, b) }
fn _634() { is::<&str, _>(&hp::analysis::types::boxed::CONS); }
fn _635() { is::<&str, _>(&hp::analysis::types::boxed::FIND_ALL); }
fn _636() { is::<&str, _>(&hp::analysis::types::boxed::FLOAT); }
fn _637() { is::<&str, _>(&hp::analysis::types::boxed::INT); }
fn _638() { is::<char, _>(&hp::analysis::types::boxed::MARK); }
fn _639() { is::<&str, _>(&hp::analysis::types::boxed::NIL); }
fn _640() { is::<&str, _>(&hp::analysis::types::boxed::VALUE); }
fn _641(a: &rt::Term) -> rt::Term { hp::analysis::types::boxed::literal(a) }
fn _642(a: &hp::analysis::Symbol) -> Option<rt::Term> { hp::analysis::types::boxed::number(a) }
fn _643(a: &hp::load::Loaded, b: &str, c: hp::diagnostic::FileId, d: impl FnMut(&hp::goals::derive::Derivation, hp::diagnostic::Span) -> ()) -> Result<(hp::goals::derive::Derivation, hp::goals::derive::Report), hp::diagnostic::Diagnostic> { hp::goals::derive::script::run(a, b, c, d) }
fn _644(a: &[(hp::goals::derive::Step, hp::horn::Variables)]) -> String { hp::goals::derive::script::write(a) }
