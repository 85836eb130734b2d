% Dates and times in the proleptic Gregorian calendar. A date is date(Y, M, D) or
% date(Y, M, D, Hour, Minute, Second, SecondsWest, Zone, IsSummer).

% The days since 1970. Years are counted from March, which puts a leap day last.
'$days_since_epoch'(Year, Month, Day, Days) :-
    Months is Year * 12 + Month - 3,
    Y is Months div 12,
    Days is Y * 365 + Y div 4 - Y div 100 + Y div 400 + (153 * (Months mod 12) + 2) // 5 + Day - 719469.

'$civil_date'(Days, Year, Month, Day) :-
    Era is (Days + 719468) div 146097,
    InEra is (Days + 719468) mod 146097,
    Y is (InEra - InEra // 1460 + InEra // 36524 - InEra // 146096) // 365,
    InYear is InEra - (365 * Y + Y // 4 - Y // 100),
    M is (5 * InYear + 2) // 153,
    Day is InYear - (153 * M + 2) // 5 + 1,
    Month is (M + 2) mod 12 + 1,
    Year is Era * 400 + Y + M // 10.

stamp_date_time(Stamp, Date, Zone) :-
    must_be(number, Stamp),
    Whole is floor(Stamp),
    (   Zone = local -> '$time_zone'(Whole, West, Name, IsSummer)
    ;   Zone == 'UTC' -> West = 0, Name = 'UTC', IsSummer = (-)
    ;   must_be(integer, Zone), West = Zone, Name = (-), IsSummer = (-)
    ),
    Local is Whole - West,
    '$civil_date'(Local div 86400, Year, Month, Day),
    Hour is Local mod 86400 // 3600,
    Minute is Local mod 3600 // 60,
    Second is float(Local mod 60 + (Stamp - Whole)),
    Date = date(Year, Month, Day, Hour, Minute, Second, West, Name, IsSummer).

date_time_stamp(Date, Stamp) :-
    (   Date = date(Year, Month, Day, Hour, Minute, Second, West, Zone, IsSummer) -> true
    ;   Date = date(Year, Month, Day) -> true
    ;   type_error(date, Date)
    ),
    must_be(integer, Year),
    maplist('$default', [Month, Day, Hour, Minute, Second], [1, 1, 0, 0, 0], [M, D, H, Mn, S]),
    '$days_since_epoch'(Year, M, D, Days),
    Local is Days * 86400 + H * 3600 + Mn * 60,
    (   nonvar(West) -> true
    ;   Zone == 'UTC' -> West = 0
    ;   '$time_zone'(Local, Guess, _, _), Near is Local + Guess, '$time_zone'(Near, West, Name, Summer),
        ignore(Zone = Name), ignore(IsSummer = Summer)
    ),
    Stamp is float(Local + West + S).

'$default'(Given, Default, Value) :- ( var(Given) -> Value = Default ; Value = Given ).

format_time(Sink, Format, Time) :-
    (   number(Time) -> stamp_date_time(Time, Date, local)
    ;   Time = date(Year, Month, Day) -> Date = date(Year, Month, Day, 0, 0, 0, 0, -, -)
    ;   Time = date(_, _, _, _, _, _, _, _, _) -> Date = Time
    ;   type_error(time, Time)
    ),
    text_to_string(Format, Text),
    with_output_to(string(Result), '$write_time'(Text, Date)),
    format(Sink, '~w', [Result]).

format_time(Sink, Format, Time, _) :- format_time(Sink, Format, Time).

'$write_time'(Format, Date) :- atom_chars(Format, Chars), '$time_chars'(Chars, Date).

'$time_chars'([], _).
'$time_chars'([Char|Chars], Date) :-
    (   Char \== '%' -> put_char(Char), Rest = Chars
    ;   Chars = [:, z|Rest] -> '$write_offset'(Date, :)
    ;   ( Chars = [Digit, f|Rest], atom_number(Digit, Places) ; Chars = [f|Rest], Places = 6 )
    ->  arg(6, Date, Second),
        Fraction is min(round(float_fractional_part(float(Second)) * 10 ** Places), 10 ** Places - 1),
        '$write_padded'(Fraction, Places, 0'0)
    ;   ( Chars = [Mark, Letter|Rest], memberchk(Mark, ['E', 'O']) -> true ; Chars = [Letter|Rest] ),
        '$time_field'(Letter, Date)
    ->  true
    ;   throw(error(format('unknown time directive'), _))
    ),
    '$time_chars'(Rest, Date).

'$time_field'(Letter, Date) :-
    (   '$time_layout'(Letter, Format) -> '$write_time'(Format, Date)
    ;   '$time_number'(Letter, Date, Expression, Width, Fill) -> Value is Expression, '$write_padded'(Value, Width, Fill)
    ;   Letter == z -> '$write_offset'(Date, '')
    ;   '$time_text'(Letter, Date, Text), write(Text)
    ).

'$write_padded'(Number, Width, Fill) :- format(atom(Text), '~*t~d~*|', [Fill, Number, Width]), write(Text).

'$write_offset'(Date, Separator) :-
    arg(7, Date, West),
    ( West > 0 -> write(-) ; write(+) ),
    Hours is abs(West) // 3600, Minutes is abs(West) // 60 mod 60,
    '$write_padded'(Hours, 2, 0'0), write(Separator), '$write_padded'(Minutes, 2, 0'0).

'$time_layout'(c, '%a %b %e %H:%M:%S %Y').
'$time_layout'(+, '%a %b %e %H:%M:%S %Y').
'$time_layout'('D', '%m/%d/%y').
'$time_layout'(x, '%m/%d/%y').
'$time_layout'('F', '%Y-%m-%d').
'$time_layout'(h, '%b').
'$time_layout'(n, '\n').
'$time_layout'(t, '\t').
'$time_layout'(r, '%I:%M:%S %p').
'$time_layout'('R', '%H:%M').
'$time_layout'('T', '%H:%M:%S').
'$time_layout'('X', '%H:%M:%S').

'$time_number'(Letter, Date, Value, Width, Fill) :-
    Date = date(Year, Month, Day, Hour, Minute, Second, _, _, _),
    day_of_the_week(date(Year, Month, Day), Weekday),
    day_of_the_year(date(Year, Month, Day), InYear),
    % A week belongs to the year of its Thursday.
    '$days_since_epoch'(Year, Month, Day + 4 - Weekday, Thursday),
    '$civil_date'(Thursday, WeekYear, M, D),
    day_of_the_year(date(WeekYear, M, D), InWeekYear),
    date_time_stamp(Date, Stamp),
    memberchk(Letter-Width-Value,
              [ 'C'-2-(Year // 100), d-2-Day, e-2-Day, 'G'-1-WeekYear, g-2-(WeekYear mod 100), 'H'-2-Hour, k-2-Hour,
                'I'-2-((Hour + 11) mod 12 + 1), l-2-((Hour + 11) mod 12 + 1), j-3-InYear, m-2-Month, 'M'-2-Minute,
                s-1-floor(Stamp), 'S'-2-floor(Second), u-1-Weekday, w-1-(Weekday mod 7), y-2-(Year mod 100),
                'Y'-1-Year, 'U'-2-((InYear + 6 - Weekday mod 7) // 7), 'W'-2-((InYear + 7 - Weekday) // 7),
                'V'-2-((InWeekYear + 6) // 7) ]),
    ( memberchk(Letter, [e, k, l]) -> Fill = 32 ; Fill = 0'0 ).

'$time_text'('%', _, '%').
'$time_text'('A', date(Year, Month, Day, _, _, _, _, _, _), Name) :-
    day_of_the_week(date(Year, Month, Day), Number),
    nth1(Number, ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'], Name).
'$time_text'('B', Date, Name) :- arg(2, Date, Month), '$month_name'(Month, Name).
'$time_text'(a, Date, Short) :- '$time_text'('A', Date, Name), sub_atom(Name, 0, 3, _, Short).
'$time_text'(b, Date, Short) :- '$time_text'('B', Date, Name), sub_atom(Name, 0, 3, _, Short).
'$time_text'('P', Date, Half) :- arg(4, Date, Hour), ( Hour < 12 -> Half = am ; Half = pm ).
'$time_text'(p, Date, Half) :- '$time_text'('P', Date, Lower), upcase_atom(Lower, Half).
'$time_text'('Z', Date, Zone) :- arg(8, Date, Zone).

'$month_name'(Month, Name) :-
    nth1(Month, ['January', 'February', 'March', 'April', 'May', 'June', 'July', 'August', 'September',
                 'October', 'November', 'December'], Name).

date(date(Year, Month, Day)) :-
    get_time(Now),
    stamp_date_time(Now, date(Year, Month, Day, _, _, _, _, _, _), local).

:- library(date).

date_time_value(Key, date(Y, M, D, H, Mn, S, West, Zone, IsSummer), Value) :-
    Fields = [ year-Y, month-M, day-D, hour-H, minute-Mn, second-S, utc_offset-West, time_zone-Zone,
               daylight_saving-IsSummer, date-date(Y, M, D), time-time(H, Mn, S) ],
    ( atom(Key) -> memberchk(Key-Found, Fields) ; member(Key-Found, Fields) ),
    Found \== (-),
    Value = Found.

day_of_the_week(date(Year, Month, Day), Weekday) :-
    '$days_since_epoch'(Year, Month, Day, Days),
    Weekday is (Days + 3) mod 7 + 1.

day_of_the_year(date(Year, Month, Day), Number) :-
    '$days_since_epoch'(Year, Month, Day, Days),
    '$days_since_epoch'(Year, 1, 0, Start),
    Number is Days - Start.

parse_time(Text, Stamp) :- parse_time(Text, _, Stamp).

parse_time(Text, Format, Stamp) :-
    atom_codes(Text, Codes),
    '$date_text'(Format, Date, Codes, []),
    !,
    date_time_stamp(Date, Stamp).

'$date_text'(iso_8601, date(Year, Month, Day, Hour, Minute, Second, West, _, _)) -->
    '$fixed_digits'(4, Year),
    '$iso_day'(Year, Month, Day),
    (   ( "T" ; " " ), '$clock_time'(Hour, Minute, Second), ( '$zone_text'(West) ; [] )
    ;   { West = 0 }
    ).
'$date_text'(rfc_1123, date(Year, Month, Day, Hour, Minute, Second, West, _, _)) -->
    [_, _, _], ",", whites, integer(Day), whites, [A, B, C], whites, integer(Year), whites,
    { atom_codes(Short, [A, B, C]), '$month_name'(Month, Name), sub_atom(Name, 0, 3, _, Short) },
    '$clock_time'(Hour, Minute, Second), whites, ( '$zone_text'(West) ; [] ).

'$iso_day'(_, Month, Day) --> '$optional'(0'-), '$fixed_digits'(2, Month), '$optional'(0'-), '$fixed_digits'(2, Day).
'$iso_day'(_, 1, Day) --> '$optional'(0'-), '$fixed_digits'(3, Day).
'$iso_day'(_, Month, 1) --> "-", '$fixed_digits'(2, Month).
'$iso_day'(Year, 1, Day) -->
    '$optional'(0'-), "W", '$fixed_digits'(2, Week), ( '$optional'(0'-), '$fixed_digits'(1, Weekday) ; { Weekday = 1 } ),
    { day_of_the_week(date(Year, 1, 4), Fourth), Day is Week * 7 + Weekday - Fourth - 3 }.
'$iso_day'(_, 1, 1) --> [].

'$clock_time'(Hour, Minute, Second) -->
    '$fixed_digits'(2, Hour),
    (   '$optional'(0':), '$fixed_digits'(2, Minute),
        (   '$optional'(0':), '$fixed_digits'(2, Whole),
            (   ( "." ; "," ), digit(First), digits(Rest),
                { number_codes(Fraction, [0'0, 0'., First|Rest]), Second is Whole + Fraction }
            ;   { Second = Whole }
            )
        ;   []
        )
    ;   []
    ).

'$zone_text'(0) --> ( "Z" ; "GMT" ; "UTC" ).
'$zone_text'(West) -->
    ( "+", { Sign = -1 } ; "-", { Sign = 1 } ),
    '$fixed_digits'(2, Hours), ( '$optional'(0':), '$fixed_digits'(2, Minutes) ; { Minutes = 0 } ),
    { West is Sign * (Hours * 3600 + Minutes * 60) }.

'$optional'(Code) --> ( [Code] -> [] ; [] ).

'$fixed_digits'(Count, Number) --> { length(Codes, Count) }, foldl(digit, Codes), { number_codes(Number, Codes) }.
