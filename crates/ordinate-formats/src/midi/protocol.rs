//! The numbers that the MIDI standards fix, and the sums that writer and reader must agree on.

pub(super) const CHANNELS: usize = 16;
pub(super) const KEYS: usize = 128;
/// Channel 10, counted from 0 as on the wire.
pub(super) const DRUM_CHANNEL: u8 = 9;

/// The latest tick that is written or read.
pub(super) const LAST_TICK: u64 = (1 << 40) - 1;

/// Millionths in a semitone.
pub(super) const SEMITONE: i32 = 1_000_000;

pub(super) const MICROSECONDS_IN_MINUTE: f64 = 60e6;

/// What starts the text event that names the composer, for whom MIDI has no field.
pub(super) const COMPOSER_LABEL: &str = "Composer: ";

/// The ports that a port event can name.
pub(super) const MOST_PORTS: u8 = 128;

/// A channel of a port.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lane(u16);

impl Lane {
    pub(super) const DRUMS: Self = Self::new(0, DRUM_CHANNEL);

    pub(super) const fn new(port: u8, channel: u8) -> Self {
        Self(port as u16 * CHANNELS as u16 + channel as u16)
    }

    #[inline]
    pub(super) fn is_for_drums(self) -> bool {
        self.channel() == DRUM_CHANNEL
    }

    pub(super) fn port(self) -> u8 {
        (self.index() / CHANNELS) as u8
    }

    #[inline]
    pub(super) fn channel(self) -> u8 {
        (self.index() % CHANNELS) as u8
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0.into()
    }
}

/// Status bytes. Those of channel messages take the channel in their low half.
pub(super) mod status {
    pub(crate) const NOTE_OFF: u8 = 0x80;
    pub(crate) const NOTE_ON: u8 = 0x90;
    pub(crate) const KEY_PRESSURE: u8 = 0xA0;
    pub(crate) const PROGRAM: u8 = 0xC0;
    pub(crate) const CHANNEL_PRESSURE: u8 = 0xD0;
    pub(crate) const BEND: u8 = 0xE0;
    pub(crate) const EXCLUSIVE: u8 = 0xF0;
    pub(crate) const ESCAPE: u8 = 0xF7;
    pub(crate) const META: u8 = 0xFF;
}

/// Kinds of meta event.
pub(super) mod meta {
    pub(crate) const TEXT: u8 = 0x01;
    pub(crate) const COPYRIGHT: u8 = 0x02;
    pub(crate) const TRACK_NAME: u8 = 0x03;
    pub(crate) const INSTRUMENT_NAME: u8 = 0x04;
    pub(crate) const LYRIC: u8 = 0x05;
    pub(crate) const MARKER: u8 = 0x06;
    pub(crate) const DEVICE_NAME: u8 = 0x09;
    pub(crate) const LAST_TEXT: u8 = 0x0F;
    pub(crate) const CHANNEL_PREFIX: u8 = 0x20;
    pub(crate) const PORT: u8 = 0x21;
    pub(crate) const END_OF_TRACK: u8 = 0x2F;
    pub(crate) const TEMPO: u8 = 0x51;
    pub(crate) const METER: u8 = 0x58;
    pub(crate) const KEY: u8 = 0x59;
}

/// Controller numbers.
pub(super) mod controller {
    pub(crate) const BANK: u8 = 0;
    pub(crate) const DATA: u8 = 6;
    pub(crate) const BANK_FINE: u8 = 32;
    pub(crate) const DATA_FINE: u8 = 38;
    pub(crate) const INCREMENT: u8 = 96;
    pub(crate) const DECREMENT: u8 = 97;
    pub(crate) const NRPN_FINE: u8 = 98;
    pub(crate) const NRPN: u8 = 99;
    pub(crate) const RPN_FINE: u8 = 100;
    pub(crate) const RPN: u8 = 101;
    /// The first of the channel mode messages, which are not controllers.
    pub(crate) const ALL_SOUND_OFF: u8 = 120;
    pub(crate) const RESET: u8 = 121;
    /// This and the mode messages after it end every note.
    pub(crate) const ALL_NOTES_OFF: u8 = 123;
    /// Sustain, sostenuto and hold 2, which keep a note sounding after its note-off.
    pub(crate) const PEDALS: [u8; 3] = [64, 66, 69];
    /// The least value at which a pedal is down.
    pub(crate) const PEDAL_DOWN: u8 = 64;
    /// Both halves of the registered parameter number that selects none.
    pub(crate) const NO_PARAMETER: u8 = 127;

    pub(crate) fn initial(number: u8) -> u8 {
        ordinate_score::Control::initial_value(number)
    }
}

/// The pitch wheel.
pub(super) mod wheel {
    pub(crate) const CENTRE: u16 = 8192;
    const HIGHEST: i64 = 16383;
    /// The registered parameter that sets its range.
    pub(crate) const RANGE_PARAMETER: u8 = 0;
    /// The range, in semitones, of a channel that declares none.
    pub(crate) const USUAL_RANGE: u8 = 2;

    /// The position nearest to `offset` at `range`, both in millionths of a semitone.
    /// The wheel stops one step short of its range upwards.
    pub(crate) fn position(offset: i32, range: i32) -> u16 {
        let (centre, range) = (i64::from(CENTRE), i64::from(range));
        let steps = (2 * centre * i64::from(offset) + range).div_euclid(2 * range);
        (centre + steps).clamp(0, HIGHEST) as u16
    }
}
