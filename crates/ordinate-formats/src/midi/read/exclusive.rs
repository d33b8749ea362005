//! The system-exclusive messages that change what a file's notes mean.

/// A message, from the byte after its status.
pub(super) enum Exclusive {
    /// General MIDI, GS or XG is switched on, which resets every channel of the port.
    Reset,
    /// A channel, counted from 0, becomes a drum part or stops being one.
    Drums(u8, bool),
    /// The synthesiser is retuned, as a whole or key by key.
    Tuning,
    Other,
}

impl Exclusive {
    pub(super) fn parse(data: &[u8]) -> Self {
        match *data {
            [0x7E, _, 9, 1 | 3, ..]
            | [0x41, _, 0x42, 0x12, 0x40 | 0, 0, 0x7F, ..]
            | [0x43, 0x10..=0x1F, 0x4C, 0, 0, 0x7E | 0x7F, ..] => Self::Reset,
            [0x41, _, 0x42, 0x12, 0x40, block @ 0x10..=0x1F, 0x15, map @ ..=2, ..] => {
                // GS counts its parts 10, 1 to 9, 11 to 16.
                let channel = match block & 0x0F {
                    0 => 9,
                    part @ ..=9 => part - 1,
                    part => part,
                };
                Self::Drums(channel, map > 0)
            }
            [0x43, 0x10..=0x1F, 0x4C, 8, part @ ..=15, 7, mode @ ..=5, ..] => {
                Self::Drums(part, mode > 0)
            }
            [0x7F, _, 4, 3 | 4, ..]
            | [0x7E | 0x7F, _, 8, ..]
            | [0x41, _, 0x42, 0x12, 0x40, 0x10..=0x1F, 0x40..=0x4B, ..] => Self::Tuning,
            _ => Self::Other,
        }
    }
}

/// Whether a message is addressed to a synthesiser of Yamaha's XG standard.
pub(super) fn is_xg(data: &[u8]) -> bool {
    matches!(data, [0x43, _, 0x4C, ..])
}
