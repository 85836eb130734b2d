//! Writes Rust that uses every public item of a release, from the JSON that rustdoc gives for it.
//!
//! `freeze CRATE.json [DEPENDENCY.json]` prints one line for each promise. The text compiles
//! against a later version only if that version keeps them all.

mod spelling;

use serde_json::Value;
use spelling::{Speller, list, tagged, text};
use std::collections::{BTreeMap, HashMap};

/// Every path by which a user can name an item of a crate, with that item. The compiler is
/// `hp`, and the runtime is `rt`.
fn public_paths(krate: &Value) -> Vec<(String, &Value)> {
    fn visit<'a>(
        krate: &'a Value,
        module: &'a Value,
        prefix: &str,
        found: &mut Vec<(String, &'a Value)>,
    ) {
        let item = |id: &Value| &krate["index"][id.to_string()];
        for member in list(&module["inner"]["module"]["items"]).iter().map(item) {
            let import = &member["inner"]["use"];
            let target = if import.is_null() { member } else { item(&import["id"]) };
            if member["visibility"] != "public" {
                continue;
            } else if import["is_glob"] == true {
                visit(krate, target, prefix, found);
                continue;
            }
            let name = text(if import.is_null() { &member["name"] } else { &import["name"] });
            let path = format!("{prefix}::{name}");
            found.push((path.clone(), target));
            if !target["inner"]["module"].is_null() {
                visit(krate, target, &path, found);
            }
        }
    }
    let (root, mut found) = (&krate["index"][krate["root"].to_string()], Vec::new());
    let alias = if root["name"] == "hornpipe" { "hp" } else { "rt" };
    visit(krate, root, alias, &mut found);
    found.sort_by_key(|(path, _)| (path.matches("::").count(), path.clone()));
    found
}

/// The generated lines. Each is a function whose name is only a number.
struct Uses<'a> {
    krate: &'a Value,
    speller: Speller<'a>,
    lines: Vec<String>,
}

