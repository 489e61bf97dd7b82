//! Output that is made while it is written, so that little of it is held at a time.

use std::{fmt, io};

/// What takes the items of a [`Stream`].
pub(crate) type Sink<'a, T> = &'a mut dyn FnMut(&T) -> io::Result<()>;

type Producer<T> = dyn Fn(Sink<'_, T>) -> io::Result<()>;

/// Items that are made anew each time that they are asked for.
pub(crate) struct Stream<T: ?Sized>(Box<Producer<T>>);

impl<T: ?Sized> Stream<T> {
    pub(crate) fn new(produce: impl Fn(Sink<'_, T>) -> io::Result<()> + 'static) -> Self {
        Self(Box::new(produce))
    }

    /// Gives each item to `take`, until that fails.
    pub(super) fn each(&self, mut take: impl FnMut(&T) -> io::Result<()>) -> io::Result<()> {
        (self.0)(&mut take)
    }
}

impl<T: ?Sized> fmt::Debug for Stream<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Stream")
    }
}
