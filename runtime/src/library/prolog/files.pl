% File names and folders.

file_base_name(Path, Base) :- '$split_path'(Path, _, Base).
file_directory_name(Path, Folder) :- '$split_path'(Path, Folder, _).

'$split_path'(Path, Folder, Base) :-
    atomic_list_concat(Parts, /, Path),
    reverse(Parts, Reversed),
    '$without_empty'(Reversed, Named),
    (   Named = [Last|Before]
    ->  '$without_empty'(Before, Others), reverse(Others, Front),
        (   Before == [] -> Own = '.'
        ;   Front == [] -> Own = (/)
        ;   atomic_list_concat(Front, /, Own)
        )
    ;   Parts = [_] -> Last = '', Own = '.'
    ;   Last = (/), Own = (/)
    ),
    Folder = Own,
    Base = Last.

'$without_empty'(Parts, Rest) :- ( Parts = [''|More] -> '$without_empty'(More, Rest) ; Rest = Parts ).

file_name_extension(Base, Extension, Path) :-
    (   nonvar(Path)
    ->  atomic_list_concat(Parts, '.', Path),
        (   append(Front, [Last], Parts), Front \== [], \+ sub_atom(Last, _, _, _, /)
        ->  atomic_list_concat(Front, '.', Stem)
        ;   atom_string(Stem, Path), Last = ''
        ),
        ( nonvar(Extension), atom_concat('.', Bare, Extension) -> Bare = Last ; atom_string(Extension, Last) ),
        atom_string(Base, Stem)
    ;   ( atom_concat('.', Bare, Extension) -> true ; Bare = Extension ),
        atom_concat('.', Bare, Ending),
        ( ( Ending == '.' ; atom_concat(_, Ending, Base) ) -> atom_concat(Base, '', Path) ; atom_concat(Base, Ending, Path) )
    ).

is_absolute_file_name(Path) :- atomic(Path), sub_atom(Path, 0, _, _, /), !.

prolog_to_os_filename(Path, Path).

access_file(File, Mode) :-
    must_be(oneof([read, write, append, exist, execute, search, none]), Mode),
    (   Mode == none -> true
    ;   ( exists_file(File) ; exists_directory(File) )
    ->  ( memberchk(Mode, [read, write, append]) -> '$can_access'(File, Mode) ; true )
    ;   memberchk(Mode, [write, append]), file_directory_name(File, Folder), '$can_access'(Folder, write)
    ).

absolute_file_name(Source, Path) :- absolute_file_name(Source, Path, []).

absolute_file_name(Source, Path, Options) :-
    (   is_list(Path), \+ is_list(Options) -> absolute_file_name(Source, Options, Path)
    ;   option(solutions(all), Options) -> distinct(Path, '$find_file'(Source, Options, Path))
    ;   '$find_file'(Source, Options, Found) -> Path = Found
    ;   \+ option(file_errors(fail), Options), existence_error(source_sink, Source)
    ).

'$find_file'(Source, Options, Path) :-
    must_be(ground, Source),
    option(file_type(Type), Options, txt),
    ( memberchk(Type, [prolog, source]) -> Usual = [pl, prolog, ''] ; Usual = [''] ),
    option(extensions(Extensions), Options, Usual),
    option(access(Access), Options, none),
    '$source_path'(Source, 8, Name),
    '$base_folder'(Options, Folder),
    directory_file_path(Folder, Name, Joined),
    member(Extension, Extensions),
    file_name_extension(Joined, Extension, File),
    '$absolute_path'(File, Path),
    ( Type == directory -> exists_directory(Path) ; Access == none -> true ; \+ exists_directory(Path) ),
    access_file(Path, Access).

'$base_folder'(Options, Folder) :-
    (   option(relative_to(Other), Options)
    ->  ( exists_directory(Other) -> Folder = Other ; file_directory_name(Other, Folder) )
    ;   ( prolog_load_context(directory, Folder) ; Folder = '.' )
    ).

'$source_path'(Source, Depth, Path) :-
    (   atomic(Source) -> atom_concat(Source, '', Path)
    ;   Source = Folder/Name
    ->  '$source_path'(Folder, Depth, Front), '$source_path'(Name, Depth, Back),
        atomic_list_concat([Front, Back], /, Path)
    ;   Depth > 0, Deeper is Depth - 1, Source =.. [Alias, Name],
        ( Alias == library, '$library_path'(Folders), member(Folder, Folders) ; '$alias_value'(Alias, Folder) ),
        '$source_path'(Folder/Name, Deeper, Path)
    ).

tmp_file_stream(Encoding, File, Stream) :-
    tmp_file(stream, File),
    ( Encoding == binary -> Type = binary ; Type = text ),
    open(File, write, Stream, [type(Type)]).

wildcard_match(Pattern, Text) :- atom_chars(Pattern, Wanted), atom_chars(Text, Chars), '$wildcard'(Wanted, Chars), !.

'$wildcard'([], []).
'$wildcard'([Mark|Pattern], Chars) :-
    (   Mark == (*) -> append(_, Rest, Chars), '$wildcard'(Pattern, Rest)
    ;   Mark == ? -> Chars = [_|Rest], '$wildcard'(Pattern, Rest)
    ;   Mark == '[', append(Class, [']'|After], Pattern)
    ->  Chars = [Char|Rest], once('$in_class'(Class, Char)), '$wildcard'(After, Rest)
    ;   Mark == '{', append(Inside, ['}'|After], Pattern)
    ->  split_string(Inside, ",", "", Choices), member(Choice, Choices), string_chars(Choice, Front),
        append(Front, After, Whole), '$wildcard'(Whole, Chars)
    ;   Chars = [Mark|Rest], '$wildcard'(Pattern, Rest)
    ).

