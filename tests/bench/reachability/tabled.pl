% The same for SWI-Prolog's tabling.

:- table left/2, right/2.
:- include(paths).
