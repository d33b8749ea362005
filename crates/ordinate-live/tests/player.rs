//! The player in real time. Only order and content are asserted: `benches/timing.rs` measures the rest.

use std::net::UdpSocket;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use ordinate::{Error, Loader, Piece, bar};
use ordinate_live::{Player, Port};
use rosc::{OscPacket, OscType};

const PATIENCE: Duration = Duration::from_secs(60);
/// A chord under the pedal, for minutes.
const HELD: &str = r#"<voice name="A"><control name="sustain" value="127"/><note pitch="[60 64]" duration="99"/></voice>"#;

fn piece(spec: &str) -> Piece {
    Loader::from_bytes(&format!("<score>{spec}</score>")).piece().unwrap()
}

fn recorder() -> (Port, Receiver<Vec<u8>>) {
    let (out, sent) = mpsc::channel();
    (Port::from_fn(move |bytes| out.send(bytes.to_vec()).map_err(|_| Error::new("closed"))), sent)
}

#[test]
fn stopping_ends_every_note_pedal_and_clock() {
    let (port, sent) = recorder();
    let playing = Player::new().port(port).clock(true).start(piece(HELD)).unwrap();
    assert_eq!(sent.recv_timeout(PATIENCE), Ok(vec![0xFA]));
    while sent.recv_timeout(PATIENCE).unwrap() != [0x90, 64, 80] {}
    drop(playing);
    let last: Vec<_> = sent.iter().filter(|bytes| *bytes != [0xF8]).collect();
    assert_eq!(last, [&[0x80, 60, 64][..], &[0x80, 64, 64], &[0xB0, 64, 0], &[0xFC]]);
}

#[test]
fn the_end_lifts_a_pedal_that_is_still_down() {
    let (port, sent) = recorder();
    Player::new().port(port).play(piece(&HELD.replace("99", "1/32"))).unwrap();
    assert_eq!(sent.iter().last(), Some(vec![0xB0, 64, 0]));
}

#[test]
fn an_output_that_fails_stops_the_others_cleanly() {
    let (port, sent) = recorder();
    let late = format!(r#"{HELD}<voice name="B"><note at="1/4" pitch="72"/></voice>"#);
    let player = Player::new().port(port).on_sound(|sound| match &*sound.voice {
        "B" => Err(Error::new("unplugged")),
        _ => Ok(()),
    });
    assert_eq!(player.play(piece(&late)), Err(Error::new("unplugged")));
    let sent: Vec<_> = sent.iter().collect();
    let count = |status| sent.iter().filter(|bytes| bytes[0] & 0xF0 == status).count();
    assert_eq!((count(0x80), sent.last()), (count(0x90), Some(&vec![0xB0, 64, 0])));
}

#[test]
fn a_fault_in_an_endless_piece_comes_after_the_notes_before_it() {
    let rising = r#"<voice name="A"><generate duration="1/16">
        <pitch><segment to="1/2" origin="100" goal="180"/></pitch></generate></voice>"#;
    let (out, keys) = mpsc::channel();
    let player = Player::new().on_sound(move |sound| Ok(_ = out.send(sound.pitch.key())));
    let error = player.play(piece(rising)).unwrap_err().to_string();
    assert!(error.contains("voice `A`, bar 1"), "{error}");
    assert_eq!(keys.iter().collect::<Vec<_>>(), [100, 110, 120]);
}

#[test]
fn osc_has_each_note_in_a_bundle_that_bears_its_time() {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    let player = Player::new().osc(&socket.local_addr().unwrap().to_string()).unwrap();
    player
        .play(piece(r#"<voice name="笛"><notes pitches="60.5 72" durations="1/16"/></voice>"#))
        .unwrap();
    let times = [60.5, 72.0].map(|pitch| {
        let mut bytes = [0; 256];
        let size = socket.recv(&mut bytes).unwrap();
        let (_, OscPacket::Bundle(bundle)) = rosc::decoder::decode_udp(&bytes[..size]).unwrap()
        else {
            panic!()
        };
        let [OscPacket::Message(note)] = &bundle.content[..] else { panic!("{bundle:?}") };
        assert_eq!(note.addr, "/ordinate/note");
        assert_eq!(
            note.args,
            ["笛".into(), OscType::Float(pitch), OscType::Int(80), OscType::Float(0.125)]
        );
        std::time::SystemTime::from(bundle.timetag)
    });
    assert!((times[1].duration_since(times[0]).unwrap().as_secs_f64() - 0.125).abs() < 1e-6);
}

#[test]
fn what_cannot_be_played_is_refused_before_any_sound() {
    let refusal = |player: Player, spec| player.start(piece(spec)).unwrap_err().to_string();
    assert!(refusal(Player::new(), HELD).contains("no output"));
    assert!(
        refusal(Player::new().port(recorder().0).start_at(bar(100)), HELD)
            .contains("ends in bar 99")
    );
    let dense = r#"<voice name="A"><generate pitch="60" duration="1/1000000"/></voice>"#;
    assert!(refusal(Player::new().port(recorder().0), dense).contains("more than 500000 notes"));
    let far = Player::new().port(recorder().0).start_at(bar(9_000_000));
    assert!(refusal(far, r#"<voice name="A"><generate pitch="60"/></voice>"#).contains("30 days"));
    let fast = r#"<tempo bpm="9000"/><voice name="A"><note pitch="60"/></voice>"#;
    assert!(refusal(Player::new().port(recorder().0).clock(true), fast).contains("MIDI clock"));
    for address in ["57120", "127.0.0.1", "127.0.0.1:0", "127.0.0.1:70000"] {
        assert!(Player::new().osc(address).unwrap_err().to_string().contains("a host and a port"));
    }
}
