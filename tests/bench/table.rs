//! Printing results as Markdown tables, with the verdict on each target.

use crate::measure::Measure;

pub fn start(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn row(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", cells.into_iter().collect::<Vec<String>>().join(" | "));
}

/// A number with about three significant digits.
pub fn figure(value: f64) -> String {
    let places = (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.places$}")
}

pub fn seconds(measure: &Measure) -> String {
    figure(measure.seconds)
}

pub fn megabytes(measure: &Measure) -> String {
    format!("{:.0}", measure.megabytes)
}

/// The ratios of one column.
#[derive(Default)]
pub struct Ratios(Vec<f64>);

impl Ratios {
    /// Records how many times as long `slow` took as `fast`, and gives that as a cell.
    pub fn add(&mut self, slow: &Measure, fast: &Measure) -> String {
        self.record(slow.seconds / fast.seconds)
    }

    pub fn record(&mut self, ratio: f64) -> String {
        self.0.push(ratio);
        figure(ratio)
    }

    /// The geometric mean.
    pub fn mean(&self) -> f64 {
        (self.0.iter().map(|ratio| ratio.ln()).sum::<f64>() / self.0.len() as f64).exp()
    }

    pub fn least(&self) -> f64 {
        self.0.iter().copied().fold(f64::INFINITY, f64::min)
    }

    pub fn most(&self) -> f64 {
        self.0.iter().copied().fold(0.0, f64::max)
    }
}

fn verdict(what: &str, value: f64, target: String, is_met: bool) {
    let note = if is_met { "" } else { ": **missed**" };
    print!("\n{what}: {} (target {target}{note}).", figure(value));
}

pub fn at_least(what: &str, value: f64, target: f64) {
    verdict(what, value, format!("at least {target}"), value >= target);
}

pub fn at_most(what: &str, value: f64, target: f64) {
    verdict(what, value, format!("at most {target}"), value <= target);
}
