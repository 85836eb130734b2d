fn main() {
    hornpipe::Build::new().file("src/deep.pl").allow("never-succeeds").compile("deep");
}
