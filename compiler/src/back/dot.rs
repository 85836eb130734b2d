//! What all Graphviz output shares.

/// `text` as a Graphviz string that shows it as it is, whatever it holds.
pub fn dot_string(text: &str) -> String {
    let mut quoted = String::from('"');
    for (index, character) in text.chars().enumerate() {
        // Graphviz limits the length of one string, and joins several with `+`.
        if index % 2000 == 1999 {
            quoted += "\" + \"";
        }
        match character {
            '\\' | '"' => quoted.extend(['\\', character]),
            '&' => quoted += "&amp;",
            '\n' => quoted += "\\n",
            _ => quoted.push(if character.is_control() { ' ' } else { character }),
        }
    }
    quoted + "\""
}
