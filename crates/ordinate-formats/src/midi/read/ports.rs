//! The port that a track plays on, by its number or by the name of its device.

use std::collections::BTreeMap;

use crate::midi::protocol::MOST_PORTS;

/// What a track has said of its port.
#[derive(Clone, Copy, Default)]
pub(super) struct Address<'a> {
    pub(super) device: Option<&'a [u8]>,
    pub(super) number: Option<u8>,
}

/// The file's ports. The first device is the one that a track with no device plays on.
#[derive(Default)]
pub(super) struct Ports<'a> {
    first_device: Option<&'a [u8]>,
    /// Those of other devices, which follow all that a number can name.
    others: BTreeMap<(&'a [u8], u8), u8>,
}

impl<'a> Ports<'a> {
    /// `None` if there are more ports than can be told apart.
    pub(super) fn find(&mut self, address: Address<'a>) -> Option<u8> {
        let number = address.number.unwrap_or_default();
        let device = address.device.filter(|name| name != self.first_device.get_or_insert(name));
        let Some(device) = device else { return Some(number) };
        if let Some(&known) = self.others.get(&(device, number)) {
            return Some(known);
        }
        let port = u8::try_from(usize::from(MOST_PORTS) + self.others.len()).ok()?;
        self.others.insert((device, number), port);
        Some(port)
    }
}
