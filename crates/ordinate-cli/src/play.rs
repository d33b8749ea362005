//! `ordinate play`.

use std::io::{self, IsTerminal};
use std::thread;
use std::time::Duration;

use clap::{ArgGroup, Args};
use indicatif::{ProgressBar, ProgressStyle};
use ordinate::{Input, Meter, Meters, Piece, Result, Time, Warning, r};
use ordinate_live::{Music, Player, Port, Position, Remote};

use crate::messages;
use crate::preview::watch::Watch;
use crate::render::length;
use crate::settings::{InputSettings, reason};

/// The time between looks at the files.
const GLANCE: Duration = Duration::from_millis(50);

#[derive(Args)]
#[command(group(ArgGroup::new("output").required(true).multiple(true)))]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: InputSettings,

    /// Send MIDI to the port with this in its name: see `ordinate list ports`. Repeat it for more than 16 channels
    #[arg(long, value_name = "NAME", group = "output")]
    port: Vec<String>,

    /// Make a MIDI port of this name, for other programs to connect to (not on Windows)
    #[arg(long, value_name = "NAME", group = "output")]
    virtual_port: Vec<String>,

    /// Send each note as OSC, as to 127.0.0.1:57120
    #[arg(long, value_name = "HOST:PORT", group = "output")]
    osc: Vec<String>,

    /// Write a line of JSON as each note starts
    #[arg(long, group = "output")]
    print: bool,

    /// Cut the piece here, or fill it with silence, in place of its own length: 12, or "8 bars"
    #[arg(long, value_name = "L", allow_hyphen_values = true, value_parser = length::parse)]
    length: Option<Time>,

    /// Start here: "bar 9", or a time in whole notes
    #[arg(long, value_name = "POSITION", allow_hyphen_values = true, value_parser = position)]
    from: Option<Time>,

    /// At the end, go back to where it started
    #[arg(long = "loop")]
    is_looping: bool,

    /// Also send the ports start, stop and MIDI clock
    #[arg(long)]
    clock: bool,

    /// Send MIDI as MPE, with a channel for each note
    #[arg(long)]
    mpe: bool,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let mut watch = Watch::new(vec![arguments.input.path.clone()]);
    let music = arguments.load(&mut watch)?;
    // Lines of JSON on the same terminal would run into the status.
    let is_shown = io::stderr().is_terminal() && !(arguments.print && io::stdout().is_terminal());
    let status = if is_shown { ProgressBar::no_length() } else { ProgressBar::hidden() };
    status.set_style(ProgressStyle::with_template("{msg}").expect("the template is well formed"));

    let above = status.clone();
    let player = arguments.player()?.on_notice(move |it| above.suspend(|| messages::say(it)));
    let playing = player.start(music)?;
    let (remote, line) = (playing.remote().clone(), status.clone());
    thread::spawn(move || arguments.follow(watch, &remote, &line));
    let outcome = playing.wait();
    status.finish_and_clear();
    outcome
}

impl Arguments {
    fn player(&self) -> Result<Player> {
        let mut player = Player::new().looping(self.is_looping).clock(self.clock).mpe(self.mpe);
        if let Some(from) = &self.from {
            player = player.start_at(from.clone());
        }
        for name in &self.port {
            player = player.port(Port::open(name)?);
        }
        for name in &self.virtual_port {
            player = player.port(Port::create(name)?);
        }
        for address in &self.osc {
            player = player.osc(address)?;
        }
        if (self.clock || self.mpe) && self.port.is_empty() && self.virtual_port.is_empty() {
            let warning = Warning::new("`--clock` and `--mpe` change nothing without a MIDI port");
            messages::say(warning.help("add `--port`"));
        }
        Ok(if self.print { player.print(io::stdout()) } else { player })
    }

    /// Reads the input, and has `watch` follow its files.
    fn load(&self, watch: &mut Watch) -> Result<Music> {
        let (settings, input) = (&self.input, self.input.open()?);
        watch.replace(input.files().to_vec());
        Ok(match length::applied(input, self.length.as_ref()) {
            Input::Recipe(piece) => {
                let piece = settings.seed.into_iter().fold(piece, Piece::seed);
                settings.max_notes.into_iter().fold(piece, Piece::max_notes).into()
            }
            fixed => settings.render(&fixed, settings.seed)?.into_owned().into(),
        })
    }

    /// Hands each save to the player, and keeps `status` up to date.
    fn follow(&self, mut watch: Watch, remote: &Remote, status: &ProgressBar) {
        loop {
            thread::sleep(GLANCE);
            if remote.is_stopped() {
                return;
            }
            let Position { bar, seconds, .. } = remote.position();
            status.set_message(format!(
                "bar {bar}  {}:{:02}",
                seconds as u64 / 60,
                seconds as u64 % 60
            ));
            if watch.has_changed() {
                match self.load(&mut watch) {
                    Ok(music) => remote.replace(music),
                    Err(error) => status.suspend(|| messages::say(error)),
                }
            }
        }
    }
}

/// Reads a position such as `12` or `bar 9`.
fn position(text: &str) -> Result<Time, String> {
    let position = Time::from(text);
    // Only a piece with a pickup has a bar 0.
    let meters = Meter::new(4, 4).and_then(|it| Meters::new(it, Some(r(1, 4)))).unwrap_or_default();
    match position.position(&meters).map_err(|error| reason(&error))? {
        time if time.is_negative() => Err("a position cannot be below 0".into()),
        _ => Ok(position),
    }
}
