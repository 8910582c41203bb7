// Commands. Each is a key, and a button that shows the key.

import { element } from "../../core/templates/worksheet/dom.js";

/**
 * @typedef {object} Command
 * @property {string[]} keys As `chordOf` spells them. The first is shown.
 * @property {string} label
 * @property {(chord: string) => unknown} run
 * @property {"general" | "viewing" | "rulings"} [bar] Where its button is. Without one, only the help lists it.
 * @property {boolean} [repeats] Whether holding the key runs it again.
 */

const SIGNS = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", Escape: "Esc" };

/** @param {string} chord */
const keycap = (chord) =>
  element(
    "kbd",
    {},
    chord.replace(/Arrow\w+|Escape/, (name) => SIGNS[name]),
  );

/** `s`, `?`, `Ctrl+Enter` or `Shift+ArrowUp`. @param {KeyboardEvent} event */
function chordOf(event) {
  const isCharacter = event.key.length === 1;
  // Many layouts type `[` with AltGr, which Windows reports as Ctrl and Alt.
  const isTyped = isCharacter && event.altKey && !/[a-z\d]/i.test(event.key);
  const held = [
    (event.ctrlKey || event.metaKey) && "Ctrl",
    event.altKey && "Alt",
    event.shiftKey && !isCharacter && "Shift",
  ];
  return [...(isTyped ? [] : held.filter(Boolean)), isCharacter ? event.key.toLowerCase() : event.key].join("+");
}

/** @param {() => Command[]} commands Those that apply at the moment. */
export function bindCommands(commands) {
  addEventListener("keydown", (event) => {
    const target = /** @type {Element} */ (event.target);
    const chord = chordOf(event);
    const isOwnKey = target.closest("button, a, summary") && chord === "Enter";
    const isTyping = target.matches("textarea, select, input") && event.key.length === 1;
    if (isOwnKey || isTyping || event.isComposing || document.querySelector("dialog[open]")) return;
    const command = commands().find(({ keys }) => keys.includes(chord));
    if (!command) return;
    event.preventDefault();
    if (command.repeats || !event.repeat) command.run(chord);
  });
  // A clicked button takes no focus, so that Enter goes on meaning what the bar says.
  addEventListener("mousedown", (event) => {
    if (event.target instanceof Element && event.target.closest("button")) event.preventDefault();
  });
}

/** @param {Command[]} commands */
export function showCommands(commands) {
  for (const bar of ["general", "viewing", "rulings"]) {
    const buttons = commands
      .filter((command) => command.bar === bar)
      .map(({ keys, label, run }) =>
        element("button", { onclick: () => run(keys[0]), ariaKeyShortcuts: keys[0] }, keycap(keys[0]), label),
      );
    document.getElementById(bar).replaceChildren(...buttons);
  }
}

/** @param {Command[]} commands */
export function commandTable(commands) {
  const rows = commands.map(({ keys, label }) =>
    element("tr", {}, element("td", {}, ...keys.flatMap((key) => [keycap(key), " "])), element("td", {}, label)),
  );
  return element("table", { className: "list" }, ...rows);
}
