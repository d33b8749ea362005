//! What a note can carry beside its pitch and times: marks, a staff, and a syllable to sing.
//!
//! ```
//! # use ordinate_score::{Note, marks::Mark, pitches::*};
//! let note = Note::new(0, 1, C5)?.with_marks(Mark::Trill | Mark::Fermata).with_grace([D5])?;
//! assert!(note.marks().contains(Mark::Trill));
//! assert_eq!(note.marks(), "fermata trill".parse()?);
//! # Ok::<(), ordinate_report::Error>(())
//! ```

mod lyrics;
mod mark;
mod staff;

pub(crate) use lyrics::MAX_WORDS;
pub use lyrics::{Syllable, clipped, syllables};
pub use mark::{Mark, Marks};
pub use staff::Staff;
