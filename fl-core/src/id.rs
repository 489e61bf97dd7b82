//! 32-bit newtype indices.

/// Defines an index type with `new` and `index`.
macro_rules! id {
    ($(#[$meta:meta])* $vis:vis $name:ident) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $vis struct $name(u32);

        impl $name {
            /// The id of the element at `index`.
            #[inline(always)]
            $vis const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position of the element, from 0.
            #[inline(always)]
            $vis const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
