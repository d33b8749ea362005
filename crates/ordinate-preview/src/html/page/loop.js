// The Loop button, and the range of bars that it repeats. The range is kept by number when the piece changes.
/* global byId, clamp, firstWhere */
/* exported Loop */

class Loop {
  constructor(player, roll) {
    Object.assign(this, { player, roll, bars: null, fields: ["first-bar", "last-bar"].map(byId) });
    byId("loop").addEventListener("click", () => this.set(this.bars, !player.looping));
    for (const field of this.fields) {
      field.addEventListener("change", () => this.read());
      field.addEventListener("keydown", ({ key }) => (key === "Enter" || key === "Escape") && field.blur());
    }
  }

  /** The seconds of the range in `piece`, unless it has none there. */
  secondsIn(piece) {
    const range = this.bars && [piece.startOfBar(this.bars[0]), piece.startOfBar(this.bars[1] + 1)];
    return range && range[0] < range[1] ? range : null;
  }

  /** Loops the first and last of `bars`; with none, it plays the whole piece. */
  set(bars, looping = bars !== null) {
    this.bars = bars;
    this.player.loop(looping, this.secondsIn(this.player.piece));
    this.show();
  }

  /** Loops the bars that two times lie in. */
  select(...times) {
    const { bars } = this.player.piece;
    const numberAt = (time) => bars[Math.max(firstWhere(bars.length, (bar) => bars[bar][0] > time) - 1, 0)]?.[1] ?? 1;
    const numbers = times.map(numberAt).sort((a, b) => a - b);
    if (String(numbers) !== String(this.bars) || !this.player.looping) this.set(numbers);
  }

  /** Takes the numbers that were typed. An empty field stands for that end of the piece. */
  read() {
    const { bars } = this.player.piece;
    const typed = this.fields.map(({ value }) => parseInt(value, 10));
    if (typed.every(Number.isNaN) || !bars.length) return this.set(null);
    const ends = [bars[0][1], bars.at(-1)[1]];
    const [first, last] = typed.map((number, index) => (Number.isNaN(number) ? ends[index] : clamp(number, ...ends)));
    return this.set([first, Math.max(first, last)]);
  }

  show() {
    this.fields.forEach((field, index) => (field.value = this.bars?.[index] ?? ""));
    byId("loop").setAttribute("aria-pressed", this.player.looping);
    byId("range").classList.toggle("idle", !this.player.looping);
    this.roll.mark(this.player.range);
  }
}
