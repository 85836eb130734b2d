--# valueList
valueList :: Values a -> [a]
valueList vs = foldValues (++) [] (mapValues (: []) vs)
--# boxList
boxList :: [{Element}] -> {List}
boxList [] = {Nil}
boxList (x:xs) = {Cons} x (boxList xs)
--# intValue
intValue :: {Boxed} -> Int
intValue term = case term of
  {Num} n -> n
  _ -> error "type error: a number was expected"
--# roundDown
-- Curry systems differ in how they round, so `truncate` is only a first guess.
roundDown :: Float -> Int
roundDown x = adjust (truncate x)
  where adjust n | fromInt n == x = n
                 | fromInt n > x = adjust (n - 1)
                 | fromInt (n + 1) <= x = adjust (n + 1)
                 | True = n
--# roundUp
roundUp :: Float -> Int
roundUp x = negate (roundDown (negate x))
--# roundToZero
roundToZero :: Float -> Int
roundToZero x = if x < 0.0 then roundUp x else roundDown x
--# roundAway
-- Rounds a half away from zero, as Prolog does.
roundAway :: Float -> Int
roundAway x | x - fromInt n >= 0.5 = n + 1
            | x - fromInt n <= -0.5 = n - 1
            | True = n
  where n = roundToZero x
--# floatPower
-- `**` goes through logarithms, so it is inexact and takes no negative base.
floatPower :: Float -> Float -> Float
floatPower x y
  | y == 0.5 = sqrt x
  | abs y > 1.0e18 || y /= fromInt n = x ** y
  | n >= 0 = x ^ n
  | n < 0 = 1.0 / x ^ negate n
  where n = truncate y
--# intGcd
intGcd :: Int -> Int -> Int
intGcd a b = if b == 0 then abs a else intGcd b (a `rem` b)
--# bitAnd
bitAnd :: Int -> Int -> Int
bitAnd a b
  | a == 0 = 0
  | a == -1 = b
  | True = 2 * bitAnd (a `div` 2) (b `div` 2) + min (a `mod` 2) (b `mod` 2)
--# bitOr
bitOr :: Int -> Int -> Int
bitOr a b
  | a == 0 = b
  | a == -1 = -1
  | True = 2 * bitOr (a `div` 2) (b `div` 2) + max (a `mod` 2) (b `mod` 2)
--# bitXor
bitXor :: Int -> Int -> Int
bitXor a b
  | a == 0 = b
  | a == -1 = -1 - b
  | True = 2 * bitXor (a `div` 2) (b `div` 2) + (a `mod` 2 + b `mod` 2) `mod` 2
--# shiftLeft
shiftLeft :: Int -> Int -> Int
shiftLeft a n = if n >= 0 then a * 2 ^ n else a `div` 2 ^ negate n
--# shiftRight
shiftRight :: Int -> Int -> Int
shiftRight a n = if n >= 0 then a `div` 2 ^ n else a * 2 ^ negate n
--# isFinite
isFinite :: Float -> Bool
isFinite x = x - x == 0.0
--# finite
finite :: Float -> Float
finite x = if isFinite x then x else error "Prolog throws an evaluation error"
--# untilCut
-- The answers before the first cut, for which `Nothing` stands.
untilCut :: [Maybe a] -> [a]
untilCut answers = case answers of
  Just x : rest -> x : untilCut rest
  _ -> []
--# Term
-- Any ground term.
data Term = Integer Int | Real Float | Atom String | Text String
  | Empty | Cell Term Term | Struct String [Term]
  deriving (Eq, Show)
--# Integer: Term
--# Real: Term
--# Atom: Term
--# Text: Term
--# Empty: Term
--# Cell: Term
--# Struct: Term
--# ToTerm: toTerm
--# toTerm
class ToTerm a where
  toTerm :: a -> Term

instance ToTerm Term where
  toTerm term = term

instance ToTerm Int where
  toTerm = Integer

instance ToTerm Float where
  toTerm = Real

instance ToTerm () where
  toTerm _ = Empty

instance ToTerm a => ToTerm [a] where
  toTerm = foldr (Cell . toTerm) Empty
--# in order: standardOrder
--# standardOrder
-- The standard order of terms.
instance Ord Term where
  compare = standardOrder
  a <= b = standardOrder a b /= GT

