% setof/3 and bagof/3 over a large table.
:- dynamic sale/3.

fill :- forall(between(1, 100000, I),
               ( Shop is I * 7919 mod 1000, Kind is I mod 37, atom_concat(kind, Kind, Item),
                 Amount is I * 31 mod 997, assertz(sale(Shop, Item, Amount)) )).

round(Count) :-
    setof(Shop-Items, setof(Item, Amount^sale(Shop, Item, Amount), Items), Shops),
    findall(Sum, ( bagof(Amount, Shop^sale(Shop, _, Amount), Amounts), sum_list(Amounts, Sum) ), Sums),
    length(Shops, A), max_list(Sums, B), Count is A + B.

bench(Sum) :- fill, aggregate_all(sum(Count), ( between(1, 5, _), round(Count) ), Sum).
