//! MIDI controllers that follow contours.

use ordinate_report::{Error, Result, quoted};
use ordinate_time::Contour;

use crate::names::{alike, unknown};

/// Numbers above this are MIDI's channel mode messages.
const LAST_CONTROLLER: u8 = 119;

/// A number's first name is its usual one.
const NAMES: &[(&str, u8)] = &[
    ("expression", 11),
    ("volume", 7),
    ("pan", 10),
    ("sustain", 64),
    ("modulation", 1),
    ("breath", 2),
    ("reverb", 91),
    ("chorus", 93),
    ("brightness", 74),
    ("sostenuto", 66),
    ("soft", 67),
    ("foot", 4),
    ("portamento-time", 5),
    ("balance", 8),
    ("portamento", 65),
    ("legato", 68),
    ("resonance", 71),
    ("release", 72),
    ("attack", 73),
    ("decay", 75),
    ("vibrato-rate", 76),
    ("vibrato-depth", 77),
    ("vibrato-delay", 78),
    ("tremolo", 92),
    ("phaser", 95),
    ("mod-wheel", 1),
    ("pedal", 64),
    ("damper", 64),
    ("una-corda", 67),
    ("cutoff", 74),
];

/// A MIDI controller and the values, from 0 to 127, that it takes over time.
#[derive(Clone, Debug, PartialEq)]
pub struct Control {
    number: u8,
    contour: Contour<f64>,
}

impl Control {
    /// Controller `number` following `contour`.
    ///
    /// # Errors
    /// If the number is above 119, or the contour is empty, loops, or leaves 0 to 127.
    pub fn new(number: u8, contour: Contour<f64>) -> Result<Self> {
        if number > LAST_CONTROLLER {
            return Err(no_such_controller(number));
        }
        let subject = Self::name_of(number).map_or_else(|| number.to_string(), quoted);
        if contour.is_empty() {
            return Err(Error::new(format!("control {subject} has no values"))
                .help("give it a value or segments"));
        }
        if contour.is_looping() {
            return Err(Error::new(format!("control {subject} loops without end"))
                .help("unroll its contour to the length of the score"));
        }
        let mut values = contour.segments().iter().flat_map(|s| [*s.origin(), *s.goal()]);
        if let Some(value) = values.find(|value| !(0.0..=127.0).contains(value)) {
            return Err(Error::new(format!("control {subject} reaches {value}, outside 0 to 127"))
                .help("controllers take MIDI's values, with `pan` centred at 64"));
        }
        Ok(Self { number, contour })
    }

    /// The controller with a name such as `expression` following `contour`.
    ///
    /// # Errors
    /// If the name is unknown, or as [`new`](Self::new).
    pub fn named(name: &str, contour: Contour<f64>) -> Result<Self> {
        Self::new(Self::number_of(name)?, contour)
    }

    /// Its MIDI number, from 0 to 119.
    pub fn number(&self) -> u8 {
        self.number
    }

    /// Its usual name, if it has one.
    pub fn name(&self) -> Option<&'static str> {
        Self::name_of(self.number)
    }

    /// Its values. The contour is not empty and does not loop.
    pub fn contour(&self) -> &Contour<f64> {
        &self.contour
    }

    /// Every controller's name and number.
    pub fn names() -> impl Iterator<Item = (&'static str, u8)> + Clone {
        NAMES.iter().copied()
    }

    /// The controller that `text` names or numbers.
    #[doc(hidden)]
    pub fn number_of(text: &str) -> Result<u8> {
        if let Ok(number) = text.trim().parse::<i64>() {
            let known = u8::try_from(number).ok().filter(|&number| number <= LAST_CONTROLLER);
            return known.ok_or_else(|| no_such_controller(number));
        }
        let found = Self::names().find(|(name, _)| alike(name, text)).map(|(_, number)| number);
        found.ok_or_else(|| unknown("controller", text, Self::names().map(|(name, _)| name)))
    }

    /// The value of controller `number` while nothing has set it, by General MIDI 2.
    #[doc(hidden)]
    pub fn initial_value(number: u8) -> u8 {
        match number {
            7 => 100,
            8 | 10 | 70..=79 => 64,
            11 => 127,
            91 => 40,
            _ => 0,
        }
    }

    /// Whether `number` is Portamento Control or the velocity prefix. Each segment of these is a
    /// single event, which acts on the next note alone.
    #[doc(hidden)]
    pub fn is_single_event(number: u8) -> bool {
        matches!(number, 84 | 88)
    }

    /// The usual name of controller `number`.
    #[doc(hidden)]
    pub fn name_of(number: u8) -> Option<&'static str> {
        Self::names().find(|&(_, known)| known == number).map(|(name, _)| name)
    }
}

fn no_such_controller(number: impl Into<i64>) -> Error {
    Error::new(format!("there is no controller {}", number.into()))
        .help(format!("controllers are numbered from 0 to {LAST_CONTROLLER}"))
}