standardOrder :: Term -> Term -> Ordering
standardOrder a b = case (a, b) of
  (Integer m, Integer n) -> compare m n
  (Atom s, Atom t) -> compare s t
  _ | fst (key a) /= fst (key b) -> compare (fst (key a)) (fst (key b))
    | fst (key a) > 0 -> compare (snd (key a)) (snd (key b))
    | compareNumbers a b /= EQ -> compareNumbers a b
    | True -> compare (isInteger a) (isInteger b)
 where
  key :: Term -> (Int, (Int, String, [Term]))
  key term = case term of
    Atom name -> (2, (0, name, []))
    Empty -> (2, (-1, "", []))
    Text text -> (1, (0, text, []))
    Cell x rest -> (3, (2, "[|]", [x, rest]))
    Struct name args -> (3, (length args, name, args))
    _ -> (0, (0, "", []))
--# isInteger
isInteger :: Term -> Bool
isInteger term = case term of
  Integer _ -> True
  _ -> False
--# isFloat
isFloat :: Term -> Bool
isFloat term = case term of
  Real _ -> True
  _ -> False
--# isAtom
isAtom :: Term -> Bool
isAtom term = case term of
  Atom _ -> True
  _ -> False
--# isString
isString :: Term -> Bool
isString term = case term of
  Text _ -> True
  _ -> False
--# isCompound
isCompound :: Term -> Bool
isCompound term = case term of
  Struct _ _ -> True
  Cell _ _ -> True
  _ -> False
--# isList
isList :: Term -> Bool
isList term = case term of
  Cell _ rest -> isList rest
  _ -> term == Empty
--# termParts
-- `=..`, from left to right.
termParts :: Term -> [Term]
termParts term = case term of
  Struct name args -> Atom name : args
  Cell x rest -> [Atom "[|]", x, rest]
  _ -> [term]
--# listItems
listItems :: Term -> [Term]
listItems term = case term of
  Empty -> []
  Cell x rest -> x : listItems rest
  _ -> raise (typeError "list" term)
--# compose
-- `=..`, from right to left.
compose :: Term -> Term
compose parts = case listItems parts of
  [only] | not (isCompound only) -> only
  [Atom "[|]", x, rest] -> Cell x rest
  Atom name : args -> Struct name args
  _ -> raise (typeError "atom" parts)
--# raise
-- A ball that nothing catches.
raise :: Term -> a
raise ball = error ("Prolog throws " ++ show ball)
--# typeError
typeError :: String -> Term -> Term
typeError wanted term =
  Struct "error" [Struct "type_error" [Atom wanted, term], Atom "_"]
--# integerOf
integerOf :: Term -> Int
integerOf term = case term of
  Integer n -> n
  _ -> raise (typeError "integer" term)
--# floatOf
floatOf :: Term -> Float
floatOf term = case term of
  Integer n -> fromInt n
  Real x -> x
  _ -> raise (typeError "number" term)
--# compareNumbers
compareNumbers :: Term -> Term -> Ordering
compareNumbers a b = case (a, b) of
  (Integer m, Integer n) -> compare m n
  _ -> compare (floatOf a) (floatOf b)
--# as number
-- Arithmetic on integers and floats alike.
instance Num Term where
  a + b = valueOf (Struct "+" [a, b])
  a - b = valueOf (Struct "-" [a, b])
  a * b = valueOf (Struct "*" [a, b])
  negate a = valueOf (Struct "-" [a])
  abs a = valueOf (Struct "abs" [a])
  signum a = valueOf (Struct "sign" [a])
  fromInt = Integer

instance Fractional Term where
  a / b = valueOf (Struct "/" [a, b])
  fromFloat = Real
--# valueOf
valueOf :: Term -> Term
valueOf = either raise id . evaluate
--# evaluate
-- The value of an expression, or the ball that Prolog throws.
evaluate :: Term -> Either Term Term
evaluate term = case term of
  Struct name args -> mapM evaluate args >>= operate name
  Atom name -> operate name []
  Cell (Integer n) Empty -> Right (Integer n)
  Text [c] -> Right (Integer (ord c))
  _ | isInteger term || isFloat term -> Right term
    | True -> Left (typeError "evaluable" term)
