//! Reading and writing values by their names.

mod address;
#[cfg(feature = "defmt")]
pub mod compact;
pub mod names;
pub mod parse;
pub mod schema;

use core::fmt::{self, Alignment, Write};
use schema::Signature;

/// Writes `name(a, b)`, or `name` alone if there are no `values`.
pub fn write_call(out: &mut dyn Write, signature: &Signature, values: impl Iterator<Item = i32>) -> fmt::Result {
    let (mut arguments, mut name) = (signature.arguments.iter().zip(values), signature.name);
    if let Some((before, after)) = name.split_once('#')
        && let Some((receiver, value)) = arguments.next()
    {
        out.write_str(before)?;
        receiver.write(out, value)?;
        name = after;
    }
    out.write_str(name)?;
    let mut separator = "(";
    for (argument, value) in arguments {
        out.write_str(core::mem::replace(&mut separator, ", "))?;
        argument.write(out, value)?;
    }
    if separator == "(" { Ok(()) } else { out.write_char(')') }
}

/// Honours the formatter's width for text that is written in pieces, by writing it twice.
pub fn pad(f: &mut fmt::Formatter<'_>, write: impl Fn(&mut dyn Write) -> fmt::Result) -> fmt::Result {
    struct Count(usize);

    impl Write for Count {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text.chars().count();
            Ok(())
        }
    }

    let Some(width) = f.width() else { return write(f) };
    let mut count = Count(0);
    write(&mut count)?;
    let (spare, fill) = (width.saturating_sub(count.0), f.fill());
    let before = match f.align() {
        Some(Alignment::Right) => spare,
        Some(Alignment::Center) => spare / 2,
        Some(Alignment::Left) | None => 0,
    };
    (0..before).try_for_each(|_| f.write_char(fill))?;
    write(f)?;
    (before..spare).try_for_each(|_| f.write_char(fill))
}

/// Implements `defmt::Format` for a generated type, if that feature is on.
#[cfg(feature = "defmt")]
#[doc(hidden)]
#[macro_export]
macro_rules! __defmt_format {
    ($type:ty, $log:ident) => {
        impl $crate::private::defmt::Format for $type {
            #[inline]
            fn format(&self, f: $crate::private::defmt::Formatter<'_>) {
                $crate::private::$log(*self, f)
            }
        }
    };
    ($type:ty, |$this:ident, $f:ident| $body:expr) => {
        impl $crate::private::defmt::Format for $type {
            #[inline]
            fn format(&self, $f: $crate::private::defmt::Formatter<'_>) {
                let $this = self;
                $body
            }
        }
    };
    ($type:ty, .$field:ident) => {
        impl $crate::private::defmt::Format for $type {
            #[inline]
            fn format(&self, f: $crate::private::defmt::Formatter<'_>) {
                $crate::private::defmt::Format::format(&self.$field, f)
            }
        }
    };
}

#[cfg(not(feature = "defmt"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __defmt_format {
    ($($input:tt)*) => {};
}
