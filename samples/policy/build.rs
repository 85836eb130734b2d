fn main() {
    hornpipe::Build::new().file("src/rules.pl").deny_warnings(true).compile("rules");
}