--# operate
operate :: String -> [Term] -> Either Term Term
operate name args = case args of
  [] | name == "pi" -> real 3.141592653589793
     | name == "e" -> real 2.718281828459045
  [Integer n] | isIn onInteger -> int (from onInteger n)
  [Real x] | isIn rounding -> int (from rounding x)
  [a] | isIn onFloat -> real (from onFloat (floatOf a))
  [_, b] | name `elem` ["/", "//", "div", "mod", "rem"] && floatOf b == 0.0 ->
    problem (if name == "/" && all ((== 0.0) . floatOf) args then "undefined" else "zero_divisor")
  [a, b] | name == "min" -> Right (if compareNumbers a b == GT then b else a)
         | name == "max" -> Right (if compareNumbers a b == LT then b else a)
  [Integer m, Integer n]
    | name == "/" && m `rem` n == 0 -> int (m `quot` n)
    | isPower && (n >= 0 || abs m == 1) -> int (m ^ abs n)
    | name == "^" -> Left (typeError "float" (Integer m))
    | isIn onIntegers -> int (from onIntegers m n)
  [a, b] | isIn onFloats -> real (from onFloats (floatOf a) (floatOf b))
         | isIn onIntegers -> Left (typeError "integer" (if isFloat a then a else b))
  _ | name `elem` others -> error ("this module cannot evaluate " ++ name)
    | True -> Left (typeError "evaluable" (Struct "/" [Atom name, Integer (length args)]))
 where
  isIn :: [(String, f)] -> Bool
  isIn table = name `elem` map fst table
  from :: [(String, f)] -> f
  from table = head [f | (own, f) <- table, own == name]
  isPower = name == "**" || name == "^"
  int n = Right (Integer n)
  real x | isFinite x = Right (Real x)
         | True = problem (if x == x && name /= "log" then "float_overflow" else "undefined")
  problem kind = Left (Struct "error" [Struct "evaluation_error" [Atom kind], Atom "_"])
  rounding = [("truncate", roundToZero), ("round", roundAway), ("integer", roundAway),
              ("ceiling", roundUp), ("floor", roundDown)]
  onInteger = [("-", negate), ("+", id), ("abs", abs), ("sign", signum), ("\\", \n -> -1 - n)]
              ++ [(own, id) | (own, _) <- rounding]
  onFloat = [("-", negate), ("+", id), ("abs", abs), ("sign", signum), ("float", id),
             ("sqrt", sqrt), ("exp", exp), ("log", log), ("sin", sin), ("cos", cos), ("tan", tan),
             ("asin", asin), ("acos", acos), ("atan", atan), ("sinh", sinh), ("cosh", cosh),
             ("tanh", tanh), ("asinh", asinh), ("acosh", acosh), ("atanh", atanh)]
  onIntegers = [("+", (+)), ("-", (-)), ("*", (*)), ("//", quot), ("div", div), ("mod", mod),
                ("rem", rem), ("gcd", intGcd), ("/\\", bitAnd), ("\\/", bitOr), ("xor", bitXor),
                ("<<", shiftLeft), (">>", shiftRight)]
  onFloats = [("+", (+)), ("-", (-)), ("*", (*)), ("/", (/)), ("**", floatPower), ("^", floatPower)]
  others = words "atan atan2 log log2 cot acot copysign msb succ plus trunc cmpflags divmod lcm"
    ++ words "inf nan epsilon max_integer min_integer random random_float cputime realtime"
    ++ words "float_integer_part float_fractional_part"
--# atomicText
atomicText :: Term -> String
atomicText term = case term of
  Atom name -> name
  Text text -> text
  Integer n -> show n
  Real x -> floatText x
  _ -> "[]"
--# floatText
floatText :: Float -> String
floatText x
  | x < 0.0 = '-' : floatText (negate x)
  | null digits = "0.0"
  | point > 15 || point < -3 = pointed 1 digits ++ (if point > 0 then "e+" else "e") ++ show (point - 1)
  | point <= 0 = "0." ++ replicate (negate point) '0' ++ digits
  | True = pointed point digits
 where
  (mantissa, power) = break (== 'e') (show x)
  (zeros, significant) = span (== '0') (filter isDigit mantissa)
  digits = reverse (dropWhile (== '0') (reverse significant))
  scale = digitsValue (filter isDigit power) * (if '-' `elem` power then -1 else 1)
  point = length (takeWhile (/= '.') mantissa) - length zeros + scale
  pointed at text = take at (text ++ repeat '0') ++ "." ++ (if length text > at then drop at text else "0")
