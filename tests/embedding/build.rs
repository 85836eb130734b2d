fn main() {
    hornpipe::Build::new().file("src/trips.pl").compile("trips");
    hornpipe::Build::new().file("src/values.pl").compile("values");
    hornpipe::Build::new()
        .file("src/lists.pl")
        .transform(hornpipe::Transform::Demand)
        .compile("lists");
}
