//! Values as bytes. The two ends are of one version, so the bytes say nothing about their own form.
//!
//! A serialisation library would do, but would be the slowest part of every user's first build.

pub trait Wire: Sized {
    fn write(&self, out: &mut Vec<u8>);
    /// `None` if [`Self::write`] did not make these bytes.
    fn read(input: &mut &[u8]) -> Option<Self>;
}

/// LEB128.
impl Wire for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let last = input.iter().position(|&byte| byte < 0x80)?;
        Some(input.split_off(..=last)?.iter().rev().fold(0, |sum, &byte| sum << 7 | u64::from(byte & 0x7f)))
    }
}

impl Wire for usize {
    fn write(&self, out: &mut Vec<u8>) {
        (*self as u64).write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        u64::read(input)?.try_into().ok()
    }
}

/// With the sign in the lowest bit.
impl Wire for i64 {
    fn write(&self, out: &mut Vec<u8>) {
        (self << 1 ^ self >> 63).cast_unsigned().write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        u64::read(input).map(|bits| (bits >> 1).cast_signed() ^ -(bits & 1).cast_signed())
    }
}

impl Wire for bool {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        input.split_off_first().map(|&byte| byte != 0)
    }
}

impl Wire for String {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        out.extend_from_slice(self.as_bytes());
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let len = usize::read(input)?;
        Self::from_utf8(input.split_off(..len)?.to_vec()).ok()
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        for item in self {
            item.write(out);
        }
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        (0..usize::read(input)?).map(|_| T::read(input)).collect()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        if let Some(value) = self {
            value.write(out);
        }
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        if bool::read(input)? { T::read(input).map(Some) } else { Some(None) }
    }
}

impl<T: Wire> Wire for Box<T> {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        T::read(input).map(Self::new)
    }
}

/// Defines structs with public fields, which travel field by field.
macro_rules! wire_structs {
    ($($(#[$meta:meta])* struct $name:ident { $($(#[$doc:meta])* $field:ident: $type:ty),* $(,)? })*) => {$(
        $(#[$meta])*
        pub struct $name { $($(#[$doc])* pub $field: $type),* }

        impl $crate::Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$field.write(out);)*
            }

            fn read(input: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: $crate::Wire::read(input)?),* })
            }
        }
    )*};
}

/// Defines enums, which travel as the number of the variant and then its fields.
macro_rules! wire_enums {
    ($(
        $(#[$meta:meta])*
        enum $name:ident { $($(#[$doc:meta])* $variant:ident $({ $($field:ident: $type:ty),* })?),* $(,)? }
    )*) => {$(
        $(#[$meta])*
        pub enum $name { $($(#[$doc])* $variant $({ $($field: $type),* })?),* }

        const _: () = {
            enum Tag { $($variant),* }

            impl $crate::Wire for $name {
                fn write(&self, out: &mut Vec<u8>) {
                    match self {$(
                        Self::$variant $({ $($field),* })? => {
                            out.push(Tag::$variant as u8);
                            $($($field.write(out);)*)?
                        }
                    )*}
                }

                fn read(input: &mut &[u8]) -> Option<Self> {
                    let tag = *input.split_off_first()?;
                    $(if tag == Tag::$variant as u8 {
                        return Some(Self::$variant $({ $($field: $crate::Wire::read(input)?),* })?);
                    })*
                    None
                }
            }
        };
    )*};
}

pub(crate) use {wire_enums, wire_structs};

#[cfg(test)]
mod tests {
    use super::Wire;

    #[test]
    fn numbers_come_back_whole_and_cut_bytes_are_refused() {
        let (numbers, mut bytes) = (vec![0, 1, -1, 63, 64, -64, -65, 1 << 31, i64::MAX, i64::MIN], Vec::new());
        numbers.write(&mut bytes);
        assert_eq!(Vec::<i64>::read(&mut &bytes[..]), Some(numbers));
        assert!((0..bytes.len()).all(|len| Vec::<i64>::read(&mut &bytes[..len]).is_none()));
    }
}
