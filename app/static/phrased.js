// The text with its boundaries, and the editing of them.

import { element } from "./dom.js";

export const LEVELS = ["none", "tertiary", "secondary", "primary"];
const MARKS = { tertiary: "!", secondary: "|", primary: "||" };
const KEYS = { 0: 0, 1: 1, 2: 2, 3: 3, Delete: 0, Backspace: 0 };

export const written = (word) => word.before + word.form + word.after;
export const plainText = (sentence) => sentence.words.map(written).join("").trim();
// In marked text a comma pauses unless it has a mark, so it cannot have none.
export const lowestLevel = (word) => (/[,;:()[\]—–…?!，、；：]|\.\.|--/.test(word.after) ? 1 : 0);

export function markedText(sentences) {
  const withMark = (word) => {
    const mark = MARKS[word.boundary.level];
    return mark ? `${written(word).trimEnd()} ${mark} ` : written(word);
  };
  return sentences.map((s) => s.words.map(withMark).join("").trim() + s.separator).join("").trim();
}

export function describe(word) {
  const { level, rule, salience, pause_ms, probability, pitch_range } = word.boundary;
  const sound = { primary: `pause ${pause_ms} ms`, secondary: `no pause, pitch range × ${pitch_range}`, tertiary: "no pause, phrase accent" };
  return [
    `After “${word.form}”: ${level === "none" ? "no" : level} boundary`,
    rule && `rule ${rule}`,
    salience && `salience ${salience}`,
    sound[level],
    probability !== null && `${Math.round(100 * probability)}% chance that a reader pauses`,
  ].filter(Boolean).join(" · ");
}

// A sentence with its marks drawn, and nothing to click.
export function drawnSentence(sentence) {
  return sentence.words.flatMap((word) => {
    const { level } = word.boundary;
    if (!MARKS[level]) return [written(word)];
    const mark = element("i", `key ${level}`);
    mark.setAttribute("role", "img");
    mark.setAttribute("aria-label", `${level} boundary`);
    return [written(word).trimEnd(), mark];
  });
}

// One gap is in the tab order; the arrow keys move between them.
export function showPhrased(container, sentences, { onInspect, onChange, onSelect }) {
  const focused = [...container.querySelectorAll(".gap")].indexOf(document.activeElement);
  const gaps = [];

  function gapAfter(word, number) {
    const gap = element("button", `gap ${word.boundary.level}`);
    const [position, level, lowest] = [gaps.push(gap) - 1, LEVELS.indexOf(word.boundary.level), lowestLevel(word)];
    const set = (wanted) => onChange(word, LEVELS[Math.min(Math.max(wanted, lowest), 3)]);
    Object.assign(gap, { type: "button", tabIndex: -1 });
    gap.setAttribute("aria-label", describe(word));
    gap.addEventListener("mouseenter", () => onInspect(word));
    gap.addEventListener("focus", () => {
      for (const other of gaps) other.tabIndex = other === gap ? 0 : -1;
      onInspect(word);
      onSelect(number);
    });
    gap.addEventListener("click", () => set((level + 1) % 4));
    gap.addEventListener("keydown", (event) => {
      const move = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: gaps.length - 1 }[event.key];
      const wanted = { ...KEYS, ArrowUp: level + 1, ArrowDown: level - 1 }[event.key];
      if (event.ctrlKey || event.metaKey || event.altKey || (move ?? wanted) === undefined) return;
      event.preventDefault();
      if (move === undefined) set(wanted);
      else gaps[move]?.focus();
    });
    return gap;
  }

  container.replaceChildren(
    ...sentences.flatMap((sentence, number) => {
      const units = sentence.words.map((word, i) => {
        const gap = i + 1 < sentence.words.length ? [gapAfter(word, number)] : [];
        return element("span", "unit", element("span", "word", written(word).trim()), ...gap);
      });
      const shown = element("span", "sentence", ...units);
      shown.lang = sentence.language;
      shown.addEventListener("click", () => onSelect(number));
      return [shown, sentence.separator.slice(0, 1)];
    }),
  );
  container.classList.toggle("several", sentences.length > 1);
  if (gaps.length) gaps[0].tabIndex = 0;
  gaps[focused]?.focus();
}
