//! Types, bounds and generics of rustdoc's JSON, as Rust that a user could write.
//!
//! A method gives `None` for a type that is public but has no public path.

use serde_json::Value;
use std::collections::HashMap;

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// The name and the contents of an enum's variant.
pub fn tagged(value: &Value) -> (&str, &Value) {
    let entry = value.as_object().and_then(|object| object.iter().next());
    entry.map_or((text(value), &Value::Null), |(tag, contents)| (tag, contents))
}

/// The path of an item through the modules that define it, private ones included.
pub fn definition_path(krate: &Value, id: &Value) -> String {
    let segments = list(&krate["paths"][id.to_string()]["path"]);
    segments.iter().map(text).collect::<Vec<_>>().join("::")
}

/// The names that the generated text sees.
const PRELUDE: &str = "Option Result Vec String Box Clone Copy Default PartialEq Eq PartialOrd Ord \
    Send Sync Unpin Sized From Into TryFrom AsRef Iterator IntoIterator FromIterator Extend \
    DoubleEndedIterator ExactSizeIterator Fn FnMut FnOnce Debug UnwindSafe RefUnwindSafe";
/// Traits that the compiler implements, but that stable Rust cannot name as bounds.
const UNSTABLE: [&str; 5] =
    ["Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone", "Drop"];

#[derive(Default)]
pub struct Generics {
    pub parameters: Vec<String>,
    names: Vec<String>,
    predicates: Vec<String>,
}

fn bracketed(parts: &[String]) -> String {
    if parts.is_empty() { String::new() } else { format!("<{}>", parts.join(", ")) }
}

impl Generics {
    /// `<'a, T: Clone>`
    pub fn declaration(&self) -> String {
        let mut parameters = self.parameters.clone();
        parameters.sort_by_key(|parameter| !parameter.starts_with('\''));
        bracketed(&parameters)
    }

    /// `<'a, T>`
    pub fn application(&self) -> String {
        bracketed(&self.names)
    }

    /// `::<T>`
    pub fn turbofish(&self) -> String {
        let types: Vec<String> =
            self.names.iter().filter(|name| !name.starts_with('\'')).cloned().collect();
        if types.is_empty() { String::new() } else { format!("::{}", bracketed(&types)) }
    }

    /// ` where T: Send`
    pub fn clause(&self) -> String {
        match self.predicates.join(", ") {
            none if none.is_empty() => none,
            predicates => format!(" where {predicates}"),
        }
    }
}

/// The type of an `impl` header with a name for `'_`, which a returned `impl Trait` can capture.
pub fn with_named_lifetimes(kind: &str, generics: &mut Generics) -> String {
    generics.parameters.extend(kind.contains("'_").then(|| "'it".to_owned()));
    kind.replace("'_", "'it")
}

pub struct Speller<'a> {
    krate: &'a Value,
    /// The shortest public path for each definition path of our own crates.
    public: HashMap<String, String>,
    /// What `Self` stands for.
    pub this: String,
    /// What an elided lifetime stands for.
    pub elided: Option<&'static str>,
}

