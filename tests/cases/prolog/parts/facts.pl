fact(included).
