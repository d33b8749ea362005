//! The port that a track plays on, by its number or by the name of its device.

use std::collections::BTreeMap;

use crate::midi::protocol::MOST_PORTS;

/// What a track has said of its port.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Address<'a> {
    pub(super) device: Option<&'a [u8]>,
    pub(super) number: Option<u8>,
}

impl Address<'_> {
    /// It, with what it does not say taken from `other`.
    pub(super) fn or(self, other: Self) -> Self {
        Self { device: self.device.or(other.device), number: self.number.or(other.number) }
    }
}

/// The file's ports. The first device is the one that a track with no device plays on.
#[derive(Default)]
pub(super) struct Ports<'a> {
    first_device: Option<&'a [u8]>,
    /// Those of other devices, which follow all that a number can name.
    others: BTreeMap<(&'a [u8], u8), u8>,
}

impl<'a> Ports<'a> {
    /// Devices past the 129th share the last port.
    pub(super) fn find(&mut self, address: Address<'a>) -> u8 {
        let number = address.number.unwrap_or_default();
        let device = address.device.filter(|name| name != self.first_device.get_or_insert(name));
        let Some(device) = device else { return number };
        let next = u8::try_from(usize::from(MOST_PORTS) + self.others.len()).unwrap_or(u8::MAX);
        *self.others.entry((device, number)).or_insert(next)
    }
}
