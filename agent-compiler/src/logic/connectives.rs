//! What conditions and ground formulas have in common.

/// For an enum in negation normal form with the variants `Const`, `And`, `Or` and `Iff`.
macro_rules! impl_connectives {
    ($formula:ty) => {
        impl $formula {
            pub const TRUE: Self = Self::Const(true);
            pub const FALSE: Self = Self::Const(false);

            pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
                Self::join(true, parts)
            }

            pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
                Self::join(false, parts)
            }

            /// The conjunction of `parts`, or else their disjunction.
            pub fn join(conjunction: bool, parts: impl IntoIterator<Item = Self>) -> Self {
                Self::flatten(conjunction, &mut parts.into_iter())
            }

            /// Not generic, so that it is compiled once and not for each of some fifty callers.
            fn flatten(conjunction: bool, parts: &mut dyn Iterator<Item = Self>) -> Self {
                let mut flat = Vec::new();
                for part in parts {
                    match part {
                        Self::Const(value) if value == conjunction => {}
                        Self::Const(_) => return part,
                        Self::And(inner) if conjunction => flat.extend(inner),
                        Self::Or(inner) if !conjunction => flat.extend(inner),
                        other => flat.push(other),
                    }
                }
                match flat.len() {
                    0 | 1 => flat.pop().unwrap_or(Self::Const(conjunction)),
                    _ if conjunction => Self::And(flat),
                    _ => Self::Or(flat),
                }
            }

            #[must_use]
            pub fn and(self, other: Self) -> Self {
                Self::all([self, other])
            }

            #[must_use]
            pub fn or(self, other: Self) -> Self {
                Self::any([self, other])
            }

            #[must_use]
            pub fn iff(self, other: Self) -> Self {
                match (self, other) {
                    (Self::Const(value), other) | (other, Self::Const(value)) => other.signed(value),
                    (left, right) => Self::Iff(Box::new(left), Box::new(right)),
                }
            }

            /// Itself if `positive`, else its negation.
            #[must_use]
            pub fn signed(self, positive: bool) -> Self {
                if positive { self } else { !self }
            }

            pub fn conjuncts(&self) -> &[Self] {
                match self {
                    Self::And(parts) => parts,
                    Self::Const(true) => &[],
                    other => std::slice::from_ref(other),
                }
            }

            pub fn into_conjuncts(self) -> Vec<Self> {
                match self {
                    Self::And(parts) => parts,
                    Self::Const(true) => Vec::new(),
                    other => vec![other],
                }
            }
        }
    };
}
pub(super) use impl_connectives;
