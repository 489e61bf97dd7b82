#[fl_derive::grammar(class = "ll(1)")]
mod ast {
    #[derive(Parse)]
    pub enum Command {
        #[syntax("go" "left")]
        Left,
        #[syntax("go" "right")]
        Right,
    }
}

#[fl_derive::grammar(class = "ll(one)")]
mod unknown {
    #[derive(Parse)]
    #[syntax("go")]
    pub struct Go;
}

#[fl_derive::grammar(class = "regular")]
mod not_of_a_method {
    #[derive(Parse)]
    #[syntax("go")]
    pub struct Go;
}

fn main() {}