'$in_class'([Low, -, High|Class], Char) :- !, ( Low @=< Char, Char @=< High ; '$in_class'(Class, Char) ).
'$in_class'([Own|Class], Char) :- ( Own == Char ; '$in_class'(Class, Char) ).

expand_file_name(Pattern, Files) :-
    atomic_list_concat(Parts, /, Pattern),
    (   include('$has_wildcard', Parts, [_|_])
    ->  findall(File, '$expand_parts'(Parts, '', File), Found), sort(Found, Files)
    ;   atomic_list_concat(Parts, /, File), Files = [File]
    ).

'$has_wildcard'(Part) :- member(Mark, [*, ?, '[', '{']), sub_atom(Part, _, _, _, Mark), !.

'$expand_parts'([Part|Parts], Front, File) :-
    (   '$has_wildcard'(Part)
    ->  atom_concat(Front, '.', Folder), exists_directory(Folder), directory_files(Folder, Names),
        member(Name, Names), wildcard_match(Part, Name),
        ( sub_atom(Name, 0, 1, _, '.') -> sub_atom(Part, 0, 1, _, '.') ; true )
    ;   Name = Part
    ),
    (   Parts == [] -> atom_concat(Front, Name, File), access_file(File, exist)
    ;   atomic_list_concat([Front, Name, /], Next), '$expand_parts'(Parts, Next, File)
    ).

:- library(filesex).
:- alias(files).

directory_file_path(Folder, File, Path) :-
    (   nonvar(Folder), nonvar(File)
    ->  (   ( is_absolute_file_name(File) ; Folder == '.' ; Folder == '' ) -> atom_concat(File, '', Path)
        ;   sub_atom(Folder, _, 1, 0, /) -> atom_concat(Folder, File, Path)
        ;   atomic_list_concat([Folder, /, File], Path)
        )
    ;   nonvar(Folder) -> directory_file_path(Folder, '', Front), atom_concat(Front, File, Path)
    ;   nonvar(File) -> atom_concat(/, File, Back), atom_concat(Folder, Back, Path)
    ;   '$split_path'(Path, Folder, File)
    ).

relative_file_name(Path, To, Relative) :-
    ( ( sub_atom(To, _, 1, 0, /) ; exists_directory(To) ) -> Folder = To ; file_directory_name(To, Folder) ),
    (   var(Path) -> directory_file_path(Folder, Relative, Joined), '$absolute_path'(Joined, Path)
    ;   maplist('$absolute_parts', [Path, Folder], [Target, Start]),
        '$relative_parts'(Target, Start, Parts),
        atomic_list_concat(Parts, /, Relative)
    ).

'$absolute_parts'(Path, Parts) :- '$absolute_path'(Path, Whole), atomic_list_concat(All, /, Whole), exclude(==(''), All, Parts).

'$relative_parts'(Target, Start, Parts) :-
    (   Target = [Same|Down], Start = [Same|Up] -> '$relative_parts'(Down, Up, Parts)
    ;   findall('..', member(_, Start), Ups), append(Ups, Target, Parts)
    ).

make_directory_path(Folder) :-
    (   exists_directory(Folder) -> true
    ;   file_directory_name(Folder, Parent),
        ( Parent == Folder -> true ; make_directory_path(Parent) ),
        make_directory(Folder)
    ).

directory_member(Folder, Member, Options) :-
    '$directory_entry'(Folder, Name, Path),
    ( option(hidden(false), Options) -> \+ sub_atom(Name, 0, 1, _, '.') ; true ),
    (   \+ ( member(Option, Options), '$rejects'(Option, Name, Path) ), Member = Path
    ;   option(recursive(true), Options), exists_directory(Path), \+ '$is_link'(Path),
        \+ ( option(exclude_directory(Pattern), Options), wildcard_match(Pattern, Name) ),
        directory_member(Path, Member, Options)
    ).

'$directory_entry'(Folder, Name, Path) :-
    directory_files(Folder, Names),
    member(Name, Names),
    Name \== '.', Name \== '..',
    directory_file_path(Folder, Name, Path).

'$rejects'(extensions(Extensions), Name, _) :- file_name_extension(_, Own, Name), \+ memberchk(Own, Extensions).
'$rejects'(file_type(directory), _, Path) :- \+ exists_directory(Path).
'$rejects'(file_type(prolog), Name, Path) :- '$rejects'(extensions([pl, prolog]), Name, Path).
'$rejects'(access(Mode), _, Path) :- \+ access_file(Path, Mode).
'$rejects'(matches(Pattern), Name, _) :- \+ wildcard_match(Pattern, Name).
'$rejects'(exclude(Pattern), Name, _) :- wildcard_match(Pattern, Name).

delete_directory_and_contents(Folder) :-
    ( '$is_link'(Folder) -> delete_file(Folder) ; delete_directory_contents(Folder), delete_directory(Folder) ).

delete_directory_contents(Folder) :-
    forall('$directory_entry'(Folder, _, Path),
           ( exists_directory(Path) -> delete_directory_and_contents(Path) ; delete_file(Path) )).

copy_file(From, To) :-
    ( exists_directory(To) -> file_base_name(From, Name), directory_file_path(To, Name, Target) ; Target = To ),
    '$with_file'(From, [type(binary)], In, '$copy_to_file'(In, Target)).

'$copy_to_file'(In, File) :-
    setup_call_cleanup(open(File, write, Out, [type(binary)]), copy_stream_data(In, Out), close(Out)).

copy_directory(From, To) :-
    findall(Name-Path, '$directory_entry'(From, Name, Path), Entries),
    make_directory_path(To),
    forall(( member(Name-Path, Entries), directory_file_path(To, Name, Target) ),
           ( exists_directory(Path) -> copy_directory(Path, Target) ; copy_file(Path, Target) )).
