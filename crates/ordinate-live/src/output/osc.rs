//! Notes as Open Sound Control bundles, over UDP.

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};
use std::time::{Duration, Instant, SystemTime};

use ordinate_report::{Error, Result, quoted};
use rosc::{OscBundle, OscMessage, OscPacket};

use super::sound::Sound;
use super::thread::Output;

/// How long before its time a bundle leaves, so that the receiver can be exact.
const LEAD: Duration = Duration::from_millis(50);

pub(crate) struct Osc {
    socket: UdpSocket,
    address: String,
    /// One moment on both clocks.
    now: (Instant, SystemTime),
}

impl Osc {
    pub(crate) fn connect(address: &str) -> Result<Self> {
        let socket = open(address).map_err(|cause| {
            cannot_send(address, cause).help("give a host and a port, as in `127.0.0.1:57120`")
        })?;
        Ok(Self { socket, address: address.to_owned(), now: (Instant::now(), SystemTime::now()) })
    }
}

fn open(address: &str) -> io::Result<UdpSocket> {
    // `localhost` has both kinds, and most receivers listen on the older alone.
    let target = address.to_socket_addrs()?.min_by_key(SocketAddr::is_ipv6);
    let target = target.ok_or_else(|| io::Error::other("the host has no address"))?;
    if target.port() == 0 {
        return Err(io::Error::other("nothing can listen on port 0"));
    }
    let socket = match target {
        SocketAddr::V4(_) => UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0)),
        SocketAddr::V6(_) => UdpSocket::bind((Ipv6Addr::UNSPECIFIED, 0)),
    }?;
    socket.connect(target).map(|()| socket)
}

fn cannot_send(address: &str, cause: io::Error) -> Error {
    Error::from(cause).about(format_args!("cannot send OSC to {}", quoted(address)))
}

impl Output<Sound> for Osc {
    fn lead(&self) -> Duration {
        LEAD
    }

    fn send(&mut self, sound: Sound, due: Instant) -> Result<()> {
        let args = vec![
            (*sound.voice).into(),
            (sound.pitch.semitones() as f32).into(),
            i32::from(sound.velocity).into(),
            ((sound.end - sound.start) as f32).into(),
        ];
        let note = OscPacket::Message(OscMessage { addr: "/ordinate/note".into(), args });
        let time = self.now.1 + due.saturating_duration_since(self.now.0);
        let timetag =
            time.try_into().map_err(|_| Error::new("OSC cannot hold the system's date"))?;
        let bytes =
            rosc::encoder::encode(&OscPacket::Bundle(OscBundle { timetag, content: vec![note] }))
                .map_err(|cause| cannot_send(&self.address, io::Error::other(cause)))?;
        // A refusal is about an earlier bundle, and keeps this one back. The receiver may yet start.
        let is_refusal = |cause: &io::Error| {
            matches!(
                cause.kind(),
                io::ErrorKind::ConnectionRefused | io::ErrorKind::ConnectionReset
            )
        };
        let failure =
            (0..2).map_while(|_| self.socket.send(&bytes).err()).find(|it| !is_refusal(it));
        failure.map_or(Ok(()), |cause| Err(cannot_send(&self.address, cause)))
    }
}
