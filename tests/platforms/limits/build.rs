fn main() {
    hornpipe::Build::new().file("src/deep.pl").compile("deep");
}