--# digitsValue
digitsValue :: String -> Int
digitsValue = foldl (\n c -> 10 * n + ord c - ord '0') 0
--# fixedText
-- A number with this many digits after the point. The product with the scale is kept exact.
fixedText :: Int -> Term -> String
fixedText count term = case valueOf term of
  Integer n -> show n ++ fraction (replicate count '0')
  number -> let x = floatOf number in (if x < 0.0 then "-" else "") ++ positive (abs x)
 where
  fraction digits = if count == 0 then "" else '.' : digits
  scale = fromInt (10 ^ count)
  halves x = let high = x * 134217729.0 - (x * 134217729.0 - x) in (high, x - high)
  positive x =
    let ((a, b), (c, d)) = (halves x, halves scale)
        n = roundDown (x * scale)
        excess = (x * scale - fromInt n - 0.5) + (a * c - x * scale + a * d + b * c + b * d)
        units = if excess > 0.0 || excess == 0.0 && odd n then n + 1 else n
    in show (units `div` 10 ^ count) ++ fraction (tail (show (units `mod` 10 ^ count + 10 ^ count)))
--# textOf
-- The text of an atomic term, or of a list of codes or characters.
textOf :: Term -> String
textOf term = case term of
  Struct _ _ -> raise (typeError "text" term)
  _ | isList term -> map character (listItems term)
    | True -> atomicText term
 where
  character item = case item of
    Integer code -> chr code
    Atom [c] -> c
    _ -> raise (typeError "character" item)
--# readNumber
readNumber :: String -> Maybe Term
readNumber text = case dropWhile isSpace text of
  '-' : rest -> unsigned (-1) rest
  '+' : rest -> unsigned 1 rest
  rest -> unsigned 1 rest
 where
  unsigned sign chars = case span isDigit chars of
    ("", _) -> Nothing
    (whole, "") -> Just (Integer (sign * digitsValue whole))
    (whole, '.' : rest) -> let (part, power) = span isDigit rest in real sign whole part power
    (whole, c : rest)
      | c `elem` "eE" -> real sign whole "0" (c : rest)
      | c `elem` "'_" || whole == "0" && c `elem` "xob" -> error ("this module cannot read " ++ text)
      | True -> Nothing
  real sign whole part power = case power of
    _ | null part -> Nothing
    "" -> Just (Real (fromInt sign * read (whole ++ "." ++ part)))
    e : rest -> case readNumber rest of
      Just (Integer n) | e `elem` "eE" ->
        Just (Real (fromInt sign * read (whole ++ "." ++ part ++ "e" ++ show n)))
      _ -> Nothing
--# written
-- What write/1 prints.
written :: Term -> String
written = termText atomicText 1200
--# quoted
-- What writeq/1 prints.
quoted :: Term -> String
quoted = termText leaf 1200
 where
  leaf term = case term of
    Atom name | not (isBare name) -> inQuotes '\'' name
    Text text -> inQuotes '"' text
    _ -> atomicText term
  isBare name = case name of
    c : rest | isLower c || ord c >= 223 -> all isWordCharacter rest
             | name /= "." && all isSymbolCharacter name -> True
    _ -> name `elem` ["!", ";", "{}"]
  inQuotes quote text = quote : concatMap (escaped quote) text ++ [quote]
  escaped quote c = case lookup c [('\n', 'n'), ('\t', 't'), ('\r', 'r'), ('\\', c), (quote, c)] of
    Just letter -> ['\\', letter]
    Nothing -> [c]
--# isWordCharacter
isWordCharacter :: Char -> Bool
isWordCharacter c = isAlphaNum c || c == '_' || ord c >= 192
--# isSymbolCharacter
isSymbolCharacter :: Char -> Bool
isSymbolCharacter c = c `elem` "+-*/\\^<>=~:.?@#&$"
--# termText
-- A term with its operators, in brackets if its priority is above the limit.
termText :: (Term -> String) -> Int -> Term -> String
termText leaf limit term = case term of
  Cell x rest -> "[" ++ argument x ++ later rest
  Struct "{}" [x] -> "{" ++ termText leaf 1200 x ++ "}"
  Struct "$VAR" [Integer n] | n >= 0 -> chr (65 + n `mod` 26) : (if n < 26 then "" else show (n `div` 26))
  Struct name args -> case (args, [own | own@(op, kind, _) <- operators, op == name, length kind == length args + 1]) of
    ([a, b], (_, [l, _, r], priority) : _) -> bracketed priority
      (between (operand l priority a) (if name == "," then name else leaf (Atom name)) (operand r priority b))
    ([a], (_, ['f', r], priority) : _) -> bracketed priority (before name (operand r priority a))
    ([a], (_, [l, _], priority) : _) -> bracketed priority (glued (operand l priority a) (leaf (Atom name)))
    _ -> leaf (Atom name) ++ "(" ++ tail (concatMap ((',' :) . argument) args) ++ ")"
  _ -> leaf term
 where
  argument = termText leaf 999
  later rest = case rest of
    Empty -> "]"
    Cell x more -> "," ++ argument x ++ later more
    _ -> "|" ++ argument rest ++ "]"
  bracketed priority text = if priority > limit then "(" ++ text ++ ")" else text
  operand side priority x = case x of
    Atom name | any (\(op, _, _) -> op == name) operators -> "(" ++ leaf x ++ ")"
    _ -> termText leaf (if side == 'y' then priority else priority - 1) x
  clash a b = or [all test (take 1 (reverse a) ++ take 1 b) | test <- [isWordCharacter, isSymbolCharacter]]
  glued a b = a ++ (if clash a b && not (null a || null b) then " " else "") ++ b
  between a op b = if clash a op then unwords [a, op, b] else glued (a ++ op) b
  before op b | any (\c -> c `elem` "({" || op == "-" && isDigit c) (take 1 b) = unwords [leaf (Atom op), b]
              | True = glued (leaf (Atom op)) b
