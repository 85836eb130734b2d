//! Small pure programs that always end, with goals whose answers are ground.

use fastrand::Rng;

const PREDICATES: usize = 4;

/// The seed: 1, or the value of `HORNPIPE_SEED`.
pub fn seed() -> u64 {
    std::env::var("HORNPIPE_SEED").map_or(1, |seed| seed.parse().unwrap())
}

/// The text of `count` programs that share no names, and goals for them.
pub fn programs(seed: u64, count: usize) -> (String, Vec<String>) {
    let (mut source, mut goals) = (String::new(), Vec::new());
    for id in 0..count {
        let mut generator =
            Generator { random: Rng::with_seed(seed * 1000 + id as u64), id, arities: Vec::new() };
        source += &format!(
            "d{id}(a{id}). d{id}(b{id}). d{id}(f{id}(a{id})). d{id}(f{id}(f{id}(b{id}))).\n"
        );
        for _ in 0..PREDICATES {
            source += &generator.predicate();
        }
        goals.extend((PREDICATES - 2..PREDICATES).map(|n| generator.goal(n)));
    }
    (source, goals)
}

struct Generator {
    random: Rng,
    id: usize,
    arities: Vec<usize>,
}

impl Generator {
    fn term(&mut self, variables: &[String]) -> String {
        let id = self.id;
        match (self.random.usize(..8), self.random.choice(variables)) {
            (0, _) | (3.., None) => format!("a{id}"),
            (1, _) => format!("b{id}"),
            (2, _) => format!("f{id}({})", self.term(variables)),
            (_, Some(variable)) => variable.clone(),
        }
    }

    /// A predicate that calls earlier ones. Most have a clause for each constructor, or nearly.
    fn predicate(&mut self) -> String {
        let (id, number, arity) = (self.id, self.arities.len(), self.random.usize(2..4));
        let mut firsts = match self.random.usize(..5) {
            0 => vec!["X".to_string()],
            1 => vec!["X".into(), format!("a{id}")],
            _ => vec![format!("a{id}"), format!("b{id}"), format!("f{id}(X)")],
        };
        firsts.truncate(if self.random.usize(..4) == 0 { 2 } else { 3 });
        let mut text = match self.random.usize(..6) {
            0 => {
                format!(":- function p{id}_{number}/{arity}: [{}].\n", self.random.usize(1..=arity))
            }
            1 => format!(":- function p{id}_{number}/{arity}.\n"),
            _ => String::new(),
        };
        for first in firsts {
            let mut variables: Vec<String> =
                first.contains('X').then(|| "X".into()).into_iter().collect();
            let mut args = vec![first];
            if arity == 3 {
                variables.push("Y".into());
                args.push("Y".into());
            }
            let goals: Vec<String> =
                (0..self.random.usize(..3)).map(|_| self.body_goal(&mut variables)).collect();
            args.push(self.term(&variables));
            let body = if goals.is_empty() { "true".into() } else { goals.join(", ") };
            text += &format!("p{id}_{number}({}) :- {body}.\n", args.join(", "));
        }
        self.arities.push(arity);
        text
    }

    fn body_goal(&mut self, variables: &mut Vec<String>) -> String {
        let new = format!("V{}", variables.len());
        let goal = match (self.random.usize(..8), self.random.choice(0..self.arities.len())) {
            (0, _) | (_, None) => format!("{new} = {}", self.term(variables)),
            (1, _) => {
                format!("( {new} = {} ; {new} = {} )", self.term(variables), self.term(variables))
            }
            (choice, Some(callee)) => {
                let mut args: Vec<String> =
                    (0..self.arities[callee]).map(|_| self.term(variables)).collect();
                let place = if choice == 2 { 0 } else { args.len() - 1 };
                args[place].clone_from(&new);
                format!("p{}_{callee}({})", self.id, args.join(", "))
            }
        };
        variables.push(new);
        goal
    }

    /// A call with each argument restricted to a few values, before the call or after it.
    fn goal(&mut self, number: usize) -> String {
        let args = &["A", "B", "C"][..self.arities[number]];
        let mut goals: Vec<String> =
            args.iter().map(|arg| format!("d{}({arg})", self.id)).collect();
        goals.insert(
            self.random.usize(..=args.len()),
            format!("p{}_{number}({})", self.id, args.join(", ")),
        );
        goals.join(", ")
    }
}
