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
  say,
});
const roll = new Roll({
  seek,
  pick: (found) => document.dispatchEvent(new CustomEvent("pick", { detail: found })),
  point: (words) => setText(byId("pointed"), words),
  select: (from, to) => loop.select(from, to),
});
const loop = new Loop(player, roll);
const outputs = new OutputMenu(player, say);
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
  player.load(piece, loop.secondsIn(piece));
  loop.show();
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
  Escape: () => loop.set(null),
  0: () => roll.look(0, Infinity),
};

document.addEventListener("keydown", (event) => {
  const isSpace = event.key === " ";
  const isTaken = event.target.matches?.(isSpace ? "button, summary, select" : "#seed, .bar, select, pre");
  if (!keys[event.key] || isTaken || event.metaKey || event.ctrlKey !== event.altKey) return;
  event.preventDefault();
  if (!(isSpace && event.repeat)) keys[event.key]();
});

// A button that was clicked lets the focus go, so that the space bar plays; one reached by Tab keeps it.
document.addEventListener("click", (event) => event.detail && event.target.closest("button, summary")?.blur());

for (const [id, key] of Object.entries({ play: " ", "zoom-in": "+", "zoom-out": "-", "zoom-fit": "0" })) {
  byId(id).addEventListener("click", keys[key]);
}
byId("position").addEventListener("input", (event) => seek(event.target.valueAsNumber));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  voiceList.load(player.piece);
  roll.paint();
});
