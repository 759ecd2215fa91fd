// The page's state, and what each control does to it.

import { call, curlCommand } from "./api.js";
import { byId, download, element } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { LEVELS, describe, lowestLevel, markedText, plainText, showPhrased } from "./phrased.js";
import { Player } from "./player.js";
import { MODELS, compareModels, hear, record, showStages } from "./sentence.js";

const TYPING_DELAY_MS = 400;
const SPOKEN_AT_ONCE = 1500; // characters; a longer text waits for a play button

const state = { phrasing: null, ssml: "", syntax: undefined, edited: false, selected: -1, heard: [], version: 0 };
const players = ["with-phrasing", "punctuation-only"].map((id) => new Player(byId(id), lightWord));
let [pending, working, outcome, typing, recording] = [Promise.resolve(), 0, "", 0, false];

const sentences = () => state.phrasing.sentences;
const selected = () => sentences()[state.selected];
const levelsOf = (phrasing) => phrasing.sentences.flatMap((s) => s.words.map((word) => word.boundary.level));

// Runs an action with a visible status, and shows its error if it fails.
async function attempt(status, action) {
  working++;
  byId("status").textContent = status;
  byId("error").hidden = true;
  outcome = "";
  try {
    const result = await action();
    if (result) outcome = result;
  } catch (error) {
    Object.assign(byId("error"), { textContent: error.message, hidden: false });
  }
  if (!--working) byId("status").textContent = outcome;
}

function request() {
  const voice = { voice: byId("voice").value || undefined, speed: Number(byId("speed").value) };
  if (state.edited) return { text: markedText(sentences()), input_format: "marked", ...voice };
  const model = byId("model").value || undefined;
  return { text: byId("text").value, input_format: byId("format").value, model, syntax: state.syntax, ...voice };
}

async function phrase(syntax) {
  const version = ++state.version;
  byId("result").setAttribute("aria-busy", "true");
  state.edited = false;
  try {
    const phrasing = await call("page/phrasing", { ...request(), syntax });
    if (version !== state.version) return;
    const kept = syntax ? state.selected : 0;
    Object.assign(state, { phrasing, syntax, ssml: phrasing.ssml, selected: -1 });
    byId("which").replaceChildren(...sentences().map((s, i) => new Option(plainText(s).slice(0, 60), i)));
    byId("which").hidden = sentences().length < 2;
    byId("sentence").hidden = !sentences().length;
    byId("result").classList.remove("stale");
    byId("detail").textContent = phrasing.warnings.join(" ");
    show();
    select(kept);
    prepareAudio();
  } catch (error) {
    if (version !== state.version) return;
    byId("result").classList.toggle("stale", !syntax);
    throw error;
  } finally {
    if (version === state.version) byId("result").setAttribute("aria-busy", "false");
  }
}

function refresh(syntax) {
  clearTimeout(typing);
  typing = 0;
  pending = attempt("Phrasing…", () => phrase(syntax));
  return pending;
}

function show() {
  byId("reset").hidden = !state.edited && !state.syntax;
  showPhrased(byId("phrased"), sentences(), {
    onInspect: (word) => (byId("detail").textContent = describe(word)),
    onChange: (word, level) => edit([[word, level]]),
    onSelect: select,
  });
  markSelected();
}

function markSelected() {
  byId("phrased").querySelectorAll(".sentence").forEach((s, i) => s.classList.toggle("selected", i === state.selected));
}

function select(number) {
  if (number === state.selected || !sentences()[number]) return;
  state.selected = byId("which").value = number;
  markSelected();
  showStages(selected());
}

function prepareAudio() {
  const [asked, levels] = [request(), levelsOf(state.phrasing)];
  const bare = asked.input_format === "marked"
    ? { ...asked, text: sentences().map((s) => plainText(s) + s.separator).join(""), input_format: "text" }
    : asked;
  const baseline = { ...bare, model: "punctuation" };
  players[0].set(asked, () => levels);
  players[1].set(baseline, async () => levelsOf(await call("v1/phrasing", baseline)));
  if (asked.text.length <= SPOKEN_AT_ONCE) attempt("Speaking…", async () => void (await Promise.all(players.map((p) => p.load()))));
}

function edit(changes) {
  for (const [word, level] of changes) Object.assign(word.boundary, { level, rule: "marked", probability: null });
  const version = ++state.version;
  state.edited = true;
  show();
  prepareAudio();
  // From here on the text is spoken as marked text, whose pauses may be of other lengths.
  pending = attempt("Phrasing…", async () => {
    const marked = await call("v1/phrasing", request());
    if (version !== state.version) return;
    const boundaries = marked.sentences.flatMap((s) => s.words.map((word) => word.boundary));
    sentences().flatMap((s) => s.words).forEach((word, i) => {
      if (boundaries[i]) Object.assign(word.boundary, { pause_ms: boundaries[i].pause_ms, pitch_range: boundaries[i].pitch_range });
    });
    state.ssml = marked.ssml;
    show();
    if (changes.length === 1) byId("detail").textContent = describe(changes[0][0]);
  });
}

