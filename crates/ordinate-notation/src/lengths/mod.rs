//! Written lengths that serve a reader better than the score's own. Onsets stay as they are,
//! but for those of a take that was played by hand.

mod hits;
mod played;
mod ringing;

pub(crate) use hits::{is_detached, untie, write_hits};
pub(crate) use played::tidy_take;
pub(crate) use ringing::let_ring;
