//! Most of Rust's tokens, with logos and with fl's derive. The generator is never tuned on these.
use logos::Logos;

#[rustfmt::skip]
#[derive(Logos, fl_derive::Lexer, Debug, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[skip(r"[ \t\r\n]+")]
#[skip(r"//[^\n]*")]
pub enum Token {
    #[token("as")] KwAs, #[token("async")] KwAsync, #[token("await")] KwAwait, #[token("break")] KwBreak,
    #[token("const")] KwConst, #[token("continue")] KwContinue, #[token("crate")] KwCrate, #[token("dyn")] KwDyn,
    #[token("else")] KwElse, #[token("enum")] KwEnum, #[token("extern")] KwExtern, #[token("false")] KwFalse,
    #[token("fn")] KwFn, #[token("for")] KwFor, #[token("if")] KwIf, #[token("impl")] KwImpl, #[token("in")] KwIn,
    #[token("let")] KwLet, #[token("loop")] KwLoop, #[token("match")] KwMatch, #[token("mod")] KwMod,
    #[token("move")] KwMove, #[token("mut")] KwMut, #[token("pub")] KwPub, #[token("ref")] KwRef,
    #[token("return")] KwReturn, #[token("self")] KwSelf, #[token("static")] KwStatic, #[token("struct")] KwStruct,
    #[token("super")] KwSuper, #[token("trait")] KwTrait, #[token("true")] KwTrue, #[token("type")] KwType,
    #[token("unsafe")] KwUnsafe, #[token("use")] KwUse, #[token("where")] KwWhere, #[token("while")] KwWhile,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash, #[token("%")] Percent,
    #[token("^")] Caret, #[token("!")] Not, #[token("&")] And, #[token("|")] Or, #[token("&&")] AndAnd,
    #[token("||")] OrOr, #[token("<<")] Shl, #[token(">>")] Shr, #[token("+=")] PlusEq, #[token("-=")] MinusEq,
    #[token("*=")] StarEq, #[token("/=")] SlashEq, #[token("&=")] AndEq, #[token("|=")] OrEq, #[token("=")] Eq,
    #[token("==")] EqEq, #[token("!=")] Ne, #[token(">")] Gt, #[token("<")] Lt, #[token(">=")] Ge,
    #[token("<=")] Le, #[token("@")] At, #[token(".")] Dot, #[token("..")] DotDot, #[token("..=")] DotDotEq,
    #[token(",")] Comma, #[token(";")] Semi, #[token(":")] Colon, #[token("::")] PathSep, #[token("->")] Arrow,
    #[token("=>")] FatArrow, #[token("#")] Pound, #[token("$")] Dollar, #[token("?")] Question,
    #[token("{")] LBrace, #[token("}")] RBrace, #[token("[")] LBracket, #[token("]")] RBracket,
    #[token("(")] LParen, #[token(")")] RParen,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")] Name,
    #[regex(r"'[a-z_][a-z0-9_]*")] Lifetime,
    #[regex(r"[0-9][0-9A-Za-z_]*(\.[0-9][0-9A-Za-z_]*)?")] Number,
    #[regex(r"b?'([^'\\\n]|\\[^\n][0-9A-Fa-f{}]*)'")] Char,
    #[regex(r#"b?"([^"\\]|\\(?s:.))*""#)] Str,
    #[regex(r#"b?r"[^"]*""#)] RawStr,
    #[regex(r##"b?r#"([^"]|"+[^"#])*"+#"##)] HashedStr,
}

super::logos_counter!(count, Token);
