#[derive(fl_derive::Parse)]
#[syntax("#" r"[0-9")]
struct Number(u32);

fn main() {}
