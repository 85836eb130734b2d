//! The types of values.

/// A type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A parameter of a signature or of a data type.
    Var(usize),
    /// Integers.
    Int,
    /// Floats.
    Float,
    /// Proper lists.
    List(Box<Type>),
    /// The data type with this index among the program's, and its arguments.
    Data(usize, Vec<Type>),
}

impl Type {
    fn parts(&self) -> &[Type] {
        match self {
            Type::List(element) => std::slice::from_ref(element),
            Type::Data(_, args) => args,
            _ => &[],
        }
    }

    /// This type and all types inside it.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Type> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let ty = pending.pop()?;
            pending.extend(ty.parts().iter().rev());
            Some(ty)
        })
    }

    /// The numbers of its variables, with repeats.
    pub(crate) fn variables(&self) -> impl Iterator<Item = usize> {
        self.all().filter_map(|ty| if let Type::Var(number) = ty { Some(*number) } else { None })
    }

    /// The type with `value` applied to each of its variables.
    pub(crate) fn substituted(&self, value: &dyn Fn(usize) -> Type) -> Type {
        match self {
            Type::Var(number) => value(*number),
            Type::List(element) => Type::List(Box::new(element.substituted(value))),
            Type::Data(data, args) => {
                Type::Data(*data, args.iter().map(|arg| arg.substituted(value)).collect())
            }
            Type::Int | Type::Float => self.clone(),
        }
    }

    /// Sets what its variables stand for in `instance`.
    pub(crate) fn bind(&self, instance: &Type, values: &mut [Type]) {
        match self {
            Type::Var(number) => values[*number] = instance.clone(),
            _ => self
                .parts()
                .iter()
                .zip(instance.parts())
                .for_each(|(own, other)| own.bind(other, values)),
        }
    }
}
