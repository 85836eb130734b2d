//! Types under construction: a union-find graph in which no unification fails.

use hornpipe_runtime::syntax::deep;
use rustc_hash::FxHashMap;

/// Lists nested deeper than this are boxed, which keeps every type small.
const MAX_DEPTH: usize = 24;

pub(super) type Id = usize;

#[derive(Clone, Debug)]
pub(super) enum Node {
    Link(Id),
    /// A variable. One that is part of a constructor's type is global, and is never copied.
    Var {
        global: bool,
    },
    /// A number, and whether it is a float, if that is known.
    Number(Option<bool>),
    /// A list and the type of its elements. The `shape` is a [`Node::Shape`] that it shares with
    /// all instances of the same signature, for they are boxed together or not at all.
    List {
        element: Id,
        shape: Id,
    },
    Shape {
        boxed: bool,
    },
    /// An inferred data type.
    Class,
    /// A declared data type and its arguments.
    Declared(usize, Box<[Id]>),
}

#[derive(Default)]
pub(super) struct Store {
    nodes: Vec<Node>,
    /// Whether two types clashed since this was last cleared.
    pub clashed: bool,
}

impl Store {
    pub fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn var(&mut self) -> Id {
        self.add(Node::Var { global: false })
    }

    pub fn list(&mut self, element: Id) -> Id {
        let shape = self.add(Node::Shape { boxed: false });
        self.add(Node::List { element, shape })
    }

    pub fn find(&mut self, mut id: Id) -> Id {
        while let Node::Link(parent) = self.nodes[id] {
            if let Node::Link(grandparent) = self.nodes[parent] {
                self.nodes[id] = Node::Link(grandparent);
            }
            id = parent;
        }
        id
    }

    /// The node at the root of `id`'s set.
    pub fn get(&mut self, id: Id) -> Node {
        let root = self.find(id);
        self.nodes[root].clone()
    }

    /// The same as [`Store::get`], for callers that cannot change the store.
    pub fn peek(&self, mut id: Id) -> &Node {
        while let Node::Link(parent) = self.nodes[id] {
            id = parent;
        }
        &self.nodes[id]
    }

    pub fn unify(&mut self, a: Id, b: Id) {
        let (a, b) = (self.find(a), self.find(b));
        if a == b {
            return;
        }
        match (self.nodes[a].clone(), self.nodes[b].clone()) {
            (Node::Var { global }, _) => self.bind(a, global, b),
            (_, Node::Var { global }) => self.bind(b, global, a),
            (Node::Number(Some(x)), Node::Number(Some(y))) if x != y => {
                self.clashed = true;
                self.nodes[b] = Node::Class;
                self.nodes[a] = Node::Link(b);
            }
            (Node::Number(x), Node::Number(y)) => self.merge(a, b, Node::Number(x.or(y))),
            (Node::Shape { boxed: x }, Node::Shape { boxed: y }) => {
                self.merge(a, b, Node::Shape { boxed: x || y });
            }
            (Node::Class, Node::Class) => self.merge(a, b, Node::Class),
            (Node::List { element: x, shape: s }, Node::List { element: y, shape: t }) => {
                self.unify(s, t);
                deep(|| self.unify(x, y));
            }
            (Node::Declared(x, xs), Node::Declared(y, ys)) if x == y => {
                xs.iter().zip(&ys).for_each(|(&x, &y)| deep(|| self.unify(x, y)));
            }
            (Node::List { .. }, _) => self.box_list(a, b),
            (_, Node::List { .. }) => self.box_list(b, a),
            (Node::Number(_), _) => self.box_number(a, b),
            (_, Node::Number(_)) => self.box_number(b, a),
            _ => self.clashed = true,
        }
    }

    fn merge(&mut self, a: Id, b: Id, merged: Node) {
        self.nodes[a.min(b)] = merged;
        self.nodes[a.max(b)] = Node::Link(a.min(b));
    }

    fn box_number(&mut self, number: Id, other: Id) {
        self.clashed = true;
        // A declared type may hold this very number, and no type may contain itself.
        let has_parts = matches!(&self.nodes[other], Node::Declared(_, args) if !args.is_empty());
        self.nodes[number] = if has_parts { Node::Class } else { Node::Link(other) };
    }

    fn box_list(&mut self, list: Id, other: Id) {
        self.make_class(list);
        self.unify(list, other);
    }

    fn make_class(&mut self, list: Id) {
        if let Node::List { shape, .. } = self.nodes[list] {
            let shape = self.find(shape);
            self.nodes[shape] = Node::Shape { boxed: true };
            self.nodes[list] = Node::Class;
        }
        self.clashed = true;
    }

    fn bind(&mut self, var: Id, global: bool, value: Id) {
        if self.admit(var, global, value, 0) {
            self.nodes[var] = Node::Link(value);
        } else {
            self.clashed = true;
        }
    }

    /// Prepares `id` to be part of the value of `var`, by boxing a list that holds `var` itself.
    /// Says whether that was enough.
    fn admit(&mut self, var: Id, global: bool, id: Id, depth: usize) -> bool {
        let id = self.find(id);
        match self.nodes[id].clone() {
            Node::Var { global: was } => {
                self.nodes[id] = Node::Var { global: was || global };
                id != var
            }
            Node::List { element, .. } => {
                if depth >= MAX_DEPTH || !self.admit(var, global, element, depth + 1) {
                    self.make_class(id);
                }
                true
            }
            Node::Declared(_, args) => {
                depth < MAX_DEPTH && args.iter().all(|&arg| self.admit(var, global, arg, depth + 1))
            }
            _ => true,
        }
    }

    /// A copy of `id` with new variables in place of those that are not global.
    pub fn instantiate(&mut self, id: Id, copies: &mut FxHashMap<Id, Id>) -> Id {
        let id = self.find(id);
        match self.nodes[id].clone() {
            Node::Var { global: false } => *copies.entry(id).or_insert_with(|| self.var()),
            Node::List { element, shape } => match deep(|| self.instantiate(element, copies)) {
                copy if copy == self.find(element) => id,
                element => self.add(Node::List { element, shape }),
            },
            Node::Declared(data, args) if !args.is_empty() => {
                let args = args.iter().map(|&arg| deep(|| self.instantiate(arg, copies))).collect();
                self.add(Node::Declared(data, args))
            }
            _ => id,
        }
    }
}
