//! The Prolog flags that a program can set.

/// The flags with a few values each; the first is the default. A flag that would change how
/// programs run, and that we do not implement, has only its default.
pub const CHOICES: &[(&str, &[&str])] = &[
    ("double_quotes", &["string", "codes", "chars", "atom"]),
    ("back_quotes", &["codes", "chars", "string", "symbol_char"]),
    ("unknown", &["error", "fail", "warning"]),
    ("occurs_check", &["false", "true", "error"]),
    ("iso", &["false", "true"]),
    ("char_conversion", &["false", "true", "off", "on"]),
    ("debug", &["off", "on", "false", "true"]),
    ("optimise", &["false", "true"]),
    ("gc", &["true", "false"]),
    ("last_call_optimisation", &["true", "false"]),
    ("verbose", &["silent", "normal"]),
    ("encoding", &["utf8"]),
    ("prefer_rationals", &["false"]),
    ("character_escapes", &["true"]),
    ("var_prefix", &["false"]),
    ("allow_variable_name_as_functor", &["false"]),
    ("float_overflow", &["error"]),
    ("float_zero_div", &["error"]),
    ("float_undefined", &["error"]),
    ("float_rounding", &["to_nearest"]),
];

/// SWI-Prolog's flags that change no answer. They take any value.
const INERT: &str = "answer_write_options autoload color_term debug_on_error \
    debugger_write_options editor generate_debug_info history multiline_quoted on_error on_warning \
    optimise_unify protect_static_code report_error stack_limit table_space \
    toplevel_print_anon toplevel_print_options toplevel_prompt tty_control verbose_load";

/// The values that a flag can have, if it has a few.
pub fn choices(flag: &str) -> Option<&'static [&'static str]> {
    CHOICES.iter().find(|(name, _)| *name == flag).map(|(_, values)| *values)
}

/// Whether setting the flag changes nothing but its value.
pub fn is_inert(flag: &str) -> bool {
    INERT.split_whitespace().any(|name| name == flag)
}

/// The flags that only describe the system.
pub const FIXED: [&str; 8] = [
    "bounded",
    "max_integer",
    "min_integer",
    "integer_rounding_function",
    "max_arity",
    "dialect",
    "version",
    "argv",
];
