//! Random programs with cuts, output and text, whose goals always end and get ground inputs.
//!
//! Each predicate takes a list of integers and an integer, and gives an integer.

use fastrand::Rng;

const PREDICATES: usize = 4;

/// `count` programs that share no names, and a `main/0` that prints all their answers in order.
pub fn programs(seed: u64, count: usize, has_text: bool) -> String {
    let mut source = String::new();
    for id in 0..count {
        let random = Rng::with_seed(seed * 1000 + id as u64);
        let mut own =
            Generator { random, id, has_text, defined: 0, numbers: vec![], lists: vec![] };
        (0..PREDICATES).for_each(|_| source += &own.predicate());
        source += &format!(
            "run{id} :- member(Xs, [[], [2], [1, 3, 0]]), member(N, [0, 2]), p{id}_{}(Xs, N, R), \
             format(\"{id}: ~w ~d ~d~n\", [Xs, N, R]), fail.\nrun{id}.\n",
            PREDICATES - 1
        );
    }
    let runs: Vec<String> = (0..count).map(|id| format!("run{id}")).collect();
    format!(":- style_check(-singleton).\n{source}main :- {}.\n", runs.join(", "))
}

struct Generator {
    random: Rng,
    id: usize,
    has_text: bool,
    /// How many predicates may be called.
    defined: usize,
    /// The variables that are bound.
    numbers: Vec<String>,
    lists: Vec<String>,
}

impl Generator {
    fn predicate(&mut self) -> String {
        let (name, mut text) = (format!("p{}_{}", self.id, self.defined), String::new());
        for _ in 0..self.random.usize(2..4) {
            let list = ["[]", "[H|T]", "[H|T]", "L"][self.random.usize(..4)];
            let count = ["N", "N", "N", "0"][self.random.usize(..4)];
            let named = |names: &[&str]| {
                let bound = names.iter().filter(|name| list.contains(**name) || count == **name);
                bound.map(|name| name.to_string()).collect()
            };
            (self.numbers, self.lists) = (named(&["H", "N"]), named(&["T", "L"]));
            let mut goals: Vec<String> =
                (0..self.random.usize(..4)).map(|_| self.goal(2)).collect();
            if list == "[H|T]" && self.random.bool() {
                let call = format!("{name}(T, {}, {})", self.number(), self.new_number());
                goals.push(call);
            }
            goals.extend((self.random.usize(..5) == 0).then(|| "!".into()));
            let body = if goals.is_empty() { "true".into() } else { goals.join(", ") };
            text += &format!("{name}({list}, {count}, {}) :- {body}.\n", self.number());
        }
        self.defined += 1;
        text
    }

    fn number(&mut self) -> String {
        let known = self.random.choice(&self.numbers).filter(|_| self.random.usize(..5) > 0);
        known.cloned().unwrap_or_else(|| self.random.usize(..4).to_string())
    }

    fn list(&mut self) -> String {
        let known = self.random.choice(&self.lists).cloned().filter(|_| self.random.bool());
        known.unwrap_or_else(|| format!("[{}, {}]", self.number(), self.number()))
    }

    fn new_number(&mut self) -> String {
        self.numbers.push(format!("V{}", self.random.u32(..)));
        self.numbers[self.numbers.len() - 1].clone()
    }

    /// A goal whose bindings are not used after it.
    fn inner(&mut self, depth: usize) -> String {
        let (numbers, lists) = (self.numbers.len(), self.lists.len());
        let goal = format!("{}, {}", self.goal(depth), self.goal(depth));
        self.numbers.truncate(numbers);
        self.lists.truncate(lists);
        goal
    }

    fn goal(&mut self, depth: usize) -> String {
        let (a, b, list) = (self.number(), self.number(), self.list());
        match self.random.usize(..if depth == 0 { 11 } else { 16 }) {
            0 => "!".into(),
            1 => format!("{a} {} {b}", ["<", ">=", "=\\=", "=", "\\=="][self.random.usize(..5)]),
            2 => format!("{} is ({a} * 3 - {b}) mod 5", self.new_number()),
            3 => format!("member({}, {list})", self.new_number()),
            4 => format!("write({a}), write(' ')"),
            5 if self.has_text => {
                let (atom, codes) = (format!("A{}", self.random.u32(..)), self.new_number());
                format!(
                    "atom_concat(x, {a}, {atom}), writeq({atom}-{list}), atom_length({atom}, {codes})"
                )
            }
            5 | 6 => format!("between({a}, 2, {})", self.new_number()),
            7..=10 if self.defined > 0 => {
                let callee = format!("p{}_{}", self.id, self.random.usize(..self.defined));
                let result = if self.random.usize(..4) == 0 { b } else { self.new_number() };
                format!("{callee}({list}, {a}, {result})")
            }
            7..=10 => format!("length({list}, {})", self.new_number()),
            11 => format!("\\+ ({})", self.inner(depth - 1)),
            12 => {
                let [test, then, otherwise] = [(); 3].map(|()| self.inner(depth - 1));
                format!(
                    "( {test} -> {then}, {0} = {a} ; {otherwise}, {0} = {b} )",
                    self.new_number()
                )
            }
            13 => {
                let [first, second] = [(); 2].map(|()| self.inner(depth - 1));
                format!("( {first}, {0} = {a} ; {second}, {0} = {b} )", self.new_number())
            }
            14 => format!("once(({}))", self.inner(depth - 1)),
            _ => {
                let (item, all) = (self.new_number(), format!("L{}", self.random.u32(..)));
                let goal = self.inner(depth - 1);
                self.numbers.pop();
                self.lists.push(all.clone());
                format!("findall({item}, (member({item}, {list}), {goal}), {all})")
            }
        }
    }
}
