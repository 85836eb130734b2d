//! Reads data types and signatures off a round of inference in which nothing clashed.

use super::infer::Inference;
use super::store::{Id, Node, Store};
use super::{DataType, Locals, Sort, Type, Types};
use crate::analysis::{CallGraph, Symbol};
use hornpipe_runtime::syntax::deep;
use rustc_hash::FxHashMap;

/// A type with more parameters than this is easier to read with none.
const MAX_PARAMETERS: usize = 3;

struct Summary {
    store: Store,
    /// The index in [`Types::data`] of each class.
    index: FxHashMap<Id, usize>,
    /// For each data type, its class and the fields of all its constructors, if it was inferred.
    classes: Vec<Option<(Id, Vec<Id>)>>,
    /// For each inferred data type, the variables that are its parameters.
    parameters: Vec<Vec<Id>>,
}

/// The types, and those of the variables of the predicates from `first` on.
pub(super) fn summarise(inference: Inference, first: usize) -> (Types, Locals) {
    let Inference { mut store, declarations, constructors, open, signatures, clauses, .. } =
        inference;
    let mut types = Types { data: declarations.data.clone(), ..Types::default() };
    types.constructors.clone_from(&declarations.constructors);
    // A successor holds a number, even in a program that never looks inside one.
    if let Some(&class) = constructors.get(&Symbol::Functor("s".into(), 1))
        && let Node::Var { .. } = store.get(class + 1)
    {
        store.unify(class + 1, class);
    }
    let mut index = FxHashMap::default();
    let mut classes = vec![None; types.data.len()];
    for (&data, &class) in &open {
        let data = *index.entry(store.find(class)).or_insert(data);
        classes[data] = Some((class, Vec::new()));
    }
    for (symbol, &class) in &constructors {
        let data = *index.entry(store.find(class)).or_insert(classes.len());
        if data == classes.len() {
            classes.push(None);
            types.data.push(DataType::default());
        }
        let (_, fields) = classes[data].get_or_insert((class, Vec::new()));
        fields.extend(class + 1..=class + symbol.arity());
    }
    let mut summary = Summary { store, index, classes, parameters: Vec::new() };
    // A declaration cannot pass parameters on to an open type, so then there are none.
    while summary.find_parameters(if open.is_empty() { MAX_PARAMETERS } else { 0 }) {}
    for (symbol, class) in constructors {
        let data = summary.index[&summary.store.find(class)];
        let mut variables = summary.parameters[data].clone();
        types.data[data].parameters = variables.len();
        let fields = (class + 1..=class + symbol.arity()).map(|f| summary.read(f, &mut variables));
        let fields = fields.collect();
        types.constructors.insert(symbol.clone(), (data, types.data[data].constructors.len()));
        types.data[data].constructors.push((symbol, fields));
    }
    let mut locals = Locals::new();
    for (arguments, clauses) in signatures.into_iter().zip(clauses) {
        let mut variables = Vec::new();
        types.signatures.push(arguments.map(|ty| summary.read(ty, &mut variables)).collect());
        if types.signatures.len() > first {
            let own = clauses.first().map_or(0..0, |clause| clause.variables.clone());
            locals.push(own.map(|ty| summary.read(ty, &mut variables)).collect());
        }
        let sorts = clauses.into_iter().map(|c| c.variables.map(|ty| summary.sort(ty)).collect());
        types.sorts.push(sorts.collect());
    }
    (types, locals)
}

impl Summary {
    /// Finds each type's parameters. A type with more than `limit` takes their place itself, and
    /// then the answer is true and the search must be repeated.
    fn find_parameters(&mut self, limit: usize) -> bool {
        let count = self.classes.len();
        let (mut own, mut edges) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (data, class) in self.classes.clone().into_iter().enumerate() {
            for field in class.into_iter().flat_map(|(_, fields)| fields) {
                self.leaves(field, &mut own[data], &mut edges[data]);
            }
        }
        self.parameters = vec![Vec::new(); count];
        let mut closed = false;
        for component in CallGraph::from_edges(edges.clone()).components() {
            let inherited = component.iter().flat_map(|&data| &edges[data]);
            let inherited = inherited.flat_map(|&inner| &self.parameters[inner]);
            let mut variables: Vec<Id> =
                component.iter().flat_map(|&data| &own[data]).chain(inherited).copied().collect();
            variables.retain(|&id| matches!(self.store.peek(id), Node::Var { .. }));
            variables.sort_unstable();
            variables.dedup();
            if let Some((class, _)) = self.classes[component[0]].as_ref()
                && variables.len() > limit
            {
                variables.drain(..).for_each(|variable| self.store.unify(variable, *class));
                closed = true;
            }
            component.iter().for_each(|&data| self.parameters[data].clone_from(&variables));
        }
        closed
    }

    fn leaves(&mut self, id: Id, variables: &mut Vec<Id>, classes: &mut Vec<usize>) {
        let id = self.store.find(id);
        match self.store.get(id) {
            Node::Var { .. } => variables.push(id),
            Node::Class => classes.extend(self.index.get(&id)),
            Node::List { element, .. } => deep(|| self.leaves(element, variables, classes)),
            Node::Declared(_, args) => {
                args.iter().for_each(|&arg| deep(|| self.leaves(arg, variables, classes)));
            }
            _ => {}
        }
    }

    /// The type of `id`, with type variables numbered by their place in `variables`.
    fn read(&mut self, id: Id, variables: &mut Vec<Id>) -> Type {
        let id = self.store.find(id);
        let (data, args) = match self.store.get(id) {
            Node::Number(Some(true)) => return Type::Float,
            Node::Number(_) => return Type::Int,
            Node::List { element, .. } => {
                return Type::List(Box::new(deep(|| self.read(element, variables))));
            }
            Node::Declared(data, args) => (data, args.into_vec()),
            Node::Class => (self.index[&id], self.parameters[self.index[&id]].clone()),
            _ => {
                let known = variables.iter().position(|&other| other == id);
                variables.extend(known.is_none().then_some(id));
                return Type::Var(known.unwrap_or(variables.len() - 1));
            }
        };
        Type::Data(data, args.into_iter().map(|arg| deep(|| self.read(arg, variables))).collect())
    }

    fn sort(&mut self, id: Id) -> Sort {
        match self.store.get(id) {
            Node::Number(Some(true)) => Sort::Float,
            Node::Number(_) => Sort::Int,
            Node::Var { .. } => Sort::Open,
            _ => {
                let mut variables = Vec::new();
                self.read(id, &mut variables);
                if variables.is_empty() { Sort::Closed } else { Sort::Open }
            }
        }
    }
}
