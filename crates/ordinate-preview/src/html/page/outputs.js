// The menu of what the page plays through: its own sounds, or a Web MIDI port.
/* global MidiOutput, addEventListener, byId, element, navigator */
/* exported OutputMenu */

const FIND_PORTS = "MIDI port…";
const NO_WEB_MIDI = "This browser has no Web MIDI. Chrome, Edge and Firefox have it.";
const NO_PORTS = "There is no MIDI port. Turn on the IAC Driver on macOS, or start loopMIDI on Windows.";

class OutputMenu {
  /** `midiFile` must be set to a function that fetches the bytes of the piece's MIDI file. */
  constructor(player, say) {
    Object.assign(this, { player, say, menu: byId("output"), sounds: [["Built-in sounds", player.output]], ports: new Map() });
    this.menu.addEventListener("change", () => this.choose(this.choices[this.menu.selectedIndex][1]));
    addEventListener("pagehide", () => player.playing && player.toggle());
    this.list();
  }

  /** Adds an output of sound, and takes it unless a port is in use. */
  offer(name, output) {
    if (this.sounds.some(([, known]) => known === output)) return;
    this.sounds.unshift([name, output]);
    if (!this.player.output.port) this.player.change({ output });
    this.list();
  }

  async choose(output) {
    if (this.menu.matches(":hover")) this.menu.blur();
    this.say("");
    if (output) this.player.change({ output });
    else await this.findPorts();
    this.list();
  }

  /** The browser asks the user first, so this waits until ports are wanted. */
  async findPorts() {
    if (!navigator.requestMIDIAccess) return this.say(NO_WEB_MIDI);
    try {
      this.access = await navigator.requestMIDIAccess();
    } catch (error) {
      return this.say(`The browser gives no MIDI ports: ${error.message}`);
    }
    this.access.onstatechange = () => this.list();
    return this.say(this.access.outputs.size ? "The menu now lists the MIDI ports." : NO_PORTS);
  }

  list() {
    const { player } = this;
    const open = [...(this.access?.outputs.values() ?? [])].filter(({ state }) => state !== "disconnected");
    const outputOf = (port) => this.ports.get(port.id) ?? new MidiOutput(port, () => this.midiFile());
    this.ports = new Map(open.map((port) => [port.id, outputOf(port)]));
    const ports = [...this.ports.values()].map((output) => [output.port.name, output]);
    this.choices = [...this.sounds, ...(ports.length ? ports : [[FIND_PORTS, null]])];
    if (!this.choices.some(([, output]) => output === player.output)) {
      this.say(`The port ${player.output.port.name} has gone.`);
      if (player.playing) player.toggle();
      player.change({ output: this.sounds[0][1] });
    }
    const option = ([name, output]) => element("option", { selected: output === player.output }, name);
    this.menu.replaceChildren(...this.choices.map(option));
  }
}
