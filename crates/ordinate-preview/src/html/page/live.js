// Starts the page that `ordinate preview` serves: it follows the server's piece, seed and messages.

const POLL_MILLISECONDS = 120;
const LARGEST_SEED = 2n ** 64n - 1n;
const GONE = "The preview has stopped. Run `ordinate preview` again, and this page will go on.";

/** What the server last said, and which of its pieces is shown. */
let state = {};
let shown = null;

/** A failed download's message, which stays until the piece changes. */
let refusal = "";

/** The seed that was asked for and has not yet come. */
let askedSeed = null;
let asking = Promise.resolve();

/** The note that was last clicked. */
let picked = null;

const pages = new Pages();
const sampled = new SampledOutput();

async function request(path, options) {
  const response = await fetch(path, options);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** Long lines wrap, but not a line of the spec or the carets under it, which must stay aligned. */
function setMessage(node, text) {
  const line = (words) => element("span", { className: /^ +\d* \|/.test(words) ? "excerpt" : "" }, words);
  if (node.textContent !== text) node.replaceChildren(...text.split(/^/m).map(line));
}

function showMessages() {
  const { error = "", warnings = "" } = state;
  const text = [error, refusal].filter(Boolean).join("\n\n");
  setMessage(byId("error"), text);
  byId("error").hidden = !text;
  setText(byId("warnings").firstChild, `${state.warningCount} warning${state.warningCount === 1 ? "" : "s"}`);
  setMessage(byId("warnings").lastChild, warnings);
  byId("warnings").hidden = !warnings;
}

function showState(before) {
  if (state.seed !== before.seed && askedSeed === null) byId("seed").value = state.seed ?? "";
  if (state.hasSoundFont && !before.name) outputs.offer("SoundFont", sampled);
  byId("views").hidden = byId("download-pdf").hidden = !state.hasEngraver;
  pages.follow(state.take);
  if (state.take !== before.take) setText(byId("picked"), "");
  for (const control of byId("seeds").elements) control.disabled = state.seed === null;
  showMessages();
  if (state.busy) say("Working…");
  else if (state.error) say(state.take ? "This is the last piece that worked." : `Fix ${state.isScript ? "the script" : state.name} and save it.`);
  else if (state.seed !== state.writtenSeed) say(`To keep this take, write ${howToKeep()}.`);
  else say("");
}

function howToKeep() {
  return state.isScript ? `.seed(${state.seed}) in the script` : `seed="${state.seed}" in <score>`;
}

/** Names the line that made a note, unless another is clicked before the answer comes. */
async function showOrigin(found) {
  picked = found;
  setText(byId("picked"), found?.words ?? "");
  if (!found) return;
  const answer = request(`/origin/${found.voice.index}/${found.note}`);
  const origin = await answer.then((response) => response.text()).catch(() => "");
  if (origin && picked === found) setText(byId("picked"), `${origin} · ${found.words}`);
}

async function poll() {
  try {
    const before = state;
    const latest = await (await request("/state")).json();
    if (latest.take && latest.take !== shown) {
      show(await (await request("/piece")).json());
      [shown, refusal] = [latest.take, ""];
    }
    state = latest;
    if (state.seed === askedSeed) askedSeed = null;
    if (JSON.stringify(state) !== JSON.stringify(before)) showState(before);
  } catch (error) {
    [state, askedSeed] = [{}, null];
    say(error instanceof TypeError ? GONE : error.message);
  }
  sleep(state.name ? POLL_MILLISECONDS : 1000).then(poll);
}

function askSeed(seed) {
  if (seed < 0n || seed > LARGEST_SEED) return say(`A seed is a whole number from 0 to ${LARGEST_SEED}.`);
  byId("seed").value = askedSeed = String(seed);
  asking = asking.then(() => request(`/seed/${seed}`, { method: "POST" })).catch(() => say(GONE));
}

async function download(button) {
  const { extension } = button.dataset;
  button.disabled = true;
  refusal = "";
  say(`Making the ${button.textContent} file…`);
  try {
    const response = await request(`/download/${extension}`);
    const name = response.headers.get("Content-Disposition").split("''")[1];
    saveFile(await response.blob(), decodeURIComponent(name));
    say("");
  } catch (error) {
    refusal = error instanceof TypeError ? "The download broke off. The terminal may say why." : error.message;
    say("");
  }
  button.disabled = false;
  showMessages();
}

for (const [id, key, step] of [["seed-back", "[", -1n], ["seed-next", "]", 1n]]) {
  keys[key] = () => state.seed && askSeed(BigInt(askedSeed ?? state.seed) + step);
  byId(id).addEventListener("click", keys[key]);
}
byId("seeds").hidden = false;
byId("seeds").addEventListener("submit", (event) => event.preventDefault());
byId("seed").addEventListener("change", ({ target }) => target.reportValidity() && askSeed(BigInt(target.value)));
for (const button of document.querySelectorAll("[data-extension]")) {
  button.hidden = button.id === "download-pdf";
  button.addEventListener("click", () => download(button));
}
document.addEventListener("pick", ({ detail }) => showOrigin(detail));
outputs.midiFile = async () => new Uint8Array(await (await request("/download/mid")).arrayBuffer());
poll();
