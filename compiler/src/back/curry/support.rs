//! What Curry already has, and the support code that a module gets when it uses it.
//!
//! The code is in `support.curry`. `{Boxed}`, `{Num}`, `{List}`, `{Element}`, `{Nil}` and `{Cons}`
//! stand for the module's own names there, and `{Operators}` for its table of operators.

use crate::back::support::Support;

/// Keywords, and the functions that generated code calls. Nothing else may take these names.
pub(super) const RESERVED: &str = "as case class data default deriving do else external fcase \
    free hiding if import in infix infixl infixr instance let module newtype of qualified then \
    type where ccall foreign forall primitive interface main \
    failed error not id negate abs signum fromInt truncate ceiling floor min max div mod quot rem \
    pi sqrt exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh \
    set0 set1 set2 set3 set4 set5 set6 set7 isEmpty notEmpty foldValues mapValues \
    valueList boxList intValue roundAway intGcd shiftLeft shiftRight floatPower bitAnd bitOr bitXor";

/// The Prelude's other functions. One that the program defines is hidden on import.
pub(super) const PRELUDE_FUNCTIONS: &str = "aValue compare show showsPrec showList shows showChar \
    showString showParen showTuple readsPrec readList reads readParen read lex minBound maxBound \
    succ pred toEnum fromEnum enumFrom enumFromThen enumFromTo enumFromThenTo recip fromFloat \
    toFloat divMod quotRem toInt even odd fromIntegral realToFrac properFraction round logBase \
    mempty mappend mconcat fmap pure liftA2 empty some many return fail liftM2 sequence sequence_ \
    mapM mapM_ isUpper isLower isAlpha isDigit isAlphaNum isBinDigit isOctDigit isHexDigit \
    isSpace ord chr lines unlines words unwords head tail null length map foldl foldl1 foldr \
    foldr1 filter zip zip3 zipWith zipWith3 unzip unzip3 concat concatMap iterate repeat \
    replicate take drop splitAt takeWhile dropWhile span break reverse and or any all elem \
    notElem lookup seq ensureNotFree ensureSpine normalForm groundNormalForm const asTypeOf curry \
    uncurry flip until otherwise ifThenElse maybe either fst snd getChar getLine putChar putStr \
    putStrLn print readFile writeFile appendFile userError ioError catch success solve doSolve \
    constrEq anyOf unknown apply cond";

/// The Prelude's types and classes.
pub(super) const PRELUDE_TYPES: &str = "Char Int Float Bool Ordering Maybe Either Data Eq Ord Show \
    ShowS Read ReadS Bounded Enum Num Fractional Real Integral RealFrac Floating Monoid Functor \
    Applicative Alternative Monad MonadFail String IO FilePath IOError Success DET Values";

/// The Prelude's constructors, by the import item that hides them.
pub(super) const PRELUDE_CONSTRUCTORS: [(&str, &str); 4] = [
    ("Maybe (..)", "Just Nothing"),
    ("Either (..)", "Left Right"),
    ("Ordering (..)", "LT EQ GT"),
    ("IOError (..)", "IOError UserError FailError NondetError"),
];

pub(super) const SET_FUNCTIONS: [&str; 8] =
    ["set0", "set1", "set2", "set3", "set4", "set5", "set6", "set7"];

/// The support code's types and classes. Its other names with a capital are constructors.
pub(super) const TYPES: [&str; 3] = ["Term", "Answers", "ToTerm"];

/// The Prelude's methods that the support code defines for its own types. They cannot be hidden.
pub(super) const METHODS: &str = "compare fmap pure fromFloat";

pub(super) fn pieces() -> Support {
    Support::new(include_str!("support.curry"), "--# ")
}

/// Asks for the piece with this name, if there is one, and for all that its text mentions.
pub(super) fn want(support: &mut Support, name: &str) {
    support.want_with(name, &|text| words(text).map(|(_, word)| word).collect());
}

/// The identifiers of Curry text outside comments and literals, with their offsets.
pub(super) fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    let is_inside = |byte: &u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte);
    std::iter::from_fn(move || {
        while let Some(&byte) = bytes.get(at) {
            let start = at;
            at += 1;
            match byte {
                b'-' if bytes.get(at) == Some(&b'-') => {
                    at += bytes[at..].iter().take_while(|byte| **byte != b'\n').count()
                }
                b'"' | b'\'' => {
                    while bytes.get(at).is_some_and(|next| *next != byte) {
                        at += if bytes[at] == b'\\' { 2 } else { 1 };
                    }
                    at += 1;
                }
                _ if is_inside(&byte) => {
                    at += bytes[at..].iter().take_while(|byte| is_inside(byte)).count();
                    return Some((start, &text[start..at]));
                }
                _ => {}
            }
        }
        None
    })
}

/// A piece with each of its words as the module spells it.
pub(super) fn respelled(text: &str, spelled: impl Fn(&str) -> String) -> String {
    let (mut new, mut done) = (String::new(), 0);
    for (start, word) in words(text) {
        if !text[..start].ends_with('{') {
            new += &text[done..start];
            new += &spelled(word);
            done = start + word.len();
        }
    }
    new + &text[done..]
}
