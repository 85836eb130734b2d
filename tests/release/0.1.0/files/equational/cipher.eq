% No rule says what `encrypt` gives, so only the nested rule leads to a value.
:- func encrypt(key, message) = message.

decrypt(K, encrypt(K, M)) -> M.
send(M) -> encrypt(secret, M).
receive(K, M) -> decrypt(K, send(M)).
