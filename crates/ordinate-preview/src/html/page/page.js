// Joins the player, the roll and the voices to the buttons and keys.

const SEEK_STEP = 5;
const ZOOM_STEP = 2;

function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

function say(text) {
  setText(byId("status"), text);
}

const player = new Player({
  changed() {
    byId("play").setAttribute("aria-label", player.playing ? "Pause" : "Play");
    showPosition(player.playing);
  },
  thinned: () => say("Too dense for a browser to play in full: the WAV file plays more of it."),
});
const roll = new Roll({ seek, point: (words) => setText(byId("pointed"), words) });
const voiceList = new VoiceList(() => {
  player.remix();
  roll.paint();
});

let nextFrame = 0;

function showPosition(bringIntoView = false) {
  const { position, piece } = player;
  const bar = piece.barAt(position);
  const words = `${clockText(position)} / ${clockText(Math.round(piece.seconds))}${bar ? ` · bar ${bar}` : ""}`;
  if (byId("clock").textContent !== words) byId("position").setAttribute("aria-valuetext", words);
  setText(byId("clock"), words);
  byId("position").value = position;
  roll.follow(position, bringIntoView);
  cancelAnimationFrame(nextFrame);
  if (player.playing) nextFrame = requestAnimationFrame(() => showPosition());
}

function seek(time) {
  player.seek(time);
  showPosition(true);
}

/** Shows a piece in place of the last, keeping the position, the view, and the mutes and solos. */
function show(data) {
  const piece = new Piece(data);
  document.title = byId("title").textContent = piece.title || "Untitled";
  byId("summary").textContent = piece.summary;
  byId("position").max = piece.seconds;
  say("");
  voiceList.load(piece);
  roll.load(piece);
  player.load(piece);
  showPosition();
}

function saveFile(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

const keys = {
  " ": () => player.toggle(),
  ArrowLeft: () => seek(player.position - SEEK_STEP),
  ArrowRight: () => seek(player.position + SEEK_STEP),
  Home: () => seek(0),
  "+": () => roll.zoom(ZOOM_STEP),
  "=": () => roll.zoom(ZOOM_STEP),
  "-": () => roll.zoom(1 / ZOOM_STEP),
  0: () => roll.look(0, Infinity),
};

document.addEventListener("keydown", (event) => {
  const isSpace = event.key === " ";
  const isTaken = event.target.matches?.(isSpace ? "button, summary" : "#seed, pre");
  if (!keys[event.key] || isTaken || event.metaKey || event.ctrlKey !== event.altKey) return;
  event.preventDefault();
  if (!(isSpace && event.repeat)) keys[event.key]();
});

// A button that was clicked lets the focus go, so that the space bar plays; one reached by Tab keeps it.
document.addEventListener("click", (event) => event.detail && event.target.closest("button, summary")?.blur());

for (const [id, key] of Object.entries({ play: " ", "zoom-in": "+", "zoom-out": "-", "zoom-fit": "0" })) {
  byId(id).addEventListener("click", keys[key]);
}
byId("loop").addEventListener("click", () => {
  player.looping = !player.looping;
  byId("loop").setAttribute("aria-pressed", player.looping);
});
byId("position").addEventListener("input", (event) => seek(event.target.valueAsNumber));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  voiceList.load(player.piece);
  roll.paint();
});
