//! What Curry already has, and the few functions that a module may need besides.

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

/// The definitions that a module gets when it uses them. `{Term}`, `{Num}`, `{Nil}` and `{Cons}`
/// stand for the module's own names.
pub(super) const HELPERS: [(&str, &str); 11] = [
    (
        "valueList",
        "valueList :: Values a -> [a]\nvalueList vs = foldValues (++) [] (mapValues (: []) vs)",
    ),
    (
        "boxList",
        "boxList :: [{Element}] -> {List}\nboxList [] = {Nil}\nboxList (x:xs) = {Cons} x (boxList xs)",
    ),
    (
        "intValue",
        "intValue :: {Term} -> Int\nintValue term = case term of\n  {Num} n -> n\n  \
         _ -> error \"type error: a number was expected\"",
    ),
    (
        "roundAway",
        "-- Rounds a half away from zero, as Prolog does.\nroundAway :: Float -> Int\n\
         roundAway x = if abs (x - fromInt n) >= 0.5 then n + truncate (signum x) else n\n  \
         where n = truncate x",
    ),
    (
        "floatPower",
        "-- `**` goes through logarithms, so it is inexact and takes no negative base.\n\
         floatPower :: Float -> Float -> Float\n\
         floatPower x y\n  | y == 0.5 = sqrt x\n  | abs y > 1.0e18 || y /= fromInt n = x ** y\n  \
         | n >= 0 = x ^ n\n  | n < 0 = 1.0 / x ^ negate n\n  where n = truncate y",
    ),
    (
        "intGcd",
        "intGcd :: Int -> Int -> Int\nintGcd a b = if b == 0 then abs a else intGcd b (a `rem` b)",
    ),
    (
        "bitAnd",
        "bitAnd :: Int -> Int -> Int\n\
         bitAnd a b\n  | a == 0 = 0\n  | a == -1 = b\n  \
         | True = 2 * bitAnd (a `div` 2) (b `div` 2) + min (a `mod` 2) (b `mod` 2)",
    ),
    (
        "bitOr",
        "bitOr :: Int -> Int -> Int\n\
         bitOr a b\n  | a == 0 = b\n  | a == -1 = -1\n  \
         | True = 2 * bitOr (a `div` 2) (b `div` 2) + max (a `mod` 2) (b `mod` 2)",
    ),
    (
        "bitXor",
        "bitXor :: Int -> Int -> Int\n\
         bitXor a b\n  | a == 0 = b\n  | a == -1 = -1 - b\n  \
         | True = 2 * bitXor (a `div` 2) (b `div` 2) + (a `mod` 2 + b `mod` 2) `mod` 2",
    ),
    (
        "shiftLeft",
        "shiftLeft :: Int -> Int -> Int\n\
         shiftLeft a n = if n >= 0 then a * 2 ^ n else a `div` 2 ^ negate n",
    ),
    (
        "shiftRight",
        "shiftRight :: Int -> Int -> Int\n\
         shiftRight a n = if n >= 0 then a `div` 2 ^ n else a * 2 ^ negate n",
    ),
];