impl<'a> Speller<'a> {
    pub fn new(krate: &'a Value, public: HashMap<String, String>) -> Speller<'a> {
        Speller { krate, public, this: String::new(), elided: None }
    }

    fn name(&self, id: &Value) -> Option<String> {
        let path = definition_path(self.krate, id);
        Some(match path.split("::").collect::<Vec<_>>()[..] {
            ["std" | "core" | "alloc", .., name] if UNSTABLE.contains(&name) => return None,
            [_, "sync", "atomic", name] => format!("std::sync::atomic::{name}"),
            ["codespan_reporting", ..] => path.clone(),
            ["std" | "core" | "alloc", module, .., name] => {
                let is_known = PRELUDE.split_whitespace().any(|known| known == name);
                if is_known && (name != "Result" || module == "result") {
                    name.to_owned()
                } else {
                    format!("std::{module}::{name}")
                }
            }
            [krate, .., name] if !krate.starts_with("hornpipe") => {
                format!("{}::{name}", krate.trim_end_matches("_builder"))
            }
            _ => self.public.get(&path)?.clone(),
        })
    }

    fn lifetime<'v>(&self, name: &'v Value) -> Option<&'v str> {
        name.as_str().filter(|name| *name != "'_").or(self.elided)
    }

    fn kinds(&self, kinds: &Value) -> Option<Vec<String>> {
        list(kinds).iter().map(|kind| self.kind(kind)).collect()
    }

    /// `(A, B) -> C`
    fn call(&self, inputs: &[String], output: &Value) -> Option<String> {
        let result = if output.is_null() { "()".to_owned() } else { self.kind(output)? };
        Some(format!("({}) -> {result}", inputs.join(", ")))
    }

    fn path(&self, path: &Value, mut constraints: Vec<String>) -> Option<String> {
        let (name, (style, arguments)) = (self.name(&path["id"])?, tagged(&path["args"]));
        if style == "parenthesized" {
            return Some(
                name + &self.call(&self.kinds(&arguments["inputs"])?, &arguments["output"])?,
            );
        }
        let mut parts = Vec::new();
        for argument in list(&arguments["args"]) {
            parts.push(match tagged(argument) {
                ("lifetime", name) => self.lifetime(name).unwrap_or("'_").to_owned(),
                ("const", constant) => text(&constant["expr"]).to_owned(),
                (_, kind) => self.kind(kind)?,
            });
        }
        for constraint in list(&arguments["constraints"]) {
            let kind = self.kind(&constraint["binding"]["equality"]["type"])?;
            constraints.push(format!("{} = {kind}", text(&constraint["name"])));
        }
        Some(name + &bracketed(&[parts, constraints].concat()))
    }

    /// The trait of an `impl` block as a bound, with the block's associated types.
    pub fn implemented(&self, path: &Value, members: &[&Value]) -> Option<String> {
        let constraint = |member: &&Value| {
            let kind = self.kind(&member["inner"]["assoc_type"]["type"])?;
            Some(format!("{} = {kind}", text(&member["name"])))
        };
        self.path(path, members.iter().filter_map(constraint).collect())
    }

    /// `for<'a> `
    fn binder(&self, quantified: &Value) -> String {
        let lifetime = |parameter: &Value| text(&parameter["name"]).to_owned();
        let names: Vec<String> = list(&quantified["generic_params"]).iter().map(lifetime).collect();
        if names.is_empty() { String::new() } else { format!("for{} ", bracketed(&names)) }
    }

    fn bounds(&self, bounds: &Value) -> Option<String> {
        let spell = |bound| match tagged(bound) {
            ("outlives", name) => Some(self.lifetime(name).unwrap_or("'_").to_owned()),
            ("use", captured) => {
                let name = |capture| self.lifetime(tagged(capture).1).unwrap_or("'_");
                Some(format!(
                    "use<{}>",
                    list(captured).iter().map(name).collect::<Vec<_>>().join(", ")
                ))
            }
            (_, bound) if bound["modifier"] == "maybe" => Some("?Sized".to_owned()),
            (_, bound) => Some(self.binder(bound) + &self.path(&bound["trait"], Vec::new())?),
        };
        Some(list(bounds).iter().map(spell).collect::<Option<Vec<_>>>()?.join(" + "))
    }

    pub fn kind(&self, kind: &Value) -> Option<String> {
        Some(match tagged(kind) {
            ("resolved_path", path) => self.path(path, Vec::new())?,
            ("generic", name) if name == "Self" => self.this.clone(),
            ("primitive", name) if name == "never" => "!".to_owned(),
            ("generic" | "primitive", name) => text(name).to_owned(),
            ("tuple", parts) if list(parts).len() == 1 => format!("({},)", self.kind(&parts[0])?),
            ("tuple", parts) => format!("({})", self.kinds(parts)?.join(", ")),
            ("slice", element) => format!("[{}]", self.kind(element)?),
            ("array", array) => {
                format!("[{}; {}]", self.kind(&array["type"])?, text(&array["len"]))
            }
            ("impl_trait", bounds) if list(bounds).len() > 1 => {
                format!("(impl {})", self.bounds(bounds)?)
            }
            ("impl_trait", bounds) => format!("impl {}", self.bounds(bounds)?),
            ("dyn_trait", object) => {
                let spell = |each: &Value| self.path(&each["trait"], Vec::new());
                let mut parts: Vec<String> =
                    list(&object["traits"]).iter().map(spell).collect::<Option<_>>()?;
                parts.extend(object["lifetime"].as_str().map(str::to_owned));
                format!("(dyn {})", parts.join(" + "))
            }
            ("function_pointer", pointer) => {
                let inputs =
                    list(&pointer["sig"]["inputs"]).iter().map(|input| self.kind(&input[1]));
                let inputs: Vec<String> = inputs.collect::<Option<_>>()?;
                format!(
                    "{}fn{}",
                    self.binder(pointer),
                    self.call(&inputs, &pointer["sig"]["output"])?
                )
            }
            ("borrowed_ref", reference) => format!(
                "&{}{}{}",
                self.lifetime(&reference["lifetime"])
                    .map_or(String::new(), |name| format!("{name} ")),
                if reference["is_mutable"] == true { "mut " } else { "" },
                self.kind(&reference["type"])?
            ),
            ("qualified_path", path) => {
                format!("{}::{}", self.kind(&path["self_type"])?, text(&path["name"]))
            }
            ("", _) => return None,
            (other, _) => panic!("this kind of type needs a spelling: {other}"),
        })
    }

    /// The generics of an item, after those of its `impl` block.
    pub fn generics(&self, levels: &[&Value]) -> Generics {
        let mut generics = Generics::default();
        for parameter in levels.iter().flat_map(|level| list(&level["params"])) {
            let name = text(&parameter["name"]);
            generics.parameters.push(match tagged(&parameter["kind"]) {
                (_, kind) if kind["is_synthetic"] == true => continue,
                ("const", kind) => format!("const {name}: {}", self.kind(&kind["type"]).unwrap()),
                (_, kind) if list(&kind["bounds"]).is_empty() => name.to_owned(),
                (_, kind) => format!("{name}: {}", self.bounds(&kind["bounds"]).unwrap()),
            });
            generics.names.push(name.to_owned());
        }
        for predicate in levels.iter().flat_map(|level| list(&level["where_predicates"])) {
            let predicate = &predicate["bound_predicate"];
            let parts = self.kind(&predicate["type"]).zip(self.bounds(&predicate["bounds"]));
            generics.predicates.extend(parts.map(|(kind, bounds)| format!("{kind}: {bounds}")));
        }
        generics
    }
}
