// The dialog in which a word's pronunciation is corrected.

import { call } from "./api.js";
import { button, byId, element, labelled, on, openDialog, saveFile } from "./dom.js";
import { lexicon, setEntry } from "./manuscript.js";
import { wakeAudio } from "./player.js";
import { refresh, selectedWord } from "./reading.js";
import { reporting } from "./status.js";
import { hearSelected } from "./transport.js";

function change(word, said) {
  setEntry(word, said);
  showEntries();
  refresh();
}

function showEntries() {
  const rows = [...lexicon].map(([word, said]) => {
    const remove = button("icon close", "", () => {
      change(word);
      byId("entry-word").focus();
    });
    return element("li", "", element("b", "", word), element("span", "", said), labelled(remove, `Remove ${word}`));
  });
  byId("entries").replaceChildren(...rows);
  byId("save-lexicon").hidden = !lexicon.size;
  byId("show-lexicon").textContent = lexicon.size ? `Pronunciations (${lexicon.size})` : "Pronunciations";
}

export function correct(word) {
  const now = word && (lexicon.get(word.form) ?? word.pinyin ?? (word.phonemes ? `/${word.phonemes}/` : word.spoken));
  byId("entry-word").value = word?.form ?? "";
  byId("entry-said").value = now ?? "";
  openDialog("lexicon");
  byId(word ? "entry-said" : "entry-word").focus();
  byId("entry-said").select();
}

const submit = reporting(async () => {
  wakeAudio();
  const [word, said] = ["entry-word", "entry-said"].map((id) => byId(id).value.trim());
  // An entry that the server refuses would fail every later request, so it is tried first.
  await call("page/phrasing", { text: word, lexicon: { [word]: said } });
  change(word, said);
  if (selectedWord()?.form !== word) return byId("entry").reset();
  byId("lexicon").close();
  hearSelected();
});

on("entry", "submit", (event) => {
  event.preventDefault();
  submit();
});
on("show-lexicon", "click", () => correct());
on("save-lexicon", "click", () => saveFile(new Blob([JSON.stringify(Object.fromEntries(lexicon), null, 2)]), "lexicon.json"));
showEntries();
