// An answer as staff type it, in the worksheet's grid. The browser keeps it until it is saved.

/** @import { Draft, Editor, Item } from "./api.js" */
import { element, storage } from "../../core/templates/worksheet/dom.js";
import { Grid } from "../../core/templates/worksheet/grid.js";
import { bindKeys, bindPaste } from "../../core/templates/worksheet/keys.js";
import { pasteInto } from "../../core/templates/worksheet/paste.js";
import { tomlSection, unfinishedRows } from "../../core/templates/worksheet/toml.js";

const holder = document.getElementById("transcription");

export class Transcription {
  /**
   * Without a `start`, it goes on from unsaved typing, an earlier transcription or what was read.
   * @param {Item} item @param {Editor} editor @param {Draft | null} start @param {() => void} save
   */
  constructor(item, editor, start, save) {
    this.question = item.question;
    this.editor = editor;
    this.storageKey = `parsegrade desk\n${item.student}\n${item.question}\n${item.version}`;
    this.warning = element("p", { className: "carried", role: "status" });
    this.grid = new Grid(item.question, editor, () => {
      storage.set(this.storageKey, this.grid.draft);
      this.grid.flagRows("waiting", unfinishedRows(editor, this.grid.draft));
    });
    this.grid.load(start ?? storage.get(this.storageKey) ?? item.draft ?? this.asRead(item.read));
    const button = element("button", { className: "main", onclick: save }, "Mark this");
    bindKeys(this.grid, () => button.focus());
    bindPaste(this.grid, (/** @type {number} */ lost) => this.warn(lost, "pasted"));
    const task = start ? "This is the key. Change it to what the student wrote" : "Type what the student wrote";
    const advice = `${task}, mistakes included. “eps”, “->” and “.” will do for ε, → and •.`;
    holder.replaceChildren(element("p", { className: "quiet" }, advice), this.grid.node, this.warning, button);
    this.focusOnDoubt();
  }

  /** Goes to the first cell that could not be read, or else to the first of all. */
  focusOnDoubt() {
    const unread = document.querySelector("#marks .mark.unreadable")?.firstChild.textContent.trim();
    const cells = this.grid.cells.flat().filter((cell) => cell.field);
    ((unread && cells.find((cell) => cell.text.includes(unread))) || cells[0]).focus();
  }

  /** What was read has the layout of a spreadsheet's cells. @param {string[][] | null} rows @returns {Draft} */
  asRead(rows) {
    const { draft } = this.grid;
    if (!rows || rows.length < 2) return draft;
    // An answer in words has no header, and belongs in the only cell there is.
    const lost = rows[0].length
      ? pasteInto(this.editor, draft, rows, 0, 0)
      : pasteInto(this.editor, draft, rows.slice(1), 0, 1);
    this.warn(lost, "read");
    return draft;
  }

  /** @param {number} lost @param {string} how */
  warn(lost, how) {
    this.warning.textContent = lost ? `${lost} of the cells that were ${how} did not fit the grid.` : "";
  }

  /** As a table of an answer file. */
  get text() {
    if (unfinishedRows(this.editor, this.grid.draft).length)
      throw new Error("a row with a dashed frame needs a name of its own");
    return tomlSection(this.question, this.editor, this.grid.draft);
  }

  forget() {
    storage.set(this.storageKey, null);
  }

  close() {
    holder.replaceChildren();
  }
}