impl<'a> Uses<'a> {
    fn item(&self, id: &Value) -> &'a Value {
        &self.krate["index"][id.to_string()]
    }

    fn add(&mut self, rest: &str) {
        self.lines.push(format!("fn _{}{rest}", self.lines.len()));
    }

    /// A function with the released signature, which calls the one at `path`.
    fn function(&mut self, path: &str, function: &Value, outer: &Value) {
        let (signature, own) = (&function["sig"], &function["generics"]);
        let mut generics = self.speller.generics(&[outer, own]);
        let (mut parameters, mut arguments, mut borrows_self) = (Vec::new(), Vec::new(), false);
        for (input, name) in list(&signature["inputs"]).iter().zip('a'..) {
            let Some(mut kind) = self.speller.kind(&input[1]) else {
                arguments.push("unnameable()".to_owned());
                continue;
            };
            if input[0] == "self" && kind.starts_with('&') && !kind.starts_with("&'") {
                borrows_self = true;
                generics.parameters.insert(0, "'this".to_owned());
                kind.insert_str(1, "'this ");
            }
            parameters.push(format!("{name}: {kind}"));
            arguments.push(name.to_string());
        }
        self.speller.elided = borrows_self.then_some("'this");
        let (result, end) = match self.speller.kind(&signature["output"]) {
            Some(kind) => (format!(" -> {kind}"), ""),
            None => (String::new(), ";"),
        };
        self.speller.elided = None;
        let explicit = self.speller.generics(&[own]).turbofish();
        self.add(&format!(
            "{}({}){result}{} {{ {path}{explicit}({}){end} }}",
            generics.declaration(),
            parameters.join(", "),
            generics.clause(),
            arguments.join(", "),
        ));
        if function["header"]["is_const"] == true {
            self.lines.last_mut().unwrap().insert_str(0, "const ");
        }
    }

    /// A match arm that names all the fields of a struct or variant, and states their types.
    fn arm(&self, path: &str, item: &Value, shape: &Value) -> String {
        let (_, fields) = tagged(shape);
        let ids = list(if fields.is_object() { &fields["fields"] } else { fields });
        let is_open = fields["has_stripped_fields"] == true
            || ids.iter().any(Value::is_null)
            || is_non_exhaustive(item);
        let (mut patterns, mut checks) = (Vec::new(), String::new());
        for field in ids.iter().filter(|id| !id.is_null()).map(|id| self.item(id)) {
            let name = text(&field["name"]);
            patterns.push(format!("{name}: _{name}"));
            if let Some(kind) = self.speller.kind(&field["inner"]["struct_field"]) {
                checks += &format!("is::<{kind}, _>(_{name}); ");
            }
        }
        patterns.extend(is_open.then(|| "..".to_owned()));
        match shape {
            _ if is_open && patterns.len() == 1 => format!("{path} {{ .. }} => {{}}"),
            Value::String(_) => format!("{path} => {{}}"),
            _ if fields.is_array() && !is_open => {
                let names: Vec<String> = (0..ids.len()).map(|index| format!("_{index}")).collect();
                format!("{path}({}) => {{ {checks}}}", names.join(", "))
            }
            _ => format!("{path} {{ {} }} => {{ {checks}}}", patterns.join(", ")),
        }
    }

    fn data(&mut self, path: &str, item: &Value, data: &Value) {
        let generics = self.speller.generics(&[&data["generics"]]);
        self.speller.this = format!("{path}{}", generics.application());
        let mut arms: Vec<String> = (list(&data["variants"]).iter().map(|id| self.item(id)))
            .map(|variant| {
                let name = format!("It::{}", text(&variant["name"]));
                self.arm(&name, variant, &variant["inner"]["variant"]["kind"])
            })
            .collect();
        if data["variants"].is_null() {
            arms.push(self.arm("It", item, &data["kind"]));
        } else if is_non_exhaustive(item) {
            arms.push("_ => {}".to_owned());
        }
        let (declaration, clause) = (generics.declaration(), generics.clause());
        self.add(&format!(
            "{declaration}(it: &{}){clause} {{ use {path} as It; match it {{ {} }} }}",
            self.speller.this,
            arms.join(" ")
        ));
        self.implementations(&data["impls"]);
    }

    fn implementations(&mut self, ids: &Value) {
        let mut traits: BTreeMap<String, (String, Vec<String>)> = BTreeMap::new();
        for id in list(ids) {
            let block = &self.item(id)["inner"]["impl"];
            let Some(this) = self.speller.kind(&block["for"]) else { continue };
            if !block["blanket_impl"].is_null() || block["is_negative"] == true {
                continue;
            }
            self.speller.this.clone_from(&this);
            let members: Vec<&Value> =
                list(&block["items"]).iter().map(|id| self.item(id)).collect();
            if block["trait"].is_null() {
                for member in members {
                    let path = format!("<{this}>::{}", text(&member["name"]));
                    self.value(&path, member, &block["generics"]);
                }
            } else if let Some(bound) = self.speller.implemented(&block["trait"], &members) {
                let mut generics = self.speller.generics(&[&block["generics"]]);
                let this = spelling::with_named_lifetimes(&this, &mut generics);
                let head = format!("{}(it: {this})", generics.declaration());
                let key = format!("{head}{}", generics.clause());
                traits.entry(key).or_insert((head, Vec::new())).1.push(bound);
            }
        }
        for (key, (head, bounds)) in traits {
            let clause = &key[head.len()..];
            self.add(&format!("{head} -> impl {}{clause} {{ it }}", bounds.join(" + ")));
        }
    }

    /// A function or a constant.
    fn value(&mut self, path: &str, item: &Value, outer: &Value) {
        match tagged(&item["inner"]) {
            ("function", function) => self.function(path, function, outer),
            (_, constant) => {
                let kind = self.speller.kind(&constant["type"]).unwrap_or("_".to_owned());
                self.add(&format!("() {{ is::<{kind}, _>(&{path}); }}"));
            }
        }
    }

    /// A type that implements the trait with the released methods, and no others.
    fn implementor(&mut self, path: &str, definition: &Value) {
        self.speller.this = "Self".to_owned();
        let mut methods = String::new();
        for method in list(&definition["items"]).iter().map(|id| self.item(id)) {
            let function = &method["inner"]["function"];
            let generics = self.speller.generics(&[&function["generics"]]);
            let parameter = |input: &Value| {
                format!("{}: {}", text(&input[0]), self.speller.kind(&input[1]).unwrap())
            };
            let parameters: Vec<String> =
                list(&function["sig"]["inputs"]).iter().map(parameter).collect();
            methods += &format!(
                "fn {}{}({}) -> {}{} {{ unnameable() }} ",
                text(&method["name"]),
                generics.declaration(),
                parameters.join(", "),
                self.speller.kind(&function["sig"]["output"]).unwrap_or("()".to_owned()),
                generics.clause(),
            );
        }
        self.add(&format!("() {{ struct It; impl {path} for It {{ {methods}}} }}"));
        if definition["is_dyn_compatible"] == true {
            self.add(&format!("(_: &dyn {path}) {{}}"));
        }
        self.implementations(&definition["implementations"]);
    }

    fn public(&mut self, path: &str, item: &Value) {
        match tagged(&item["inner"]) {
            ("struct" | "enum", data) => self.data(path, item, data),
            ("function" | "constant" | "static", _) => self.value(path, item, &Value::Null),
            ("trait", definition) => self.implementor(path, definition),
            ("type_alias", alias) if self.speller.kind(&alias["type"]).is_some() => {
                let generics = self.speller.generics(&[&alias["generics"]]);
                self.add(&format!(
                    "{}(it: &{path}{}) {{ is::<{}, _>(it); }}",
                    generics.declaration(),
                    generics.application(),
                    self.speller.kind(&alias["type"]).unwrap(),
                ));
            }
            _ => self.add(&format!("() {{ use {path}; }}")),
        }
    }
}

fn is_non_exhaustive(item: &Value) -> bool {
    list(&item["attrs"]).iter().any(|attribute| attribute == "non_exhaustive")
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut crates: Vec<Value> = Vec::new();
    for file in std::env::args().skip(1) {
        crates.push(serde_json::from_slice(&std::fs::read(file)?)?);
    }
    let krate = crates.first().ok_or("usage: freeze CRATE.json [DEPENDENCY.json]")?;
    let mut public = HashMap::new();
    for krate in &crates {
        for (path, item) in public_paths(krate) {
            public.entry(spelling::definition_path(krate, &item["id"])).or_insert(path);
        }
    }
    let mut uses = Uses { krate, speller: Speller::new(krate, public), lines: Vec::new() };
    let mut first_paths: HashMap<String, String> = HashMap::new();
    for (path, item) in public_paths(krate) {
        let first = first_paths.entry(item["id"].to_string()).or_insert(path.clone());
        if *first == path {
            uses.public(&path, item);
        } else {
            uses.add(&format!("() {{ use {path}; }}"));
        }
    }
    println!("// Written by `freeze` from the release's rustdoc. Never edit it.");
    println!("{}", uses.lines.join("\n"));
    Ok(())
}
