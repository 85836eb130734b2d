//! The names of the evaluable functors and comparisons.

use std::cmp::Ordering;

macro_rules! operators {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident = $name:literal $(| $alias:literal)*,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $kind {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl $kind {
            /// The operator with this name.
            pub fn from_name(name: &str) -> Option<$kind> {
                match name {
                    $($name $(| $alias)* => Some($kind::$variant),)*
                    _ => None,
                }
            }

            /// The operator's name.
            pub fn name(self) -> &'static str {
                match self {
                    $($kind::$variant => $name,)*
                }
            }
        }
    };
}

operators! {
    /// An evaluable functor with one argument.
    Unary {
        Negate = "-", Plus = "+", Abs = "abs", Sign = "sign", Not = "\\", Msb = "msb", Lsb = "lsb",
        PopCount = "popcount", Succ = "succ", Float = "float", Round = "round" | "integer",
        Truncate = "truncate" | "trunc", Floor = "floor", Ceiling = "ceiling" | "ceil",
        IntegerPart = "float_integer_part", FractionalPart = "float_fractional_part",
        Sqrt = "sqrt", Sin = "sin", Cos = "cos", Tan = "tan", Cot = "cot", Asin = "asin",
        Acos = "acos", Atan = "atan", Sinh = "sinh", Cosh = "cosh", Tanh = "tanh",
        Asinh = "asinh", Acosh = "acosh", Atanh = "atanh", Exp = "exp", Log = "log",
        Log2 = "log2", Log10 = "log10",
    }
}

operators! {
    /// An evaluable functor with two arguments.
    Binary {
        Add = "+", Subtract = "-", Multiply = "*", Divide = "/", Quotient = "//", Mod = "mod",
        Rem = "rem", Div = "div", Min = "min", Max = "max", Power = "**", IntPower = "^",
        ShiftRight = ">>", ShiftLeft = "<<", And = "/\\", Or = "\\/", Xor = "xor", Gcd = "gcd",
        Lcm = "lcm", Atan2 = "atan2" | "atan", CopySign = "copysign", LogBase = "log",
    }
}

operators! {
    /// An arithmetic comparison.
    Comparison {
        Less = "<", Greater = ">", AtMost = "=<", AtLeast = ">=", Equal = "=:=", Unequal = "=\\=",
    }
}

impl Comparison {
    /// Whether it holds for numbers in this order; `None` means that one of them is NaN.
    #[inline(always)]
    pub fn holds(self, order: Option<Ordering>) -> bool {
        let Some(order) = order else { return self == Comparison::Unequal };
        match self {
            Comparison::Less => order.is_lt(),
            Comparison::Greater => order.is_gt(),
            Comparison::AtMost => order.is_le(),
            Comparison::AtLeast => order.is_ge(),
            Comparison::Equal => order.is_eq(),
            Comparison::Unequal => order.is_ne(),
        }
    }
}
