// Reads one of Ordinate's own MIDI files as messages in seconds, so that a port gets just what the file holds.
/* global TextDecoder */
/* exported readMidi */

const META = { status: 0xff, trackName: 0x03, port: 0x21, tempo: 0x51 };

/** Adds the events of the track that `bytes` holds to `events`, with their times in ticks. */
function readTrack(bytes, events) {
  const track = { name: "", port: 0 };
  let [at, time, status] = [0, 0, 0];
  const quantity = () => {
    let number = 0;
    do number = number * 128 + (bytes[at] & 127);
    while (bytes[at++] >= 128);
    return number;
  };
  while (at < bytes.length) {
    time += quantity();
    if (bytes[at] < 0xf0) {
      if (bytes[at] >= 128) status = bytes[at++];
      // Programs and pressure have one byte of data, and all else has two.
      const message = (status & 0xe0) === 0xc0 ? [status, bytes[at++]] : [status, bytes[at++], bytes[at++]];
      events.push({ time, track, message });
      continue;
    }
    const kind = bytes[at++] === META.status ? bytes[at++] : null;
    const length = quantity();
    const data = bytes.subarray(at, (at += length));
    if (kind === META.trackName) track.name = new TextDecoder().decode(data);
    if (kind === META.port) track.port = data[0];
    if (kind === META.tempo) events.push({ time, quarter: ((data[0] << 16) | (data[1] << 8) | data[2]) / 1e6 });
  }
}

/** The file's channel messages in order, each with its `time` and its `track`. */
function readMidi(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const events = [];
  for (let at = 14; at < bytes.length; ) {
    const length = view.getUint32(at + 4);
    readTrack(bytes.subarray(at + 8, (at += 8 + length)), events);
  }
  let [ticks, seconds, quarter] = [0, 0, 0.5];
  for (const event of events.sort((a, b) => a.time - b.time)) {
    seconds += ((event.time - ticks) * quarter) / view.getUint16(12);
    [ticks, quarter] = [event.time, event.quarter ?? quarter];
    event.time = seconds;
  }
  return events.filter(({ message }) => message);
}
