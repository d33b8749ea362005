// The transport: it keeps the position, and has an output play one stretch of the piece after another.
//
// An output has a clock (`now` and `latency`), a `lookAhead` and a `leadIn`, all in seconds, and can `start` a run.
// A run plays the piece from `from` to `end`. Its `offset` leads from the piece's seconds to the clock, and grows while it
// waits for the server. It can `plan` ahead, `remix` and `stop`, and may have a `notice` or a `failure` to show.

const TICK_MILLISECONDS = 25;

class Player {
  /** `changed` is called when playing starts or stops, and `say` with what the listener should know. */
  constructor({ changed, say }) {
    Object.assign(this, { changed, say, piece: Piece.empty(), resting: 0, looping: false, range: null });
    this.output = new SynthOutput();
    // The run that is heard; the one before it, whose last notes may ring; and a loop's next.
    this.run = this.previous = this.next = null;
  }

  get synth() {
    return SynthOutput.synth;
  }

  get playing() {
    return this.run !== null;
  }

  get position() {
    if (!this.run) return Math.min(this.resting, this.piece.seconds);
    return clamp(this.output.now - this.output.latency - this.run.offset, this.run.from, this.run.end);
  }

  /** The seconds between which it plays. */
  get bounds() {
    return (this.looping && this.range) || [0, this.piece.seconds];
  }

  /** Makes `changes` to the piece, the loop or the output, and goes on from the same place. */
  change(changes) {
    const { playing, position } = this;
    this.rest(playing ? position : this.resting);
    Object.assign(this, changes);
    if (playing) this.seek(position, true);
  }

  load(piece, range) {
    this.change({ piece, range });
  }

  /** Loops the seconds of `range`, or else the whole piece. Playing is not broken unless its end moves. */
  loop(looping, range) {
    const end = ((looping && range) || [0, this.piece.seconds])[1];
    if (this.run?.end === end && !this.next) Object.assign(this, { looping, range });
    else this.change({ looping, range });
  }

  toggle() {
    const [first, end] = this.bounds;
    if (this.playing) this.rest(this.position);
    else this.play(this.resting >= first && this.resting < end ? this.resting : first);
    this.changed();
  }

  seek(time, plays = this.playing) {
    const inside = clamp(time, 0, this.piece.seconds);
    const [first, end] = this.bounds;
    if (plays) this.play(this.looping && inside >= end ? first : inside);
    else this.resting = inside;
  }

  remix() {
    if (this.playing && !this.run.remix) this.change({});
    for (const run of [this.previous, this.run, this.next]) run?.remix?.();
  }

  async play(from) {
    this.rest(from);
    this.run = this.output.start(this.piece, from, this.output.now + this.output.leadIn, this.bounds[1]);
    const turn = (this.turn = {});
    for (; this.playing && this.turn === turn; await sleep(TICK_MILLISECONDS)) this.tick();
  }

  rest(position) {
    for (const run of [this.previous, this.run, this.next]) run?.stop();
    this.run = this.previous = this.next = null;
    this.resting = position;
  }

  tick() {
    const { output, run } = this;
    const [now, [first, end]] = [output.now, this.bounds];
    const ahead = now + output.lookAhead;
    run.plan(ahead - run.offset);
    const ends = run.offset + run.end;
    if (this.looping && end > first && ahead > ends) this.next ??= output.start(this.piece, first, Math.max(ends, now), end);
    this.next?.plan(ahead - this.next.offset);
    if (run.failure ?? run.notice) this.say(run.failure ?? run.notice);
    if (run.failure) {
      this.rest(this.position);
    } else if (now >= ends) {
      this.previous?.stop();
      [this.previous, this.run, this.next, this.resting] = [run, this.next, null, 0];
    }
    if (!this.run) this.changed();
  }
}
