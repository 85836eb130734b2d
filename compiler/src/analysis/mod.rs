//! Facts about a Horn program. Nothing here changes the program that it is given.

mod call_graph;

pub use call_graph::{CallGraph, goal_arguments};
