//! The feature `serde`.

use hornpipe_runtime::{Engine, Error, Term, from_term, to_term};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt::Debug;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Dot,
    Circle(f64),
    BoundingBox { width: u8, height: u8 },
    Group(Vec<Shape>, bool),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Id(u128);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct HTTPUser {
    id: Id,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tags: Vec<String>,
    boss: Option<Box<HTTPUser>>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Loose {
    Number(i64),
    Text(String),
    Table(BTreeMap<String, Loose>),
}

fn stands_for<T: Debug + PartialEq + Serialize + DeserializeOwned>(value: T, text: &str) {
    let term: Term = text.parse().unwrap();
    assert_eq!(to_term(&value), Ok(term.clone()));
    assert_eq!(from_term(&term), Ok(value));
}

#[test]
fn values_are_terms() {
    let shapes = vec![Shape::Dot, Shape::Circle(1.5), Shape::BoundingBox { width: 1, height: 2 }];
    stands_for(Shape::Group(shapes, true), "group([dot, circle(1.5), bounding_box(1, 2)], true)");
    stands_for(((1, 'a'), Some(None::<u8>), ()), "1-a-some(none)-null");
    stands_for(BTreeMap::from([(1, "[]".to_owned()), (2, "B".to_owned())]), "[1-[], 2-'B']");
    let boss = HTTPUser { id: Id(1 << 100), tags: Vec::new(), boss: None };
    stands_for(
        HTTPUser { id: Id(7), tags: vec!["new".into()], boss: Some(Box::new(boss)) },
        "http_user(7, [new], some(http_user(1267650600228229401496703205376, '$skipped', none)))",
    );
    let table = [("a".to_owned(), Loose::Number(1)), ("b".to_owned(), Loose::Text("c".into()))];
    stands_for(Loose::Table(table.into()), "[a-1, b-c]");
}

#[test]
fn a_term_of_another_shape_is_an_error() {
    for text in [
        "dot(1)",
        "circle",
        "circle(a)",
        "bounding_box(1)",
        "bounding_box(1, 2, 3)",
        "bounding_box(1, 256)",
        "square",
        "_",
        "group([dot|_], true)",
    ] {
        assert!(from_term::<Shape>(&text.parse().unwrap()).is_err(), "{text}");
    }
    assert!(from_term::<HTTPUser>(&"other(1, [], none)".parse().unwrap()).is_err());
}

#[test]
fn an_answer_fills_a_struct() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Row<'a> {
        user_name: &'a str,
        shape: Shape,
        age: Option<u8>,
        height: Option<u8>,
    }
    let mut engine = Engine::new();
    let goal = r#"UserName = "Ada", Shape = circle(2), Age is 6 * 6, var(Height), Other = f(_)"#;
    let answer = engine.query(goal).next().unwrap().unwrap();
    let row = Row { user_name: "Ada", shape: Shape::Circle(2.0), age: Some(36), height: None };
    assert_eq!(answer.deserialize(), Ok(row));
    let answer = engine.query("Shape = dot").next().unwrap().unwrap();
    let missing = Error::Conversion("missing field `user_name`".into());
    assert_eq!(answer.deserialize::<Row>(), Err(missing));
}
