#[derive(fl_derive::Parse)]
#[syntax(r"[0-9]+" "," r"[0-9]+")]
struct TooFew(u32);

#[derive(fl_derive::Parse)]
#[syntax(r"[0-9]+")]
struct TooMany(u32, u32);

#[derive(fl_derive::Parse)]
#[syntax(x:r"[0-9]+" "," z:r"[0-9]+")]
struct WrongLabel {
    x: u32,
    y: u32,
}

#[derive(fl_derive::Parse)]
#[syntax(r"[0-9]+"*)]
struct NotAList(Option<u32>);

fn main() {}
