//! Small programs with cuts, conditions, arithmetic, errors and effects, and goals in many modes.
//!
//! The first argument of each predicate counts down, so every goal ends.

use fastrand::Rng;

const PREDICATES: usize = 4;
const GOALS: usize = 12;

/// The text of `count` programs that share no names. The answers of `t/1` are their outcomes.
pub fn programs(seed: u64, count: usize) -> String {
    let (mut rules, mut goals) = (String::new(), String::new());
    for id in 0..count {
        let random = Rng::with_seed(seed * 1000 + id as u64);
        let mut generator = Generator { random, id, number: 0, variables: 0, wild: id % 2 == 0 };
        for number in 0..PREDICATES {
            generator.number = number;
            rules += &generator.predicate();
        }
        goals.extend((0..GOALS).map(|_| generator.goal()));
    }
    format!(
        ":- style_check(-singleton), style_check(-no_effect).
         :- dynamic note/1.
         outcome(Goal, Goal-Answers-Notes) :-
             retractall(note(_)),
             catch(findall(Goal, limit(8, Goal), Answers), Ball, kind(Ball, Answers)),
             findall(Note, limit(5, note(Note)), Notes).
         kind(Ball, Kind) :- ( Ball = error(_, _) -> Kind = error ; Kind = Ball ).
         row(0, a). row(1, [2]). row(1, f(a, 0)). row([], 2).
         upto(L, H, L) :- L =< H.
         upto(L, H, X) :- L < H, M is L + 1, upto(M, H, X).
         stop_at(X, [X|_]) :- X == a, !.
         stop_at(X, [X|_]).
         stop_at(X, [_|Xs]) :- stop_at(X, Xs).
         related(X, Y) :- row(X, Z), member(Y, [Z, X]).
         {rules}{goals}"
    )
}

struct Generator {
    random: Rng,
    id: usize,
    /// The predicate that is being written.
    number: usize,
    /// How many variables the clause has so far.
    variables: usize,
    /// Whether it uses effects and unbound variables freely. The others suit the function tier.
    wild: bool,
}

