//! The choice of outputs and of how to play.

use std::fmt;
use std::io::{self, Write};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use ordinate_report::{Error, Result};
use ordinate_time::Time;

use crate::conductor::Conductor;
use crate::cursor::{Cursor, Queues};
use crate::feed::{Begin, Feed, Needs};
use crate::music::Music;
use crate::output::{self, MidiOutput, Osc, Output, Sound};
use crate::playing::Playing;
use crate::port::{Port, Probe};
use crate::transport::{Notice, Remote, StopOnPanic};

/// The time from when the music is ready to its first moment, in which the threads start.
const COUNT_IN: Duration = Duration::from_millis(100);
/// The time between looks at whether the ports are still there.
const PROBE_EVERY: Duration = Duration::from_millis(500);
/// As many as a MIDI file can name.
const MAX_PORTS: usize = 128;

/// Plays music in real time, to any number of outputs at once.
///
/// ```
/// use ordinate::prelude::*;
/// use ordinate_live::Player;
///
/// let run = voice("Flute").then(notes("C5 D5 E5").durations("1/32"));
/// let player = Player::new().on_sound(|sound| Ok(println!("{} at {} s", sound.pitch, sound.start)));
/// player.play(piece("Run").voice(run))?;
/// # Ok::<(), ordinate::Error>(())
/// ```
#[must_use]
pub struct Player {
    ports: Vec<Port>,
    listeners: Vec<Box<dyn Output<Sound>>>,
    on_notice: Box<dyn Output<Notice>>,
    from: Time,
    is_looping: bool,
    needs: Needs,
}

impl Default for Player {
    fn default() -> Self {
        Self::new()
    }
}

impl Player {
    /// A player with no output yet, which plays once from the beginning.
    pub fn new() -> Self {
        let say = |notice: &Notice| Ok(_ = writeln!(io::stderr(), "{notice}"));
        Self {
            ports: Vec::new(),
            listeners: Vec::new(),
            on_notice: Box::new(say),
            from: 0.into(),
            is_looping: false,
            needs: Needs::default(),
        }
    }

    /// Sends `port` what the piece's MIDI file holds. A second port gets the file's second, and so on.
    pub fn port(mut self, port: Port) -> Self {
        self.ports.push(port);
        self
    }

    /// Sends each sound to `address`, such as `127.0.0.1:57120`, as `/ordinate/note` with its voice,
    /// pitch, velocity and length in seconds. Each leaves 50 ms early, in a bundle that bears its time.
    ///
    /// # Errors
    /// If nothing can be sent to that address. Nothing need be listening yet.
    pub fn osc(mut self, address: &str) -> Result<Self> {
        self.listeners.push(Box::new(Osc::connect(address)?));
        Ok(self)
    }

    /// Writes a line of JSON to `out` as each sound starts.
    pub fn print(self, mut out: impl Write + Send + 'static) -> Self {
        self.on_sound(move |sound| {
            Ok(out.write_all(format!("{sound}\n").as_bytes()).and_then(|()| out.flush())?)
        })
    }

    /// Calls `hear` as each sound starts, on a thread of its own. An error stops the playing.
    pub fn on_sound(mut self, hear: impl FnMut(&Sound) -> Result<()> + Send + 'static) -> Self {
        self.listeners.push(Box::new(hear));
        self
    }

    /// Calls `tell` with each notice, which otherwise goes to standard error.
    pub fn on_notice(self, mut tell: impl FnMut(&Notice) + Send + 'static) -> Self {
        let tell = move |notice: &Notice| {
            tell(notice);
            Ok(())
        };
        Self { on_notice: Box::new(tell), ..self }
    }

    /// Starts at `position`, such as `bar(9)`. A port first gets the programs, controllers and bends
    /// of that place. Notes that began before it are not played.
    pub fn start_at(self, position: impl Into<Time>) -> Self {
        Self { from: position.into(), ..self }
    }

    /// At the end of the piece, goes back to where it started.
    pub fn looping(self, is_looping: bool) -> Self {
        Self { is_looping, ..self }
    }

    /// Also sends each port start, stop and MIDI clock.
    pub fn clock(mut self, clock: bool) -> Self {
        self.needs.clock = clock;
        self
    }

    /// Sends MIDI Polyphonic Expression, with a channel for each note.
    pub fn mpe(mut self, mpe: bool) -> Self {
        self.needs.mpe = mpe;
        self
    }

    /// Plays `music` to its end, if it has one: [`start`](Self::start), then [`Playing::wait`].
    ///
    /// # Errors
    /// As those two.
    pub fn play(self, music: impl Into<Music>) -> Result<()> {
        self.start(music)?.wait()
    }

    /// Makes the first notes of `music`, and plays it on other threads.
    ///
    /// ```
    /// # use ordinate::prelude::*;
    /// # use ordinate_live::Player;
    /// let pulse = |pitch| piece("Pulse").voice(voice("A").then(note(pitch, 1)));
    /// let playing = Player::new().print(std::io::stdout()).looping(true).start(pulse(C4))?;
    /// playing.remote().replace(pulse(G4));
    /// playing.stop()?;
    /// # Ok::<(), ordinate::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no output, the music has a mistake, or it ends before the place to start at.
    pub fn start(mut self, music: impl Into<Music>) -> Result<Playing> {
        if self.ports.is_empty() && self.listeners.is_empty() {
            return Err(
                Error::new("the player has no output").help("give it a port, or an OSC address")
            );
        }
        let needs = Needs { ports: self.ports.len().min(MAX_PORTS), ..self.needs };
        let feed = Feed::start(music.into(), Begin::At(self.from.clone()), needs);
        let passage = Arc::new(feed.wait()?);

        let (remote, (alive, outputs)) = (Remote::default(), mpsc::channel());
        watch(self.ports.iter_mut().filter_map(Port::take_probe).collect(), remote.clone());
        let port = |port| output::spawn(Box::new(MidiOutput::new(port)), &remote, alive.clone());
        let listener = |listener| output::spawn(listener, &remote, alive.clone());
        let queues = Queues {
            ports: self.ports.into_iter().map(port).collect(),
            listeners: self.listeners.into_iter().map(listener).collect(),
        };
        let origin = Instant::now() + COUNT_IN;
        let conductor = Conductor {
            cursor: Cursor::new(passage, origin, queues, needs.clock),
            feed,
            needs,
            loop_from: self.is_looping.then_some(self.from),
            patience: Duration::ZERO,
            remote: remote.clone(),
            notices: output::spawn(self.on_notice, &remote, alive.clone()),
        };
        let guard = StopOnPanic(remote.clone());
        thread::spawn(move || {
            let (_alive, guard) = (alive, guard);
            if let Err(error) = conductor.run() {
                guard.0.fail(error);
            }
        });
        Ok(Playing::new(remote, origin, outputs))
    }
}

/// Stops the playing when one of its ports is gone.
fn watch(mut probes: Vec<Probe>, remote: Remote) {
    thread::spawn(move || {
        while !probes.is_empty() && remote.sleep_until(Instant::now() + PROBE_EVERY) {
            if let Err(error) = probes.iter_mut().try_for_each(|probe| probe()) {
                remote.fail(error);
            }
        }
    });
}

impl fmt::Debug for Player {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut player = f.debug_struct("Player");
        player.field("from", &self.from).field("needs", &self.needs).finish_non_exhaustive()
    }
}
