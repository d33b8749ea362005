//! What most notes lack, packed into one word that is then 0.

use super::extras::HANDLE_BITS;

/// A run of bits in [`Details`].
#[derive(Clone, Copy)]
pub(super) struct Field {
    offset: u32,
    bits: u32,
}

/// The marks that are not articulations.
pub(super) const MARKS: Field = Field { offset: 0, bits: 13 };
/// In hundredths of a millisecond, signed.
pub(super) const SHIFT: Field = MARKS.then(21);
pub(super) const EXTRAS: Field = SHIFT.then(HANDLE_BITS);
pub(super) const STAFF: Field = EXTRAS.then(2);
pub(super) const LINE: Field = STAFF.then(8);

const _: () = assert!(LINE.offset + LINE.bits <= u64::BITS);

impl Field {
    const fn then(self, bits: u32) -> Self {
        Self { offset: self.offset + self.bits, bits }
    }

    const fn mask(self) -> u64 {
        ((1 << self.bits) - 1) << self.offset
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Details(u64);

impl Details {
    pub(super) const NONE: Self = Self(0);

    #[inline]
    pub(super) const fn get(self, field: Field) -> u32 {
        ((self.0 & field.mask()) >> field.offset) as u32
    }

    #[inline]
    pub(super) const fn get_signed(self, field: Field) -> i32 {
        let spare = u32::BITS - field.bits;
        (self.get(field) << spare) as i32 >> spare
    }

    #[inline]
    pub(super) const fn with(self, field: Field, value: u32) -> Self {
        Self(self.0 & !field.mask() | (value as u64) << field.offset & field.mask())
    }

    /// Whether it holds nothing that could change how the note sounds.
    #[inline]
    pub(super) const fn is_silent(self) -> bool {
        self.0 & (MARKS.mask() | SHIFT.mask() | EXTRAS.mask()) == 0
    }
}
