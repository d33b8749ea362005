//! The rare things on a note, kept once for the whole program.
//!
//! A note holds only a handle, so it stays small and `Copy`, and means the same in any part of any
//! score. Equal extras share a handle and are never freed: memory grows with the number of
//! different ones, not with the number of notes.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, PoisonError, RwLock};

use ordinate_report::{Error, Result};

use crate::Pitch;

/// The bits of a handle.
pub(super) const HANDLE_BITS: u32 = 20;
/// The most different extras, since handle 0 stands for none.
const MAX_EXTRAS: usize = (1 << HANDLE_BITS) - 1;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Extras<'a> {
    pub(super) grace: Grace<'a>,
    pub(super) text: &'a str,
    pub(super) lyric: &'a str,
    pub(super) origin: usize,
}

/// Pitches that are equal only if they are spelled alike too.
#[derive(Clone, Copy, Default, Eq)]
pub(super) struct Grace<'a>(pub(super) &'a [Pitch]);

impl PartialEq for Grace<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 && self.0.iter().zip(other.0).all(|(a, b)| a.spelling() == b.spelling())
    }
}

impl Hash for Grace<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

#[derive(Default)]
struct Table {
    by_handle: Vec<Extras<'static>>,
    handles: HashMap<Extras<'static>, u32>,
}

static TABLE: LazyLock<RwLock<Table>> = LazyLock::new(RwLock::default);

impl Extras<'_> {
    #[inline]
    pub(super) fn of(handle: u32) -> Extras<'static> {
        let Some(index) = handle.checked_sub(1) else { return Extras::default() };
        TABLE.read().unwrap_or_else(PoisonError::into_inner).by_handle[index as usize]
    }

    pub(super) fn handle(self) -> Result<u32> {
        if self == Extras::default() {
            return Ok(0);
        }
        let known = |table: &Table| {
            let handles: &HashMap<Extras<'_>, u32> = &table.handles;
            handles.get(&self).copied()
        };
        if let Some(handle) = known(&TABLE.read().unwrap_or_else(PoisonError::into_inner)) {
            return Ok(handle);
        }
        let mut table = TABLE.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(handle) = known(&table) {
            return Ok(handle);
        }
        if table.by_handle.len() == MAX_EXTRAS {
            return Err(Error::limit(format!(
                "notes carry more than {MAX_EXTRAS} different texts, syllables and grace notes"
            ))
            .help("draw grace notes from a scale, and words from a list"));
        }
        let kept = Extras {
            grace: Grace(self.grace.0.to_vec().leak()),
            text: self.text.to_owned().leak(),
            lyric: self.lyric.to_owned().leak(),
            origin: self.origin,
        };
        table.by_handle.push(kept);
        let handle = table.by_handle.len() as u32;
        table.handles.insert(kept, handle);
        Ok(handle)
    }
}