--# operators
operators :: [(String, String, Int)]
operators = {Operators}
--# readCode
-- The code of the next character, or -1 at the end.
readCode :: IO Int
readCode = fmap ord getChar `catch` \_ -> return (-1)
--# halt
halt :: Term -> IO ()
halt status = ioError (userError ("halt " ++ show (integerOf status)))
--# untilHalt
untilHalt :: IO () -> IO ()
untilHalt action = action `catch` \problem ->
  if problem == userError "halt 0" then return () else ioError problem
--# Answers
-- The answers of a goal, with its effects and its ball, in Prolog's order.
data Answers a = Done | Answer a (Answers a) | Throw Term | Perform (IO (Answers a))

instance Functor Answers where
  fmap f answers = answers >>= pure . f

instance Applicative Answers where
  pure x = Answer x Done
  fs <*> xs = fs >>= \f -> fmap f xs

instance Monad Answers where
  answers >>= next = onAnswers Done (\x rest -> case rest of
    Done -> next x
    _ -> next x `andThen` (rest >>= next)) answers
--# Done: Answers
--# Answer: Answers
--# Throw: Answers
--# Perform: Answers
--# onAnswers
-- Goes on at the end, or with the first answer and the others.
onAnswers :: Answers b -> (a -> Answers a -> Answers b) -> Answers a -> Answers b
onAnswers none more answers = case answers of
  Done -> none
  Answer x rest -> more x rest
  Throw ball -> Throw ball
  Perform action -> Perform (fmap (onAnswers none more) action)
--# andThen
andThen :: Answers a -> Answers a -> Answers a
andThen first second = onAnswers second (\x rest -> Answer x (andThen rest second)) first
--# choose
choose :: [a] -> Answers a
choose = foldr Answer Done
--# perform
perform :: IO a -> Answers a
perform action = Perform (fmap pure action)
--# checked
checked :: Term -> Answers Term
checked = either Throw pure . evaluate
--# firstOf
firstOf :: Answers a -> Answers (Maybe a)
firstOf = onAnswers (pure Nothing) (\x _ -> pure (Just x))
--# collect
collect :: Answers a -> Answers [a]
collect = gather []
  where gather found = onAnswers (pure (reverse found)) (\x -> gather (x : found))
--# cutAnswers
-- The answers before the first cut, for which `Nothing` stands.
cutAnswers :: Answers (Maybe a) -> Answers a
cutAnswers = onAnswers Done (\x rest -> maybe Done (\y -> Answer y (cutAnswers rest)) x)
--# catching
catching :: Answers a -> (Term -> Answers a) -> Answers a
catching answers recover = case answers of
  Done -> Done
  Answer x rest -> Answer x (catching rest recover)
  Throw ball -> recover ball
  Perform action -> Perform (fmap (`catching` recover) action)
--# firstAnswer
firstAnswer :: Answers a -> IO (Maybe a)
firstAnswer answers = case answers of
  Done -> return Nothing
  Answer x _ -> return (Just x)
  Throw ball -> raise ball
  Perform action -> action >>= firstAnswer
--# eachAnswer
eachAnswer :: (a -> IO ()) -> Answers a -> IO ()
eachAnswer action answers = firstAnswer (answers >>= perform . action >> Done) >> return ()
--# allAnswers
allAnswers :: Answers a -> IO [a]
allAnswers = fmap (maybe [] id) . firstAnswer . collect
--# answerList
answerList :: Answers a -> [a]
answerList answers = case answers of
  Answer x rest -> x : answerList rest
  Throw ball -> raise ball
  _ -> []
