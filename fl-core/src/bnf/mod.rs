//! Plain context-free grammars and the textbook algorithms on them.
