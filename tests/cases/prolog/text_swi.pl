/* A comment with a line that looks like code:
main :- halt(3).
and with */ /* several -} parts */
text('it''s "so" \\ \n % */ -} {').
text("a \"string\" \x1b\").
text(`codes`).
text('日本語').
text((table)-(dynamic)).
text(a =@= b).
text('$VAR'(1)).
text(123456789012345678901234567890 + 1.0e-7).

:- if(current_prolog_flag(bounded, false)).
size(unbounded).
:- elif(true).
size(bounded).
:- else.
size(unknown).
:- endif.

:- set_prolog_flag(double_quotes, chars).
chars("ab").

main :- forall(( text(X) ; size(X) ; chars(X) ), ( write_canonical(X), nl )).
