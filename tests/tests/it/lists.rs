//! Lists that are gathered on shared stacks.

use std::rc::Rc;

use fl_tests::rng::Rng;

#[derive(Debug, PartialEq)]
enum Item {
    Leaf(usize),
    List(Vec<Item>),
    /// Two lists of one type in one alternative.
    Both(Vec<Item>, Vec<Item>),
    /// Lists in a list, of a type that no rule has.
    Rows(Vec<(Item, Vec<Item>)>),
}

#[derive(fl_derive::Parser)]
#[parser(inline = r#"
    skip " ";
    pub Item -> Item =
        | digits:r"[0-9]+" =>? { digits.parse().map(Item::Leaf) }
        | "[" items:Item* "]" => { Item::List(items) }
        | "<" left:Item* "|" right:(item:Item => { item })* ">" => { Item::Both(left, right) }
        | "{" rows:(Item ":" Item* ";")* "}" => { Item::Rows(rows) };
"#)]
struct Items;

/// A random item, whose text is added to `text`.
fn random(rng: &mut Rng, depth: usize, text: &mut String) -> Item {
    let list = |rng: &mut Rng, text: &mut String, before: char, after: &str| {
        text.push(before);
        let items = (0..rng.below(4)).map(|_| random(rng, depth - 1, text)).collect();
        *text += after;
        items
    };
    match rng.below(if depth == 0 { 1 } else { 4 }) {
        0 => {
            let number = text.len();
            *text += &format!("{number} ");
            Item::Leaf(number)
        }
        1 => Item::List(list(rng, text, '[', "]")),
        2 => Item::Both(list(rng, text, '<', ""), list(rng, text, '|', ">")),
        _ => {
            text.push('{');
            let rows = (0..rng.below(3))
                .map(|_| (random(rng, depth - 1, text), list(rng, text, ':', ";")))
                .collect();
            text.push('}');
            Item::Rows(rows)
        }
    }
}

#[test]
fn nested_lists_get_their_own_items() {
    let mut rng = Rng::new(1);
    for _ in 0..500 {
        let mut text = String::new();
        let item = random(&mut rng, 4, &mut text);
        assert_eq!(Items::parse_item(&text), Ok(item), "{text}");
    }
}

#[test]
fn short_and_very_long_lists_have_no_spare_room() {
    for (length, before) in [(1, ""), (5, ""), (40_000, ""), (40_000, "7")] {
        let text = format!("[{before} [{}] [2 3]]", "1 ".repeat(length));
        let Ok(Item::List(outer)) = Items::parse_item(&text) else { panic!("{length}") };
        let [.., Item::List(long), Item::List(short)] = &outer[..] else { panic!("{length}") };
        assert_eq!((outer.len(), long.len(), long.capacity()), (2 + before.len(), length, length));
        assert_eq!(short, &[Item::Leaf(2), Item::Leaf(3)]);
    }
}

#[derive(fl_derive::Parser)]
#[parser(inline = r#"
    #![state(Rc<()>)]
    pub Copies -> Vec<Rc<()>> = "[" Copy* "]";
    Copy -> Rc<()> = "x" => { state.clone() };
"#)]
struct Copies;

#[test]
fn the_items_of_an_unfinished_list_are_dropped() {
    let mut original = Rc::new(());
    assert!(Copies::parse_copies("[xxx", &mut original).is_err());
    assert_eq!(Rc::strong_count(&original), 1);
    let copies = Copies::parse_copies("[xxx]", &mut original).unwrap();
    assert_eq!((copies.len(), Rc::strong_count(&original)), (3, 4));
}
