// Written by `freeze` from the release's rustdoc. Never edit it.
fn _0(it: &rt::Answer) { use rt::Answer as It; match it { It { .. } => {} } }
fn _1<'this>(a: &'this rt::Answer, b: &str) -> Option<&'this rt::Term> { <rt::Answer>::get(a, b) }
fn _2<'this>(a: &'this rt::Answer, b: u32) -> Option<&'this rt::Term> { <rt::Answer>::value(a, b) }
fn _3<'this>(a: &'this rt::Answer) -> impl Iterator<Item = (&'this str, &'this rt::Term)> { <rt::Answer>::named(a) }
fn _4<'this>(a: &'this rt::Answer, b: &rt::syntax::Operators) -> String { <rt::Answer>::line(a, b) }
fn _5(it: rt::Answer) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + FromIterator<(Option<smol_str::SmolStr>, rt::Term)> + std::fmt::Display { it }
fn _6<'a>(it: &rt::Answers<'a>) { use rt::Answers as It; match it { It { .. } => {} } }
fn _7<'this, 'a>(a: &'this rt::Answers<'a>) -> bool { <rt::Answers<'a>>::is_exhausted(a) }
fn _8<'this, 'a>(a: &'this mut rt::Answers<'a>, b: Option<&rt::Answer>) -> String { <rt::Answers<'a>>::line(a, b) }
fn _9<'a>(it: rt::Answers<'a>) -> impl Send + Unpin { it }
fn _10<'it>(it: rt::Answers<'it>) -> impl Iterator<Item = Result<rt::Answer, rt::Error>> { it }
fn _11(it: &rt::Atom) { is::<smol_str::SmolStr, _>(it); }
fn _12(it: &rt::Engine) { use rt::Engine as It; match it { It { .. } => {} } }
fn _13<'this, T, const N: usize>(a: &'this mut rt::Engine, b: rt::native::Word, c: impl for<'h> FnOnce(&mut rt::typed::Encoder<'h>) -> [rt::typed::Value<'h>; N], d: rt::typed::Decode<T, N>) -> rt::typed::Solutions<'this, T, N> { <rt::Engine>::call::<T, N>(a, b, c, d) }
fn _14() -> rt::Engine { <rt::Engine>::new() }
fn _15(a: rt::Settings) -> rt::Engine { <rt::Engine>::with_settings(a) }
fn _16(a: &'static rt::native::Image, b: rt::Settings) -> rt::Engine { <rt::Engine>::from_image(a, b) }
fn _17<'this>(a: &'this mut rt::Engine, b: &str, c: usize, d: bool, e: impl IntoIterator<Item = rt::Term>) -> Result<(), rt::Error> { <rt::Engine>::define(a, b, c, d, e) }
fn _18<'this>(a: &'this mut rt::Engine, b: &str, c: usize, d: (impl FnMut(&[rt::Term]) -> Result<Option<Vec<rt::Term>>, rt::Term> + Send + 'static)) -> Result<(), rt::Error> { <rt::Engine>::define_foreign(a, b, c, d) }
fn _19<'this>(a: &'this mut rt::Engine, b: rt::Moment, c: rt::Term) { <rt::Engine>::add_directive(a, b, c); }
fn _20<'this>(a: &'this mut rt::Engine, b: &str) -> rt::Answers<'this> { <rt::Engine>::query(a, b) }
fn _21<'this>(a: &'this mut rt::Engine, b: &rt::Term) -> rt::Answers<'this> { <rt::Engine>::query_term(a, b) }
fn _22<'this>(a: &'this mut rt::Engine, b: &rt::Term) -> Result<(), rt::Error> { <rt::Engine>::assert(a, b) }
fn _23<'this>(a: &'this mut rt::Engine, b: &str) -> Result<(), rt::Error> { <rt::Engine>::assert_text(a, b) }
fn _24<'this>(a: &'this mut rt::Engine, b: &rt::Term) -> Result<bool, rt::Error> { <rt::Engine>::retract(a, b) }
fn _25<'this>(a: &'this mut rt::Engine, b: &rt::Term) -> Result<(), rt::Error> { <rt::Engine>::retract_all(a, b) }
fn _26<'this>(a: &'this mut rt::Engine, b: (impl std::io::Write + Send + 'static)) { <rt::Engine>::set_output(a, b); }
fn _27<'this>(a: &'this mut rt::Engine, b: Option<u64>) { <rt::Engine>::set_step_limit(a, b); }
fn _28<'this>(a: &'this mut rt::Engine, b: usize) { <rt::Engine>::set_memory_limit(a, b); }
fn _29<'this>(a: &'this mut rt::Engine) -> std::sync::Arc<std::sync::atomic::AtomicBool> { <rt::Engine>::interrupt_flag(a) }
fn _30<'this>(a: &'this rt::Engine) -> rt::Statistics { <rt::Engine>::statistics(a) }
fn _31(it: rt::Engine) -> impl Send + Unpin + Default + Debug { it }
fn _32(it: &rt::Error) { use rt::Error as It; match it { It::Uncaught(_0) => { is::<rt::Term, _>(_0); } It::Failed { predicate: _predicate } => { is::<&'static str, _>(_predicate); } It::Type { expected: _expected, found: _found } => { is::<&'static str, _>(_expected); is::<rt::Term, _>(_found); } It::Syntax(_0) => { is::<String, _>(_0); } It::StepLimit => {} It::Interrupted => {} It::Halted(_0) => { is::<i32, _>(_0); } It::System(_0) => { is::<String, _>(_0); } _ => {} } }
fn _33(it: rt::Error) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::fmt::Display + std::error::Error { it }
fn _34(it: &rt::Moment) { use rt::Moment as It; match it { It::Load => {} It::Initialization => {} It::Main => {} } }
fn _35(it: rt::Moment) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord { it }
fn _36(it: &rt::Settings) { use rt::Settings as It; match it { It { memory_limit: _memory_limit, step_limit: _step_limit, collect_often: _collect_often, .. } => { is::<usize, _>(_memory_limit); is::<Option<u64>, _>(_step_limit); is::<bool, _>(_collect_often); } } }
fn _37(a: &str) -> Result<usize, String> { <rt::Settings>::parse_size(a) }
fn _38(it: rt::Settings) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Default { it }
fn _39(it: &rt::Statistics) { use rt::Statistics as It; match it { It { steps: _steps, choice_points: _choice_points, thunks: _thunks, collections: _collections, .. } => { is::<u64, _>(_steps); is::<u64, _>(_choice_points); is::<u64, _>(_thunks); is::<u64, _>(_collections); } } }
fn _40(it: rt::Statistics) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + std::fmt::Display { it }
fn _41(it: &rt::Term) { use rt::Term as It; match it { It::Var(_0) => { is::<rt::syntax::Var, _>(_0); } It::Atom(_0) => { is::<rt::Atom, _>(_0); } It::Int(_0) => { is::<i64, _>(_0); } It::Big(_0) => { is::<std::sync::Arc<num_bigint::BigInt>, _>(_0); } It::Float(_0) => { is::<f64, _>(_0); } It::Str(_0) => { is::<std::sync::Arc<str>, _>(_0); } It::Compound(_0) => { is::<rt::syntax::Compound, _>(_0); } } }
fn _42(a: u32) -> rt::Term { <rt::Term>::var(a) }
fn _43(a: impl Into<rt::Atom>) -> rt::Term { <rt::Term>::atom(a) }
fn _44(a: num_bigint::BigInt) -> rt::Term { <rt::Term>::integer(a) }
fn _45(a: impl Into<rt::Atom>, b: impl IntoIterator<Item = rt::Term>) -> rt::Term { <rt::Term>::compound(a, b) }
const fn _46() -> rt::Term { <rt::Term>::nil() }
fn _47(a: rt::Term, b: rt::Term) -> rt::Term { <rt::Term>::cons(a, b) }
fn _48(a: impl IntoIterator<Item = rt::Term>) -> rt::Term { <rt::Term>::list(a) }
fn _49(a: impl IntoIterator<Item = rt::Term>, b: rt::Term) -> rt::Term { <rt::Term>::list_with_tail(a, b) }
fn _50<'this>(a: &'this rt::Term) -> Option<(&'this str, &'this [rt::Term])> { <rt::Term>::functor(a) }
fn _51<'this>(a: &'this rt::Term) -> Option<&'this rt::Atom> { <rt::Term>::name(a) }
fn _52<'this>(a: &'this rt::Term) -> &'this [rt::Term] { <rt::Term>::args(a) }
fn _53<'this>(a: &'this rt::Term) -> Option<rt::syntax::Var> { <rt::Term>::as_var(a) }
fn _54<'this>(a: &'this rt::Term) -> Option<&'this str> { <rt::Term>::as_atom(a) }
fn _55<'this>(a: &'this rt::Term) -> Option<(&'this rt::Term, &'this rt::Term)> { <rt::Term>::as_cons(a) }
fn _56<'this>(a: &'this rt::Term) -> Option<Vec<&'this rt::Term>> { <rt::Term>::as_list(a) }
fn _57<'this>(a: &'this rt::Term) -> (Vec<&'this rt::Term>, &'this rt::Term) { <rt::Term>::list_parts(a) }
fn _58<'this>(a: &'this rt::Term) -> bool { <rt::Term>::is_nil(a) }
fn _59<'this>(a: &'this rt::Term) -> bool { <rt::Term>::is_number(a) }
fn _60<'this>(a: &'this rt::Term) -> bool { <rt::Term>::is_ground(a) }
fn _61<'this>(a: &'this rt::Term) -> rt::syntax::Subterms<'this> { <rt::Term>::subterms(a) }
fn _62<'this>(a: &'this rt::Term) -> (impl Iterator<Item = rt::syntax::Var> + 'this) { <rt::Term>::vars(a) }
fn _63<'this>(a: &'this rt::Term, b: &mut impl FnMut(rt::syntax::Var) -> rt::Term) -> rt::Term { <rt::Term>::map_vars(a, b) }
fn _64<'this>(a: &'this rt::Term, b: &rt::Term) -> bool { <rt::Term>::same_root(a, b) }
fn _65(it: rt::Term) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::hash::Hash + std::fmt::Display { it }
fn _66() { use rt::catalog; }
fn _67() { use rt::include_prolog; }
fn _68() { use rt::native; }
fn _69() { use rt::sources; }
fn _70() { use rt::syntax; }
fn _71() { use rt::toplevel; }
fn _72() { use rt::typed; }
fn _73(it: &rt::catalog::Provider) { use rt::catalog::Provider as It; match it { It::System => {} It::Library => {} } }
fn _74(it: rt::catalog::Provider) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _75(a: &str, b: usize) -> Option<&'static rt::native::Builtin> { rt::catalog::builtin(a, b) }
fn _76(a: &str, b: usize) -> Option<&'static [rt::Term]> { rt::catalog::clauses(a, b) }
fn _77() -> impl Iterator<Item = (&'static str, usize)> { rt::catalog::predicates() }
fn _78(a: &str, b: usize) -> Option<rt::catalog::Provider> { rt::catalog::provider(a, b) }
fn _79(it: &rt::native::Binary) { use rt::native::Binary as It; match it { It::Add => {} It::Subtract => {} It::Multiply => {} It::Divide => {} It::Quotient => {} It::Mod => {} It::Rem => {} It::Div => {} It::Min => {} It::Max => {} It::Power => {} It::IntPower => {} It::ShiftRight => {} It::ShiftLeft => {} It::And => {} It::Or => {} It::Xor => {} It::Gcd => {} It::Lcm => {} It::Atan2 => {} It::CopySign => {} It::LogBase => {} } }
fn _80(a: rt::native::Binary, b: i64, c: i64) -> Option<i64> { <rt::native::Binary>::on_ints(a, b, c) }
fn _81(a: rt::native::Binary, b: f64, c: f64) -> Option<f64> { <rt::native::Binary>::on_floats(a, b, c) }
fn _82(a: &str) -> Option<rt::native::Binary> { <rt::native::Binary>::from_name(a) }
fn _83(a: rt::native::Binary) -> &'static str { <rt::native::Binary>::name(a) }
fn _84(a: rt::native::Binary, b: f64, c: f64) -> Option<f64> { <rt::native::Binary>::on_finite(a, b, c) }
fn _85(it: rt::native::Binary) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + std::hash::Hash { it }
fn _86(it: &rt::native::Builtin) { use rt::native::Builtin as It; match it { It { .. } => {} } }
const fn _87(a: &str, b: usize) -> &'static rt::native::Builtin { <rt::native::Builtin>::named(a, b) }
fn _88<'this>(a: &'this rt::native::Builtin) -> bool { <rt::native::Builtin>::is_deterministic(a) }
fn _89<'this>(a: &'this rt::native::Builtin) -> bool { <rt::native::Builtin>::is_test(a) }
fn _90<'this>(a: &'this rt::native::Builtin) -> bool { <rt::native::Builtin>::is_pure(a) }
fn _91(it: rt::native::Builtin) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _92(it: &rt::native::Code) { is::<fn(&mut rt::native::Machine) -> rt::native::Flow, _>(it); }
fn _93(it: &rt::native::Comparison) { use rt::native::Comparison as It; match it { It::Less => {} It::Greater => {} It::AtMost => {} It::AtLeast => {} It::Equal => {} It::Unequal => {} } }
fn _94(a: &str) -> Option<rt::native::Comparison> { <rt::native::Comparison>::from_name(a) }
fn _95(a: rt::native::Comparison) -> &'static str { <rt::native::Comparison>::name(a) }
fn _96(a: rt::native::Comparison, b: Option<std::cmp::Ordering>) -> bool { <rt::native::Comparison>::holds(a, b) }
fn _97(it: rt::native::Comparison) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + std::hash::Hash { it }
fn _98(it: &rt::native::Directive) { use rt::native::Directive as It; match it { It { moment: _moment, goal: _goal } => { is::<rt::Moment, _>(_moment); is::<&'static str, _>(_goal); } } }
fn _99(it: rt::native::Directive) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _100() { use rt::native::Flow; }
fn _101(it: &rt::native::FunctionTier) { use rt::native::FunctionTier as It; match it { It { .. } => {} } }
fn _102(it: rt::native::FunctionTier) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _103(it: &rt::native::Hole) { use rt::native::Hole as It; match it { It { .. } => {} } }
fn _104(a: rt::native::Word, b: usize) -> rt::native::Hole { <rt::native::Hole>::in_struct(a, b) }
fn _105(a: rt::native::Word, b: usize) -> rt::native::Hole { <rt::native::Hole>::in_list(a, b) }
fn _106(a: rt::native::Hole, b: rt::native::Word) { <rt::native::Hole>::fill(a, b); }
fn _107(a: rt::native::Hole) -> rt::native::Word { <rt::native::Hole>::value(a) }
fn _108(a: rt::native::Hole) -> rt::native::Word { <rt::native::Hole>::to_root(a) }
fn _109(a: rt::native::Word) -> rt::native::Hole { <rt::native::Hole>::from_root(a) }
fn _110(it: rt::native::Hole) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy { it }
fn _111(it: &rt::native::Image) { use rt::native::Image as It; match it { It { atoms: _atoms, constants: _constants, predicates: _predicates, directives: _directives, groups: _groups } => { is::<&'static [&'static str], _>(_atoms); is::<&'static [&'static str], _>(_constants); is::<&'static [rt::native::Predicate], _>(_predicates); is::<&'static [rt::native::Directive], _>(_directives); is::<usize, _>(_groups); } } }
fn _112() { is::<rt::native::Image, _>(&<rt::native::Image>::EMPTY); }
fn _113(it: rt::native::Image) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _114() { is::<usize, _>(&rt::native::MAX_OPERANDS); }
fn _115() { is::<usize, _>(&rt::native::MAX_ROOTS); }
fn _116(it: &rt::native::Machine) { use rt::native::Machine as It; match it { It { .. } => {} } }
fn _117<'this>(a: &'this mut rt::native::Machine, b: rt::native::Word, c: rt::native::Word) { <rt::native::Machine>::bind(a, b, c); }
fn _118<'this>(a: &'this mut rt::native::Machine) { <rt::native::Machine>::neck(a); }
fn _119<'this>(a: &'this mut rt::native::Machine) { <rt::native::Machine>::commit(a); }
fn _120<'this>(a: &'this mut rt::native::Machine) { <rt::native::Machine>::undo(a, unnameable()); }
fn _121<'this, const N: usize>(a: &'this mut rt::native::Machine, c: rt::native::Code, d: [rt::native::Word; N]) { <rt::native::Machine>::or_else::<N>(a, unnameable(), c, d); }
fn _122<'this, const N: usize>(a: &'this mut rt::native::Machine) -> [rt::native::Word; N] { <rt::native::Machine>::backtrack::<N>(a) }
fn _123<'this>(a: &'this rt::native::Machine) -> rt::native::Word { <rt::native::Machine>::barrier(a) }
fn _124<'this>(a: &'this mut rt::native::Machine, b: rt::native::Word) { <rt::native::Machine>::cut(a, b); }
fn _125<'this>(a: &'this mut rt::native::Machine, b: rt::native::Word) { <rt::native::Machine>::soft_cut(a, b); }
fn _126<'this>(a: &'this mut rt::native::Machine) -> rt::native::Flow { <rt::native::Machine>::fail(a) }
fn _127<'this>(a: &'this mut rt::native::Machine) -> rt::native::Word { <rt::native::Machine>::var(a) }
fn _128<'this>(a: &'this mut rt::native::Machine, b: rt::native::Word, c: rt::native::Word) -> rt::native::Word { <rt::native::Machine>::cons(a, b, c) }
fn _129<'this, const N: usize>(a: &'this mut rt::native::Machine, b: rt::native::Word, c: [rt::native::Word; N]) -> rt::native::Word { <rt::native::Machine>::structure::<N>(a, b, c) }
fn _130<'this>(a: &'this mut rt::native::Machine, b: f64) -> rt::native::Word { <rt::native::Machine>::float(a, b) }
fn _131<'this, const N: usize>(a: &'this mut rt::native::Machine, b: rt::native::Code, c: [rt::native::Word; N]) { <rt::native::Machine>::push_frame::<N>(a, b, c); }
fn _132<'this, const N: usize>(a: &'this mut rt::native::Machine) -> [rt::native::Word; N] { <rt::native::Machine>::pop_frame::<N>(a) }
fn _133<'this>(a: &'this mut rt::native::Machine) -> rt::native::Flow { <rt::native::Machine>::proceed(a) }
fn _134<'this>(a: &'this rt::native::Machine, b: rt::native::Word, c: rt::native::Word) -> std::cmp::Ordering { <rt::native::Machine>::order(a, b, c) }
fn _135<'this>(a: &'this rt::native::Machine, b: rt::native::Word, c: rt::native::Word) -> bool { <rt::native::Machine>::identical(a, b, c) }
fn _136<'this>(a: &'this mut rt::native::Machine) -> bool { <rt::native::Machine>::tick(a) }
fn _137<'this>(a: &'this mut rt::native::Machine, b: rt::native::Code) -> rt::native::Flow { <rt::native::Machine>::pause(a, b) }
fn _138<'this>(a: &'this mut rt::native::Machine, b: rt::native::Word, c: rt::native::Word) -> bool { <rt::native::Machine>::unify(a, b, c) }
fn _139<'this>(a: &'this mut rt::native::Machine, b: rt::native::Word, c: rt::native::Word) -> bool { <rt::native::Machine>::unify_constant(a, b, c) }
fn _140<'this>(a: &'this mut rt::native::Machine, b: rt::native::Word, c: rt::native::Word) -> bool { <rt::native::Machine>::unifiable(a, b, c) }
fn _141<'this>(a: &'this mut rt::native::Machine, b: usize) -> bool { <rt::native::Machine>::should_try(a, b) }
fn _142<'this>(a: &'this rt::native::Machine, b: usize) -> bool { <rt::native::Machine>::should_try_again(a, b) }
fn _143<'this, T>(a: &'this mut rt::native::Machine, b: usize, c: impl FnOnce(&mut rt::native::Machine) -> rt::native::Outcome<T>) -> rt::native::Outcome<T> { <rt::native::Machine>::attempt::<T>(a, b, c) }
fn _144<'this>(a: &'this mut rt::native::Machine, b: rt::native::Word, c: rt::native::Word) -> bool { <rt::native::Machine>::bind_result(a, b, c) }
fn _145<'this>(a: &'this mut rt::native::Machine, b: usize) -> rt::native::Flow { <rt::native::Machine>::gave_up(a, b) }
fn _146<'this>(a: &'this rt::native::Machine) -> bool { <rt::native::Machine>::stack_is_low(a) }
fn _147<'this, T>(a: &'this mut rt::native::Machine, b: impl Fn(&mut rt::native::Machine) -> rt::native::Outcome<T>) -> rt::native::Outcome<T> { <rt::native::Machine>::on_spare_stack::<T>(a, b) }
fn _148<'this>(a: &'this rt::native::Machine, b: rt::native::Word, c: rt::native::Word) -> rt::native::Outcome<bool> { <rt::native::Machine>::same(a, b, c) }
fn _149<'this>(a: &'this rt::native::Machine, b: rt::native::Word, c: rt::native::Word) -> rt::native::Outcome<std::cmp::Ordering> { <rt::native::Machine>::settled_order(a, b, c) }
fn _150<'this, const N: usize>(a: &'this mut rt::native::Machine, b: &[rt::native::Step], c: [rt::native::Word; N]) -> rt::native::Outcome<rt::native::Word> { <rt::native::Machine>::try_value::<N>(a, b, c) }
fn _151<'this, const N: usize>(a: &'this mut rt::native::Machine, b: rt::native::Comparison, c: &[rt::native::Step], d: [rt::native::Word; N]) -> rt::native::Outcome<bool> { <rt::native::Machine>::try_holds::<N>(a, b, c, d) }
fn _152<'this, const N: usize, const M: usize>(a: &'this mut rt::native::Machine, b: &rt::native::Builtin, c: [rt::native::Word; N], d: [rt::native::Word; M]) -> rt::native::Outcome<bool> { <rt::native::Machine>::try_builtin::<N, M>(a, b, c, d) }
fn _153<'this>(a: &'this mut rt::native::Machine, b: Option<rt::native::Code>) { <rt::native::Machine>::neck_for(a, b); }
fn _154<'this, const N: usize>(a: &'this mut rt::native::Machine, c: Option<rt::native::Code>, d: [rt::native::Word; N]) { <rt::native::Machine>::leave_neck::<N>(a, unnameable(), c, d); }
fn _155<'this, const N: usize>(a: &'this rt::native::Machine, b: usize) -> [rt::native::Word; N] { <rt::native::Machine>::registers::<N>(a, b) }
fn _156<'this, const N: usize>(a: &'this mut rt::native::Machine, b: usize, c: [rt::native::Word; N]) { <rt::native::Machine>::set_registers::<N>(a, b, c); }
fn _157<'this, const N: usize>(a: &'this mut rt::native::Machine, b: rt::native::Code, c: usize, d: [rt::native::Word; N]) -> rt::native::Flow { <rt::native::Machine>::suspend::<N>(a, b, c, d) }
fn _158<'this, const N: usize>(a: &'this mut rt::native::Machine, b: rt::native::Word, c: [rt::native::Word; N]) -> rt::native::Flow { <rt::native::Machine>::call::<N>(a, b, c) }
fn _159<'this, const N: usize>(a: &'this mut rt::native::Machine, b: rt::native::Word, c: [rt::native::Word; N]) -> rt::native::Flow { <rt::native::Machine>::call_predefined::<N>(a, b, c) }
fn _160<'this, const N: usize>(a: &'this mut rt::native::Machine, b: &rt::native::Builtin, c: [rt::native::Word; N]) { <rt::native::Machine>::builtin::<N>(a, b, c); }
fn _161<'this>(a: &'this rt::native::Machine, b: usize) -> rt::native::Word { <rt::native::Machine>::constant(a, b) }
fn _162<'this, const N: usize>(a: &'this mut rt::native::Machine, b: &[rt::native::Step], c: [rt::native::Word; N]) { <rt::native::Machine>::value::<N>(a, b, c); }
fn _163<'this, const N: usize>(a: &'this mut rt::native::Machine, b: rt::native::Comparison, c: &[rt::native::Step], d: [rt::native::Word; N]) { <rt::native::Machine>::holds::<N>(a, b, c, d); }
fn _164<'this>(a: &'this mut rt::native::Machine, b: rt::native::Word, c: rt::native::Word) { <rt::native::Machine>::fresh_term(a, b, c); }
fn _165<'this>(a: &'this rt::native::Machine, b: usize) -> rt::native::Word { <rt::native::Machine>::var_at(a, b) }
fn _166<'this>(a: &'this rt::native::Machine) -> rt::native::Region { <rt::native::Machine>::region(a) }
fn _167<'this>(a: &'this mut rt::native::Machine) -> rt::native::Hole { <rt::native::Machine>::hole(a) }
fn _168<'this>(a: &'this rt::native::Machine, b: rt::native::Region) -> bool { <rt::native::Machine>::is_due(a, b) }
fn _169<'this>(a: &'this rt::native::Machine) -> bool { <rt::native::Machine>::is_pressed(a) }
fn _170<'this>(a: &'this mut rt::native::Machine) -> rt::native::Outcome<()> { <rt::native::Machine>::check_room(a) }
fn _171<'this, const N: usize>(a: &'this mut rt::native::Machine, b: &mut rt::native::Region, c: [rt::native::Word; N]) -> rt::native::Outcome<[rt::native::Word; N]> { <rt::native::Machine>::collect_young::<N>(a, b, c) }
fn _172<'this, const N: usize>(a: &'this mut rt::native::Machine, b: &mut rt::native::Region, c: [rt::native::Word; N]) -> rt::native::Outcome<[rt::native::Word; N]> { <rt::native::Machine>::collect_whole::<N>(a, b, c) }
fn _173<'this, const N: usize>(a: &'this mut rt::native::Machine, b: &mut rt::native::Region, c: [rt::native::Word; N]) -> rt::native::Outcome<[rt::native::Word; N]> { <rt::native::Machine>::collect_level::<N>(a, b, c) }
fn _174(it: rt::native::Machine) -> impl Send + Unpin { it }
fn _175() { use rt::native::Moment; }
fn _176<T>(it: &rt::native::Outcome<T>) { is::<Result<T, rt::native::Stop>, _>(it); }
fn _177(it: &rt::native::Predicate) { use rt::native::Predicate as It; match it { It { name: _name, arity: _arity, code: _code, clauses: _clauses, dynamic: _dynamic } => { is::<&'static str, _>(_name); is::<usize, _>(_arity); is::<Option<rt::native::Code>, _>(_code); is::<&'static str, _>(_clauses); is::<bool, _>(_dynamic); } } }
fn _178(it: rt::native::Predicate) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe { it }
fn _179(it: &rt::native::Region) { use rt::native::Region as It; match it { It { .. } => {} } }
fn _180(it: rt::native::Region) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy { it }
fn _181(it: &rt::native::Step) { use rt::native::Step as It; match it { It::Arg(_0) => { is::<u32, _>(_0); } It::Int(_0) => { is::<i64, _>(_0); } It::Float(_0) => { is::<f64, _>(_0); } It::Unary(_0) => { is::<rt::native::Unary, _>(_0); } It::Binary(_0) => { is::<rt::native::Binary, _>(_0); } } }
fn _182(it: rt::native::Step) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq { it }
fn _183(it: &rt::native::Stop) { use rt::native::Stop as It; match it { It::Fail => {} It::GiveUp => {} } }
fn _184(it: rt::native::Stop) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _185(it: &rt::native::Unary) { use rt::native::Unary as It; match it { It::Negate => {} It::Plus => {} It::Abs => {} It::Sign => {} It::Not => {} It::Msb => {} It::Lsb => {} It::PopCount => {} It::Succ => {} It::Float => {} It::Round => {} It::Truncate => {} It::Floor => {} It::Ceiling => {} It::IntegerPart => {} It::FractionalPart => {} It::Sqrt => {} It::Sin => {} It::Cos => {} It::Tan => {} It::Cot => {} It::Asin => {} It::Acos => {} It::Atan => {} It::Sinh => {} It::Cosh => {} It::Tanh => {} It::Asinh => {} It::Acosh => {} It::Atanh => {} It::Exp => {} It::Log => {} It::Log2 => {} It::Log10 => {} } }
fn _186(a: &str) -> Option<rt::native::Unary> { <rt::native::Unary>::from_name(a) }
fn _187(a: rt::native::Unary) -> &'static str { <rt::native::Unary>::name(a) }
fn _188(a: rt::native::Unary, b: i64) -> Option<i64> { <rt::native::Unary>::on_int(a, b) }
fn _189(a: rt::native::Unary, b: f64) -> Option<f64> { <rt::native::Unary>::on_float(a, b) }
fn _190(a: rt::native::Unary) -> bool { <rt::native::Unary>::gives_float(a) }
fn _191(a: rt::native::Unary, b: f64) -> Option<f64> { <rt::native::Unary>::on_finite(a, b) }
fn _192(it: rt::native::Unary) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + std::hash::Hash { it }
fn _193(it: &rt::native::Word) { use rt::native::Word as It; match it { It { .. } => {} } }
fn _194(a: std::cmp::Ordering) -> rt::native::Word { <rt::native::Word>::of_order(a) }
fn _195(a: rt::native::Word) -> [rt::native::Word; 2] { <rt::native::Word>::name_and_arity(a) }
fn _196(a: rt::native::Word) -> bool { <rt::native::Word>::is_var(a) }
fn _197(a: rt::native::Word) -> bool { <rt::native::Word>::is_nonvar(a) }
fn _198(a: rt::native::Word) -> bool { <rt::native::Word>::is_atom(a) }
fn _199(a: rt::native::Word) -> bool { <rt::native::Word>::is_integer(a) }
fn _200(a: rt::native::Word) -> bool { <rt::native::Word>::is_float(a) }
fn _201(a: rt::native::Word) -> bool { <rt::native::Word>::is_number(a) }
fn _202(a: rt::native::Word) -> bool { <rt::native::Word>::is_string(a) }
fn _203(a: rt::native::Word) -> bool { <rt::native::Word>::is_atomic(a) }
fn _204(a: rt::native::Word) -> bool { <rt::native::Word>::is_compound(a) }
fn _205(a: rt::native::Word) -> bool { <rt::native::Word>::is_callable(a) }
fn _206(a: rt::native::Word) -> bool { <rt::native::Word>::is_cons(a) }
fn _207(a: rt::native::Word, b: rt::native::Word) -> bool { <rt::native::Word>::has_functor(a, b) }
fn _208() { is::<rt::native::Word, _>(&<rt::native::Word>::NIL); }
fn _209() { is::<rt::native::Word, _>(&<rt::native::Word>::CONS); }
fn _210() { is::<rt::native::Word, _>(&<rt::native::Word>::UNBOUND); }
fn _211() { is::<rt::native::Word, _>(&<rt::native::Word>::BOXED); }
fn _212() { is::<i64, _>(&<rt::native::Word>::MAX_INT); }
fn _213() { is::<usize, _>(&<rt::native::Word>::MAX_ARITY); }
fn _214() { is::<usize, _>(&<rt::native::Word>::MAX_FRAME); }
const fn _215(a: i64) -> rt::native::Word { <rt::native::Word>::int(a) }
fn _216(a: i64) -> Option<rt::native::Word> { <rt::native::Word>::try_int(a) }
const fn _217(a: &str) -> rt::native::Word { <rt::native::Word>::known(a) }
const fn _218(a: usize) -> rt::native::Word { <rt::native::Word>::program_atom(a) }
const fn _219(a: rt::native::Word, b: usize) -> rt::native::Word { <rt::native::Word>::with_arity(a, b) }
fn _220(a: rt::native::Word) { <rt::native::Word>::tag(a); }
fn _221(a: rt::native::Word) -> rt::native::Word { <rt::native::Word>::resolved(a) }
fn _222(a: rt::native::Word) -> rt::native::Word { <rt::native::Word>::key(a) }
fn _223(a: rt::native::Word) -> [rt::native::Word; 2] { <rt::native::Word>::list_cell(a) }
fn _224<const N: usize>(a: rt::native::Word) -> [rt::native::Word; N] { <rt::native::Word>::fields::<N>(a) }
fn _225(a: rt::native::Word) -> Option<f64> { <rt::native::Word>::as_float(a) }
fn _226(a: rt::native::Word) -> rt::native::Outcome<rt::native::Word> { <rt::native::Word>::bound(a) }
fn _227(a: rt::native::Word, b: rt::native::Word) -> rt::native::Outcome<rt::native::Word> { <rt::native::Word>::try_argument(a, b) }
fn _228(a: rt::native::Word) -> rt::native::Outcome<rt::native::Word> { <rt::native::Word>::length(a) }
fn _229(a: rt::native::Word) -> rt::native::Outcome<bool> { <rt::native::Word>::is_proper_list(a) }
fn _230(a: rt::native::Word) -> Option<i64> { <rt::native::Word>::scaled(a) }
fn _231(a: i64) -> rt::native::Word { <rt::native::Word>::from_scaled(a) }
fn _232(a: rt::native::Word) -> Option<i64> { <rt::native::Word>::small(a) }
fn _233(a: rt::native::Word, b: rt::native::Word) -> bool { <rt::native::Word>::may_be(a, b) }
fn _234(a: rt::native::Word, b: rt::native::Word) -> Option<rt::native::Word> { <rt::native::Word>::argument(a, b) }
fn _235(it: rt::native::Word) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash { it }
fn _236(a: &str) -> bool { rt::native::is_known_atom(a) }
fn _237<T>(a: impl FnOnce() -> Option<T>) -> Option<T> { rt::native::quick::<T>(a) }
fn _238() { is::<&[(&str, &str)], _>(&rt::sources::FILES); }
fn _239() { use rt::syntax::Atom; }
fn _240() { use rt::syntax::BigInt; }
fn _241() { is::<&str, _>(&rt::syntax::CONS); }
fn _242(it: &rt::syntax::Compound) { use rt::syntax::Compound as It; match it { It { .. } => {} } }
fn _243<'this>(a: &'this rt::syntax::Compound) -> &'this rt::Atom { <rt::syntax::Compound>::name(a) }
fn _244<'this>(a: &'this rt::syntax::Compound) -> &'this [rt::Term] { <rt::syntax::Compound>::args(a) }
fn _245(it: rt::syntax::Compound) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _246(it: &rt::syntax::DoubleQuotes) { use rt::syntax::DoubleQuotes as It; match it { It::Codes => {} It::Chars => {} It::Atom => {} It::String => {} } }
fn _247(a: &str) -> Option<rt::syntax::DoubleQuotes> { <rt::syntax::DoubleQuotes>::from_name(a) }
fn _248(a: rt::syntax::DoubleQuotes) -> &'static str { <rt::syntax::DoubleQuotes>::name(a) }
fn _249(a: rt::syntax::DoubleQuotes, b: &str) -> rt::Term { <rt::syntax::DoubleQuotes>::term(a, b) }
fn _250(it: rt::syntax::DoubleQuotes) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq { it }
fn _251(it: &rt::syntax::Fixity) { use rt::syntax::Fixity as It; match it { It::Prefix => {} It::Infix => {} It::Postfix => {} } }
fn _252(it: rt::syntax::Fixity) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + std::hash::Hash { it }
fn _253<'a>(it: &rt::syntax::Located<'a>) { use rt::syntax::Located as It; match it { It { term: _term, .. } => { is::<&'a rt::Term, _>(_term); } } }
fn _254<'a>(a: &'a rt::Term, b: std::ops::Range<usize>) -> rt::syntax::Located<'a> { <rt::syntax::Located<'a>>::at(a, b) }
fn _255<'a>(a: rt::syntax::Located<'a>) -> std::ops::Range<usize> { <rt::syntax::Located<'a>>::span(a) }
fn _256<'a>(a: rt::syntax::Located<'a>, b: usize) -> rt::syntax::Located<'a> { <rt::syntax::Located<'a>>::arg(a, b) }
fn _257<'a>(a: rt::syntax::Located<'a>) -> (impl DoubleEndedIterator<Item = rt::syntax::Located<'a>> + ExactSizeIterator) { <rt::syntax::Located<'a>>::args(a) }
fn _258<'a>(a: rt::syntax::Located<'a>, b: &str) -> Vec<rt::syntax::Located<'a>> { <rt::syntax::Located<'a>>::operands(a, b) }
fn _259<'a>(a: rt::syntax::Located<'a>) -> Option<Vec<rt::syntax::Located<'a>>> { <rt::syntax::Located<'a>>::as_list(a) }
fn _260<'a>(it: rt::syntax::Located<'a>) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug { it }
fn _261() { is::<usize, _>(&rt::syntax::MAX_NESTING); }
fn _262() { is::<&str, _>(&rt::syntax::NIL); }
fn _263(it: &rt::syntax::Operator) { use rt::syntax::Operator as It; match it { It { priority: _priority, specifier: _specifier } => { is::<u16, _>(_priority); is::<rt::syntax::Specifier, _>(_specifier); } } }
fn _264(a: rt::syntax::Operator) -> u16 { <rt::syntax::Operator>::left_priority(a) }
fn _265(a: rt::syntax::Operator) -> u16 { <rt::syntax::Operator>::right_priority(a) }
fn _266(it: rt::syntax::Operator) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _267(it: &rt::syntax::OperatorError) { use rt::syntax::OperatorError as It; match it { It::Priority => {} It::Modify => {} It::Create => {} } }
fn _268(it: rt::syntax::OperatorError) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn _269(it: &rt::syntax::Operators) { use rt::syntax::Operators as It; match it { It { .. } => {} } }
const fn _270() -> rt::syntax::Operators { <rt::syntax::Operators>::new() }
fn _271() -> rt::syntax::Operators { <rt::syntax::Operators>::portable() }
fn _272<'this>(a: &'this rt::syntax::Operators, b: &str, c: rt::syntax::Fixity) -> Option<rt::syntax::Operator> { <rt::syntax::Operators>::get(a, b, c) }
fn _273<'this>(a: &'this rt::syntax::Operators, b: &str) -> bool { <rt::syntax::Operators>::is_operator(a, b) }
fn _274<'this>(a: &'this mut rt::syntax::Operators, b: i64, c: rt::syntax::Specifier, d: &str) -> Result<(), rt::syntax::OperatorError> { <rt::syntax::Operators>::define(a, b, c, d) }
fn _275<'this>(a: &'this rt::syntax::Operators) -> impl Iterator<Item = (&'this rt::Atom, rt::syntax::Operator)> { <rt::syntax::Operators>::iter(a) }
fn _276(it: rt::syntax::Operators) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _277(it: &rt::syntax::ReadOptions) { use rt::syntax::ReadOptions as It; match it { It { double_quotes: _double_quotes } => { is::<rt::syntax::DoubleQuotes, _>(_double_quotes); } } }
fn _278(it: rt::syntax::ReadOptions) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq { it }
fn _279(it: &rt::syntax::ReadTerm) { use rt::syntax::ReadTerm as It; match it { It { term: _term, variables: _variables, span: _span, .. } => { is::<rt::Term, _>(_term); is::<Vec<rt::syntax::VariableInfo>, _>(_variables); is::<std::ops::Range<usize>, _>(_span); } } }
fn _280<'this>(a: &'this rt::syntax::ReadTerm) -> rt::syntax::Located<'this> { <rt::syntax::ReadTerm>::located(a) }
fn _281(it: rt::syntax::ReadTerm) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _282<'a>(it: &rt::syntax::Reader<'a>) { use rt::syntax::Reader as It; match it { It { .. } => {} } }
fn _283<'a>(a: &'a str) -> rt::syntax::Reader<'a> { <rt::syntax::Reader<'a>>::new(a) }
fn _284<'this, 'a>(a: &'this rt::syntax::Reader<'a>) -> usize { <rt::syntax::Reader<'a>>::offset(a) }
fn _285<'this, 'a>(a: &'this mut rt::syntax::Reader<'a>, b: usize) { <rt::syntax::Reader<'a>>::seek(a, b); }
fn _286<'this, 'a>(a: &'this rt::syntax::Reader<'a>) -> &'this [std::ops::Range<usize>] { <rt::syntax::Reader<'a>>::comments(a) }
fn _287<'this, 'a>(a: &'this mut rt::syntax::Reader<'a>, b: &rt::syntax::Operators, c: rt::syntax::ReadOptions) -> Result<Option<rt::syntax::ReadTerm>, rt::syntax::SyntaxError> { <rt::syntax::Reader<'a>>::read(a, b, c) }
fn _288<'a>(it: rt::syntax::Reader<'a>) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug { it }
fn _289(it: &rt::syntax::Specifier) { use rt::syntax::Specifier as It; match it { It::Fx => {} It::Fy => {} It::Xfx => {} It::Xfy => {} It::Yfx => {} It::Xf => {} It::Yf => {} } }
fn _290(a: &str) -> Option<rt::syntax::Specifier> { <rt::syntax::Specifier>::from_name(a) }
fn _291(a: rt::syntax::Specifier) -> &'static str { <rt::syntax::Specifier>::name(a) }
fn _292(a: rt::syntax::Specifier) -> rt::syntax::Fixity { <rt::syntax::Specifier>::fixity(a) }
fn _293(it: rt::syntax::Specifier) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + std::hash::Hash { it }
fn _294<'a>(it: &rt::syntax::Subterms<'a>) { use rt::syntax::Subterms as It; match it { It { .. } => {} } }
fn _295<'a>(it: rt::syntax::Subterms<'a>) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Iterator<Item = &'a rt::Term> { it }
fn _296(it: &rt::syntax::SyntaxError) { use rt::syntax::SyntaxError as It; match it { It { kind: _kind, span: _span, incomplete: _incomplete, resume: _resume } => { is::<rt::syntax::SyntaxErrorKind, _>(_kind); is::<std::ops::Range<usize>, _>(_span); is::<bool, _>(_incomplete); is::<Option<usize>, _>(_resume); } } }
fn _297(it: rt::syntax::SyntaxError) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::fmt::Display + std::error::Error { it }
fn _298(it: &rt::syntax::SyntaxErrorKind) { use rt::syntax::SyntaxErrorKind as It; match it { It::OperatorExpected => {} It::TermExpected => {} It::PriorityClash => {} It::MissingStop => {} It::TrailingText => {} It::UnclosedBracket(_0) => { is::<char, _>(_0); } It::UnmatchedBracket(_0) => { is::<char, _>(_0); } It::UnclosedQuote(_0) => { is::<char, _>(_0); } It::UnclosedComment => {} It::UnknownEscape(_0) => { is::<char, _>(_0); } It::IllegalCharacterCode => {} It::IllegalNumber => {} It::IllegalCharacter(_0) => { is::<char, _>(_0); } It::CurlyQuote(_0) => { is::<char, _>(_0); } It::VariableFunctor => {} It::EmptyArguments => {} It::Dict => {} It::DictAccess => {} It::Rational => {} It::QuasiQuotation => {} It::TooDeep => {} } }
fn _299(a: rt::syntax::SyntaxErrorKind) -> &'static str { <rt::syntax::SyntaxErrorKind>::name(a) }
fn _300(it: rt::syntax::SyntaxErrorKind) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + std::fmt::Display { it }
fn _301() { use rt::syntax::Term; }
fn _302(it: &rt::syntax::Var) { use rt::syntax::Var as It; match it { It(_0) => { is::<u32, _>(_0); } } }
fn _303(a: rt::syntax::Var) -> usize { <rt::syntax::Var>::index(a) }
fn _304(it: rt::syntax::Var) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash { it }
fn _305(it: &rt::syntax::VariableInfo) { use rt::syntax::VariableInfo as It; match it { It { name: _name, occurrences: _occurrences, span: _span } => { is::<Option<rt::Atom>, _>(_name); is::<u32, _>(_occurrences); is::<std::ops::Range<usize>, _>(_span); } } }
fn _306(it: rt::syntax::VariableInfo) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _307<'a>(it: &rt::syntax::WriteOptions<'a>) { use rt::syntax::WriteOptions as It; match it { It { quoted: _quoted, ignore_ops: _ignore_ops, numbervars: _numbervars, priority: _priority, operand: _operand, spacing: _spacing, unicode_escapes: _unicode_escapes, quote_above: _quote_above, variable_name: _variable_name } => { is::<bool, _>(_quoted); is::<bool, _>(_ignore_ops); is::<bool, _>(_numbervars); is::<u16, _>(_priority); is::<bool, _>(_operand); is::<bool, _>(_spacing); is::<bool, _>(_unicode_escapes); is::<char, _>(_quote_above); is::<Option<&'a (dyn Fn(rt::syntax::Var) -> String)>, _>(_variable_name); } } }
fn _308() { is::<rt::syntax::WriteOptions<'_>, _>(&<rt::syntax::WriteOptions<'_>>::PLAIN); }
fn _309() { is::<rt::syntax::WriteOptions<'_>, _>(&<rt::syntax::WriteOptions<'_>>::WRITE); }
fn _310() { is::<rt::syntax::WriteOptions<'_>, _>(&<rt::syntax::WriteOptions<'_>>::WRITEQ); }
fn _311() { is::<rt::syntax::WriteOptions<'_>, _>(&<rt::syntax::WriteOptions<'_>>::CANONICAL); }
fn _312<'a>(it: rt::syntax::WriteOptions<'a>) -> impl Unpin + Clone + Copy { it }
fn _313<R>(a: impl FnOnce() -> R) -> R { rt::syntax::deep::<R>(a) }
fn _314(a: f64) -> String { rt::syntax::format_float(a) }
fn _315() { use rt::syntax::grammar; }
fn _316(a: char) -> bool { rt::syntax::is_alphanumeric(a) }
fn _317(a: char) -> bool { rt::syntax::is_layout(a) }
fn _318(a: char) -> bool { rt::syntax::is_symbol(a) }
fn _319(a: u64) -> String { rt::syntax::letter_name(a) }
fn _320(a: &str) -> Option<rt::Term> { rt::syntax::parse_number(a) }
fn _321(a: &str, b: &rt::syntax::Operators, c: rt::syntax::ReadOptions) -> Result<rt::syntax::ReadTerm, rt::syntax::SyntaxError> { rt::syntax::parse_term(a, b, c) }
fn _322(a: char) -> bool { rt::syntax::starts_variable(a) }
fn _323(a: &rt::Term, b: &rt::syntax::Operators, c: &rt::syntax::WriteOptions<'_>) -> String { rt::syntax::term_to_string(a, b, c) }
fn _324(a: &mut String, b: &rt::Term, c: &rt::syntax::Operators, d: &rt::syntax::WriteOptions<'_>) { rt::syntax::write_term(a, b, c, d); }
fn _325(it: &rt::toplevel::Goal) { use rt::toplevel::Goal as It; match it { It::Text(_0) => { is::<String, _>(_0); } It::Term(_0, _1) => { is::<rt::Term, _>(_0); is::<Vec<Option<rt::Atom>>, _>(_1); } } }
fn _326(it: rt::toplevel::Goal) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn _327(it: &rt::toplevel::Options) { use rt::toplevel::Options as It; match it { It { goal: _goal, limit: _limit, stats: _stats, arguments: _arguments, .. } => { is::<Option<rt::toplevel::Goal>, _>(_goal); is::<Option<u64>, _>(_limit); is::<bool, _>(_stats); is::<Vec<String>, _>(_arguments); } } }
fn _328(it: rt::toplevel::Options) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn _329(a: &'static rt::native::Image, b: Option<&str>) -> std::process::ExitCode { rt::toplevel::main(a, b) }
fn _330(a: &mut rt::Engine, b: &rt::toplevel::Options) -> u8 { rt::toplevel::run(a, b) }
fn _331(a: &mut rt::Engine) -> Result<u8, rt::Error> { rt::toplevel::run_directives(a) }
fn _332<T, const N: usize>(it: &rt::typed::Decode<T, N>) { is::<for<'h> fn(&mut rt::typed::Decoder<'h>, [rt::typed::Value<'h>; N]) -> rt::typed::Result<T, rt::Error>, _>(it); }
fn _333<'h>(it: &rt::typed::Decoder<'h>) { use rt::typed::Decoder as It; match it { It { .. } => {} } }
fn _334<'this, 'h>(a: &'this mut rt::typed::Decoder<'h>, b: &'static str, c: rt::typed::Value<'h>) -> rt::Error { <rt::typed::Decoder<'h>>::mismatch(a, b, c) }
fn _335<'this, 'h>(a: &'this mut rt::typed::Decoder<'h>, b: rt::typed::Value<'h>) -> rt::typed::Result<i64, rt::Error> { <rt::typed::Decoder<'h>>::integer(a, b) }
fn _336<'this, 'h>(a: &'this mut rt::typed::Decoder<'h>, b: rt::typed::Value<'h>) -> rt::typed::Result<f64, rt::Error> { <rt::typed::Decoder<'h>>::float(a, b) }
fn _337<'this, 'h>(a: &'this mut rt::typed::Decoder<'h>, b: rt::typed::Value<'h>) -> rt::typed::Result<bool, rt::Error> { <rt::typed::Decoder<'h>>::boolean(a, b) }
fn _338<'this, 'h>(a: &'this mut rt::typed::Decoder<'h>, b: rt::typed::Value<'h>) -> rt::typed::Result<String, rt::Error> { <rt::typed::Decoder<'h>>::atom(a, b) }
fn _339<'this, 'h>(a: &'this mut rt::typed::Decoder<'h>, b: rt::typed::Value<'h>) -> rt::typed::Result<String, rt::Error> { <rt::typed::Decoder<'h>>::string(a, b) }
fn _340<'this, 'h>(a: &'this mut rt::typed::Decoder<'h>, b: rt::typed::Value<'h>) -> rt::typed::Result<rt::Term, rt::Error> { <rt::typed::Decoder<'h>>::term(a, b) }
fn _341<'this, 'h, T>(a: &'this mut rt::typed::Decoder<'h>, b: rt::typed::Value<'h>, c: impl Fn(&mut rt::typed::Decoder<'h>, rt::typed::Value<'h>) -> rt::typed::Result<T, rt::Error>) -> rt::typed::Result<Vec<T>, rt::Error> { <rt::typed::Decoder<'h>>::list::<T>(a, b, c) }
fn _342<'this, 'h, T>(a: &'this mut rt::typed::Decoder<'h>, b: &'static str, c: rt::typed::Value<'h>, d: impl FnOnce(&mut rt::typed::Decoder<'h>, &str, &[rt::typed::Value<'h>]) -> rt::typed::Result<T, rt::Error>) -> rt::typed::Result<T, rt::Error> { <rt::typed::Decoder<'h>>::constructor::<T>(a, b, c, d) }
fn _343<'h>(it: rt::typed::Decoder<'h>) -> impl Unpin { it }
fn _344<'h>(it: &rt::typed::Encoder<'h>) { use rt::typed::Encoder as It; match it { It { .. } => {} } }
fn _345<'this, 'h>(a: &'this mut rt::typed::Encoder<'h>) -> rt::typed::Value<'h> { <rt::typed::Encoder<'h>>::output(a) }
fn _346<'this, 'h>(a: &'this mut rt::typed::Encoder<'h>, b: &i64) -> rt::typed::Value<'h> { <rt::typed::Encoder<'h>>::integer(a, b) }
fn _347<'this, 'h>(a: &'this mut rt::typed::Encoder<'h>, b: &f64) -> rt::typed::Value<'h> { <rt::typed::Encoder<'h>>::float(a, b) }
fn _348<'this, 'h>(a: &'this mut rt::typed::Encoder<'h>, b: &bool) -> rt::typed::Value<'h> { <rt::typed::Encoder<'h>>::boolean(a, b) }
fn _349<'this, 'h>(a: &'this mut rt::typed::Encoder<'h>, b: &(impl AsRef<str> + ?Sized)) -> rt::typed::Value<'h> { <rt::typed::Encoder<'h>>::atom(a, b) }
fn _350<'this, 'h>(a: &'this mut rt::typed::Encoder<'h>, b: &(impl AsRef<str> + ?Sized)) -> rt::typed::Value<'h> { <rt::typed::Encoder<'h>>::string(a, b) }
fn _351<'this, 'h>(a: &'this mut rt::typed::Encoder<'h>, b: &rt::Term) -> rt::typed::Value<'h> { <rt::typed::Encoder<'h>>::term(a, b) }
fn _352<'this, 'h, T>(a: &'this mut rt::typed::Encoder<'h>, b: &[T], c: impl Fn(&mut rt::typed::Encoder<'h>, &T) -> rt::typed::Value<'h>) -> rt::typed::Value<'h> { <rt::typed::Encoder<'h>>::list::<T>(a, b, c) }
fn _353<'this, 'h, const N: usize>(a: &'this mut rt::typed::Encoder<'h>, b: &str, c: impl FnOnce(&mut rt::typed::Encoder<'h>) -> [rt::typed::Value<'h>; N]) -> rt::typed::Value<'h> { <rt::typed::Encoder<'h>>::constructor::<N>(a, b, c) }
fn _354<'h>(it: rt::typed::Encoder<'h>) -> impl Send + Unpin { it }
fn _355<T, E>(it: &rt::typed::Result<T, E>) { is::<Result<T, E>, _>(it); }
fn _356<'a, T, const N: usize>(it: &rt::typed::Solutions<'a, T, N>) { use rt::typed::Solutions as It; match it { It { .. } => {} } }
fn _357<T, const N: usize>(a: rt::typed::Solutions<'_, T, N>) -> rt::typed::Result<Option<T>> { <rt::typed::Solutions<'_, T, N>>::first(a) }
fn _358<T, const N: usize>(a: rt::typed::Solutions<'_, T, N>, b: &'static str) -> rt::typed::Result<T> { <rt::typed::Solutions<'_, T, N>>::only(a, b) }
fn _359<'a, T, const N: usize>(it: rt::typed::Solutions<'a, T, N>) -> impl Send + Unpin { it }
fn _360<'it, T, const N: usize>(it: rt::typed::Solutions<'it, T, N>) -> impl Iterator<Item = Result<T, rt::Error>> { it }
fn _361<'h>(it: &rt::typed::Value<'h>) { use rt::typed::Value as It; match it { It { .. } => {} } }
fn _362<'h>(it: rt::typed::Value<'h>) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy { it }
fn _363(it: &rt::syntax::grammar::GrammarError) { use rt::syntax::grammar::GrammarError as It; match it { It::Unbound => {} It::NotCallable(_0) => { is::<rt::Term, _>(_0); } It::NotList(_0) => { is::<rt::Term, _>(_0); } } }
fn _364(it: rt::syntax::grammar::GrammarError) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn _365(a: &rt::Term, b: &rt::Term, c: &rt::Term, d: &mut u32) -> Result<rt::Term, rt::syntax::grammar::GrammarError> { rt::syntax::grammar::translate_body(a, b, c, d) }
fn _366(a: &rt::Term, b: &rt::Term, c: &mut u32) -> Result<rt::Term, rt::syntax::grammar::GrammarError> { rt::syntax::grammar::translate_rule(a, b, c) }
