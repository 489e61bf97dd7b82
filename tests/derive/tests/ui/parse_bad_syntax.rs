#[derive(fl_derive::Parse)]
enum Missing {
    #[syntax("a")]
    Written,
    Forgotten,
}

#[derive(fl_derive::Parse)]
#[syntax("a" = "b")]
struct Stray;

#[derive(fl_derive::Parse)]
enum Operator {
    #[left(high)]
    #[syntax(Operator "+" Operator)]
    Add(Box<Operator>, Box<Operator>),
    #[syntax("1")]
    One,
}

#[derive(fl_derive::Parse)]
union Union {
    byte: u8,
}

fn main() {}
