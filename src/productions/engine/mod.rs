//! What the productions are built on: their input, their error, nesting, and scanning runs.

/// Makes a struct a nom input by way of its first field, which is one.
macro_rules! delegate_input {
    ($input:ty $(, $flag:ident)?) => {
        impl<'a $(, const $flag: bool)?> nom::Input for $input {
            type Item = char;
            type Iter = std::str::Chars<'a>;
            type IterIndices = std::str::CharIndices<'a>;

            #[inline(always)]
            fn input_len(&self) -> usize {
                self.0.input_len()
            }

            #[inline(always)]
            fn take(&self, length: usize) -> Self {
                let mut taken = *self;
                taken.0 = self.0.take(length);
                taken
            }

            #[inline(always)]
            fn take_from(&self, length: usize) -> Self {
                let mut rest = *self;
                rest.0 = self.0.take_from(length);
                rest
            }

            #[inline(always)]
            fn take_split(&self, length: usize) -> (Self, Self) {
                (self.take_from(length), self.take(length))
            }

            fn position<P: Fn(char) -> bool>(&self, predicate: P) -> Option<usize> {
                self.0.position(predicate)
            }

            fn iter_elements(&self) -> Self::Iter {
                self.0.iter_elements()
            }

            fn iter_indices(&self) -> Self::IterIndices {
                self.0.iter_indices()
            }

            fn slice_index(&self, count: usize) -> Result<usize, nom::Needed> {
                self.0.slice_index(count)
            }
        }

        impl<'a $(, const $flag: bool)?> nom::Offset for $input {
            #[inline(always)]
            fn offset(&self, later: &Self) -> usize {
                self.0.offset(&later.0)
            }
        }
    };
}

/// The part of [`Hooks`] that is the same for every input that has a workspace.
macro_rules! carries_workspace {
    (|$input:ident| $workspace:expr) => {
        type OwnWorkspace = ();
        type Working<'s>
            = Self
        where
            Self: 's,
            'a: 's;

        #[inline(always)]
        fn with<'s>(self, (): &'s ()) -> Self
        where
            Self: 's,
            'a: 's,
        {
            self
        }

        #[inline(always)]
        fn without<'s>(working: Self) -> Self
        where
            Self: 's,
            'a: 's,
        {
            working
        }

        #[inline(always)]
        fn workspace(&self) -> Option<&Workspace<'a>> {
            let $input = self;
            Some($workspace)
        }
    };
}

#[cfg(test)]
mod calls;
mod combinators;
mod input;
mod located;
mod mismatch;
mod nesting;
mod plain;
mod recorder;
pub(crate) mod scan;
mod workspace;

pub(crate) use combinators::{
    Inlined, in_quotes, inlined, opt_unless, outlined, recognized, rule, skip_many0, spanned,
    such_that, when, while_next, within,
};
pub(crate) use input::Hooks;
pub use input::Input;
pub(crate) use located::Located;
pub use mismatch::{Mismatch, Parsed};
pub(crate) use nesting::{LESS_NESTING, factored, nested, recursive, with_enough_stack};
pub use plain::{Plain, parse};
pub use recorder::Expected;
pub(crate) use recorder::{Attempt, Keep, Recorder, Recording};
pub(crate) use workspace::{Part, Progress, Working, Workspace, kept, listed, once, workspace};