impl Generator {
    fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        items[self.random.usize(..items.len())]
    }

    fn new_variable(&mut self) -> String {
        self.variables += 1;
        format!("V{}", self.variables)
    }

    fn variable(&mut self) -> String {
        if self.variables == 0 || self.wild && self.random.usize(..8) == 0 {
            return self.new_variable();
        }
        format!("V{}", self.random.usize(1..=self.variables))
    }

    fn term(&mut self, depth: usize, variable: fn(&mut Generator) -> String) -> String {
        match self.random.usize(if depth == 0 { 3..12 } else { 0..12 }) {
            0 | 1 => format!("[{}|{}]", self.term(0, variable), self.term(depth - 1, variable)),
            2 => format!("f({},{})", self.term(depth - 1, variable), self.term(0, variable)),
            3 | 4 => self.pick(&["[]", "a", "0", "1", "2"]).into(),
            _ => variable(self),
        }
    }

    fn value(&mut self) -> String {
        let values = ["0", "1", "2", "7", "-3", "2.5", "1152921504606846975", "a", "[]", "[1,2]"];
        match self.random.usize(..8) {
            0 => format!("f({},{})", self.value(), self.value()),
            1 => format!("[{}|{}]", self.value(), self.value()),
            _ => self.pick(&values).into(),
        }
    }

    fn test(&mut self) -> String {
        let (a, b) = (self.variable(), self.term(1, Generator::variable));
        match self.random.usize(..9) {
            6 => format!("\\+ ( {} )", self.test()),
            7 => format!("( {} ; {} )", self.test(), self.test()),
            8 => format!("( {} -> {} ; {} )", self.test(), self.test(), self.test()),
            0 => format!("{}({a})", self.pick(&["var", "nonvar", "atomic", "integer", "compound"])),
            1 => format!("integer({a}), {a} {} 1", self.pick(&["<", ">=", "=:=", "=\\="])),
            2 => format!("ground({a}-({b})), {a} {} {b}", self.pick(&["@<", "@>="])),
            3 => format!("{a} = {}", self.term(1, Generator::new_variable)),
            _ => format!("{a} {} {b}", self.pick(&["==", "\\==", "\\="])),
        }
    }

    fn call(&mut self) -> String {
        let (id, callee) = (self.id, self.random.usize(..=self.number));
        let input = self.term(1, Generator::variable);
        let output = match self.random.usize(..5) {
            0 => self.term(1, Generator::variable),
            _ => self.new_variable(),
        };
        if callee < self.number {
            return format!("p{id}_{callee}(N, {input}, {output})");
        }
        let less = self.new_variable();
        format!("N > 0, {less} is N - 1, p{id}_{callee}({less}, {input}, {output})")
    }

    /// A goal with a few answers, of the kinds that are copied into their callers.
    fn generator(&mut self) -> String {
        let list = [(); 3].map(|()| self.term(1, Generator::variable)).join(", ");
        let [a, b] = [(); 2].map(|()| match self.random.usize(..3) {
            0 => self.term(1, Generator::variable),
            _ => self.new_variable(),
        });
        match self.random.usize(..7) {
            0 => format!("member({a}, [{list}])"),
            1 => format!("select({a}, [{list}], {b})"),
            2 => format!("stop_at({a}, [{list}])"),
            3 => format!("between(1, N, {})", self.new_variable()),
            4 => format!("upto(0, N, {})", self.new_variable()),
            5 => format!("row({a}, {b})"),
            _ => format!("related({a}, {b})"),
        }
    }

    fn body_goal(&mut self, depth: usize) -> String {
        let kinds = if self.wild { 18 } else { 11 };
        match self.random.usize(usize::from(depth == 0) * 2..kinds) {
            0 | 1 => self.conditional(depth - 1),
            2 if self.wild => format!("{}, {}", self.generator(), self.body(0)),
            2..=5 => self.call(),
            6 | 7 => self.test(),
            8 => "!".into(),
            9 => {
                let (x, operator) = (self.variable(), self.pick(&["+", "*", "-", "//", "mod"]));
                format!("number({x}), {} is {x} {operator} N", self.new_variable())
            }
            10 => format!("{1} = {0}", self.term(2, Generator::variable), self.new_variable()),
            _ if depth == 0 => self.call(),
            11 => format!("( {} ; {} )", self.body(depth - 1), self.body(depth - 1)),
            12 => format!("\\+ ( {} )", self.body(depth - 1)),
            13 => format!("( {} *-> {} ; {} )", self.call(), self.body(0), self.body(0)),
            14 => format!("catch(( {} ), ball, ( {} ))", self.body(depth - 1), self.body(0)),
            15 => format!("( {} -> throw(ball) ; true )", self.test()),
            16 => format!("assertz(note({}))", self.random.usize(..9)),
            _ => {
                let goal = self.call();
                format!("findall({}, ( {goal} ), {})", self.variable(), self.new_variable())
            }
        }
    }

    /// An if-then-else whose branches both give the same new variable a value.
    fn conditional(&mut self, depth: usize) -> String {
        let (before, mut most) = (self.variables, 0);
        let condition = match self.random.usize(..5) {
            0 => format!("{}, {}", self.generator(), self.test()),
            1 | 2 => self.test(),
            _ => self.call(),
        };
        let [then, otherwise] = [(); 2].map(|()| {
            let branch = format!("{}, ? = {}", self.body(depth), self.term(1, Generator::variable));
            (most, self.variables) = (most.max(self.variables), before);
            branch
        });
        self.variables = if self.wild { most } else { before };
        let result = self.new_variable();
        format!("( {condition} -> {then} ; {otherwise} )").replace('?', &result)
    }

    fn body(&mut self, depth: usize) -> String {
        let goals: Vec<String> =
            (0..self.random.usize(..3)).map(|_| self.body_goal(depth)).collect();
        if goals.is_empty() { "true".into() } else { goals.join(", ") }
    }

    fn predicate(&mut self) -> String {
        let clause = |_| {
            self.variables = 0;
            let input = self.term(1, Generator::new_variable);
            let guard = if self.random.bool() { self.test() + ", !" } else { "true".into() };
            let body = self.body(2);
            let output = self.term(2, Generator::variable);
            format!("p{}_{}(N, {input}, {output}) :- {guard}, {body}.\n", self.id, self.number)
        };
        (0..3).map(clause).collect()
    }

    fn goal(&mut self) -> String {
        let number = self.random.usize(..PREDICATES);
        let [input, output] = match self.random.usize(..8) {
            0 => ["_".into(), self.value()],
            1 => [self.value(), self.value()],
            2 => [self.pick(&["_", "[_|_]", "f(_,X)", "X"]).into(), "X".into()],
            3 => [self.value(), self.pick(&["[_|_]", "f(_,_)"]).into()],
            _ => [self.value(), "_".into()],
        };
        let depth = self.random.usize(..4);
        format!("t(R) :- outcome(p{}_{number}({depth}, {input}, {output}), R).\n", self.id)
    }
}
