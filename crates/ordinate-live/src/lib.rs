//! Plays Ordinate's pieces in real time: to MIDI ports, to OSC, or to a function of your own.
//!
//! ```no_run
//! use ordinate::prelude::*;
//! use ordinate_live::{Player, Port};
//!
//! let bells = voice("Bells").then(generate().pitch(choice("C5 E5 G5")).duration(r(1, 8)));
//! Player::new().port(Port::open("FLUID")?).play(piece("Wind").voice(bells))?;
//! # Ok::<(), ordinate::Error>(())
//! ```
//!
//! On Linux, MIDI ports need the feature `alsa` or `jack`.
//!
//! Three kinds of thread share the work, so that none delays the next. A *feed* turns the music
//! into passages, well ahead. The *conductor* decides what is played, a moment ahead. Each
//! *output* waits for the time of its next event, and sends it.

mod conductor;
mod cursor;
mod feed;
mod midi_state;
mod music;
mod output;
mod passage;
mod player;
mod playing;
mod port;
mod signals;
mod transport;

pub use music::Music;
pub use output::Sound;
pub use player::Player;
pub use playing::Playing;
pub use port::Port;
#[doc(hidden)]
pub use signals::Hold;
pub use transport::{Notice, Position, Remote};
