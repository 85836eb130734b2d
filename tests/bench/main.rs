//! The benchmark: Hornpipe beside its peers, with every result checked. `tests/bench/run` installs
//! the peers and runs it; arguments choose sections by name.

mod competition;
mod demand;
mod everyday;
mod measure;
mod native;
mod papers;
mod prolog;
mod solving;
mod systems;
mod table;
mod tools;

const SECTIONS: &[(&str, fn())] = &[
    ("table1", native::table_1),
    ("deterministic", native::deterministic),
    ("classic", native::classics),
    ("everyday", everyday::programs),
    ("scaling", everyday::scaling),
    ("constraints", solving::constraints),
    ("arithmetic", solving::arithmetic),
    ("tabling", solving::tabling),
    ("turnaround", tools::turnaround),
    ("garbage", tools::garbage),
    ("compile", tools::compiling),
    ("embedding", tools::embedding),
    ("demand", demand::cost),
    ("search", demand::search),
    ("cps", prolog::continuations),
    ("dppd", prolog::specialisation),
    ("derivations", papers::derivations),
    ("rewriting", papers::rewriting),
    ("competition", competition::competition),
    ("reachability", papers::reachability),
    ("streams", papers::streams),
    ("klic", papers::klic),
];

fn main() {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let names: Vec<&str> = SECTIONS.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = chosen.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("there is no section {unknown}; the sections are {}", names.join(", "));
        std::process::exit(2);
    }
    for (name, section) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            section();
            println!();
        }
    }
}
