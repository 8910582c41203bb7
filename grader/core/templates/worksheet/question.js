// One question on the page: its grid, the draft that the browser keeps, and its marks.

import { button, element, storage } from "./dom.js";
import { Grid } from "./grid.js";
import { bindKeys, bindPaste } from "./keys.js";
import { Stepper } from "./stepper.js";
import { tomlSection, unfinishedRows } from "./toml.js";

const STATUS_CLASSES = { correct: "correct", carried: "carried", missing: "quiet" };

export class Question {
  /** `scope` tells one answer file from another. `onChange` is called after each edit. */
  constructor({ id, editor, label }, index, scope, onChange) {
    this.id = id;
    this.editor = editor;
    this.index = index;
    this.storageKey = `parsegrade\n${scope}\n${label}`;
    this.node = document.getElementById(`q${index}`);
    /** The statements of the file that the grid's content grew out of. */
    this.base = "";
    /** Whether the grid holds work that the file does not. */
    this.isUnsaved = false;
    this.grid = new Grid(id, editor, () => {
      this.isUnsaved = true;
      this.keepDraft();
      this.refresh();
      onChange();
    });
    this.part(".editor").append(this.grid.node);
    if (editor.field === "steps") {
      this.stepper = new Stepper(this.grid);
      this.part(".stepper").append(this.stepper.node);
    }
    bindKeys(this.grid, () => this.leave());
    bindPaste(this.grid, (lost) => {
      if (lost) this.warn(`${lost} of the pasted cells did not fit the grid. Undo takes the paste back.`);
    });
    this.restoreDraft();
  }

  part(selector) {
    return this.node.querySelector(selector);
  }

  get toml() {
    return tomlSection(this.id, this.editor, this.grid.draft);
  }

  leave() {
    this.part(".outcome").tabIndex = -1;
    (this.part(".check") ?? this.part(".outcome")).focus();
  }

  keepDraft() {
    storage.set(this.storageKey, { draft: this.grid.draft, base: this.base });
  }

  /** Takes up what an earlier visit or another tab left, if it is still for this question. */
  restoreDraft() {
    const kept = storage.get(this.storageKey);
    if (kept?.draft) {
      const draft = fitted(this.editor, kept.draft);
      [this.base, this.isUnsaved] = [kept.base, true];
      this.grid.load(draft);
    }
    this.refresh();
  }

  /** The file holds what the grid shows. Another tab's draft is not this one's to clear. */
  markSaved(source) {
    const kept = storage.get(this.storageKey)?.draft;
    if (kept && tomlSection(this.id, this.editor, fitted(this.editor, kept)) === this.toml) {
      storage.set(this.storageKey, null);
    }
    [this.base, this.isUnsaved] = [source, false];
  }

  /** Takes the file's version. An editor may have saved an old copy, so this can be undone. */
  show(draft, source) {
    const displaces = this.base !== "" && draft !== null;
    if (displaces) this.grid.remember();
    this.markSaved(source);
    this.grid.load(draft);
    this.refresh();
    const undo = button("Undo", () => this.grid.travel("past"));
    if (displaces) this.warn("This answer was changed in the file. ", undo);
  }

  refresh() {
    const unfinished = unfinishedRows(this.editor, this.grid.draft);
    this.grid.flagRows("waiting", unfinished);
    this.warn(unfinished.length ? "A row with a dashed frame is kept but not marked, until it has a name of its own." : "");
    this.node.classList.toggle("stale", this.checked !== undefined && this.checked !== this.toml);
    this.stepper?.show();
  }

  /** Shows a line under the grid, until the next edit. */
  warn(text, ...more) {
    this.part(".warning").replaceChildren(text, ...more);
    this.part(".warning").hidden = !text;
  }

  /** Shows a notice above the grid, or with nothing takes it away. */
  notify(...parts) {
    const notice = this.part(".notice");
    notice.replaceChildren(...parts);
    notice.hidden = !parts.length;
  }

  showOutcome({ source, status, summary, notes, marks, markup }) {
    const isCurrent = source === this.base && !this.isUnsaved;
    const className = STATUS_CLASSES[status] ?? "incorrect";
    Object.assign(this.part(".outcome b"), { className, textContent: summary });
    const sign = document.querySelectorAll("nav b")[this.index];
    Object.assign(sign, { className, textContent: summary[0], title: summary });
    // The server escaped whatever in it is the student's.
    this.part(".review").innerHTML = markup;
    this.part(".review").append(element("ul", { className: "quiet" }, ...notes.map((note) => element("li", {}, note))));
    this.grid.showMarks(isCurrent ? marks : []);
    this.checked = isCurrent ? this.toml : "";
    this.refresh();
  }
}

/** A kept draft in today's rows and columns, for the exercise may have been corrected since. */
function fitted(editor, { header, rows }) {
  const isFit = editor.header.every((name, column) => header[column] === name)
    && editor.given.every(({ name }, row) => rows[row]?.[0] === name);
  if (isFit) return { header, rows };
  const isKeyed = (column) => editor.shape !== "pairs" && (column > 0 || editor.shape === "steps");
  const extra = header.filter((name, column) => isKeyed(column) && !editor.header.includes(name));
  const columns = [...editor.header, ...extra];
  const moved = rows.map((texts) => columns.map((name, at) => texts[isKeyed(at) ? header.lastIndexOf(name) : at] ?? ""));
  const given = editor.given.map(({ name }) => {
    return moved.find((texts) => texts[0] === name) ?? columns.map((_, column) => (column ? "" : name));
  });
  return { header: columns, rows: [...given, ...moved.filter((texts) => !given.includes(texts))] };
}