function lightWord(index) {
  byId("phrased").querySelector(".spoken")?.classList.remove("spoken");
  byId("phrased").querySelectorAll(".word")[index]?.classList.add("spoken");
}

// Runs an action on the current phrasing, once there is one.
async function whenPhrased(status, action) {
  await (typing ? refresh() : pending);
  if (state.phrasing && !byId("result").classList.contains("stale")) await attempt(status, action);
}

function play(player, share) {
  for (const other of players) other.stop();
  return whenPhrased("Speaking…", () => player.play(share));
}

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return "Copied.";
  } catch {
    Object.assign(byId("copied"), { value: text, hidden: false }).select();
    return "Copy the selected text below.";
  }
}

function choose(example) {
  byId("text").value = example.text;
  byId("format").value = example.format ?? "text";
  byId("model").value = "";
  if (example.name === "Mandarin" && !byId("voice").value.startsWith("espeak")) byId("voice").value = "espeak:cmn-latn-pinyin";
  refresh();
}

async function loadVoices() {
  const { voices, default: chosen } = await call("v1/voices");
  const listed = voices.some((voice) => voice.id === chosen) ? voices : [{ id: chosen, name: chosen }, ...voices];
  byId("voice").replaceChildren(...listed.map((voice) => new Option(voice.name, voice.id, false, voice.id === chosen)));
}

const on = (id, name, handler) => byId(id).addEventListener(name, handler);
const onPress = (id, status, action) => on(id, "click", () => whenPhrased(status, action));
const listenTo = async (audio) => void (state.heard = await hear(selected(), audio));

for (const example of EXAMPLES) {
  const button = Object.assign(element("button", "quiet", example.name), { type: "button" });
  button.addEventListener("click", () => choose(example));
  byId("examples").append(button);
}
byId("model").append(...[...new Set([...MODELS.en.slice(0, -1), ...MODELS.zh])].map((model) => new Option(model)));
for (const player of players) {
  player.button.addEventListener("click", () => (player.playing ? player.stop() : play(player)));
  player.canvas.addEventListener("click", (event) => play(player, event.offsetX / player.canvas.clientWidth));
}

on("form", "submit", (event) => event.preventDefault());
on("text", "input", () => {
  clearTimeout(typing);
  typing = setTimeout(refresh, TYPING_DELAY_MS);
});
on("model", "change", () => refresh(state.syntax));
on("format", "change", () => refresh());
on("reset", "click", () => refresh());
on("key", "change", () => attempt("", loadVoices).then(() => refresh()));
on("speed", "input", () => (byId("speed-shown").value = `${byId("speed").value}×`));
for (const id of ["voice", "speed"]) on(id, "change", () => (state.edited ? prepareAudio() : refresh(state.syntax)));
on("which", "change", () => select(Number(byId("which").value)));

onPress("download-audio", "Speaking…", async () => download((await players[0].load()).blob, "speech.wav"));
onPress("download-captions", "Speaking…", async () => download(new Blob([(await players[0].load()).captions]), "speech.vtt"));
onPress("copy-ssml", "", () => copy(state.ssml));
onPress("copy-marked", "", () => copy(markedText(sentences())));
onPress("copy-curl", "", () => copy(curlCommand(request())));
onPress("compare", "Comparing…", () => compareModels(selected(), state.syntax && [selected().syntax]));
on("apply-syntax", "click", async () => {
  await refresh(sentences().map((s, i) => (i === state.selected ? byId("syntax").value : s.syntax)));
  if (byId("error").hidden) play(players[0]);
});

on("choose-file", "click", () => byId("upload").click());
on("upload", "change", async ({ target }) => {
  if (target.files[0]) await whenPhrased("Listening…", () => listenTo(target.files[0]));
  target.value = "";
});
on("record", "click", async () => {
  if (recording) return;
  recording = true;
  await whenPhrased("Recording…", async () => listenTo(await record(byId("record"))));
  recording = false;
});
on("apply-heard", "click", () => {
  const levelFor = (word, index) => LEVELS[Math.max(Math.min(index - 1, 3), lowestLevel(word))];
  edit(selected().words.slice(0, -1).map((word, i) => [word, levelFor(word, state.heard[i])]));
  play(players[0]);
});

choose(EXAMPLES[0]);
attempt("Phrasing…", loadVoices);
