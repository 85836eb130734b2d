parent(alex, billie).
parent(billie, chris).
parent(billie, dana).
