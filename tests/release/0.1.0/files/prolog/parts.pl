side(small, 2).
