%~ 1 not-prolog Perl script
use strict;
my $name = "world";
print "hello $name\n";
