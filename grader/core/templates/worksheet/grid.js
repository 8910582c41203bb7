// The editor of every shape: a draft, which is a header and rows of text, as a table of cells.

import { Cell } from "./cell.js";
import { element, isBlank, same } from "./dom.js";
import { pasteInto } from "./paste.js";
import { inputOf, writtenRows } from "./toml.js";

const MAX_UNDO_STEPS = 200;

export class Grid {
  /** `onChange` is called after whatever the student does to the draft. */
  constructor(id, editor, onChange) {
    this.id = id;
    this.editor = editor;
    this.onChange = onChange;
    this.cells = [];
    this.heads = [];
    this.place = null;
    this.history = { past: [], future: [], typingAt: null };
    this.table = element("table", { className: "grid", ariaLabel: id });
    this.node = element("div", { className: `scroll ${editor.shape}` }, this.table);
    /** @type {WeakMap<EventTarget, [number, number]>} */
    this.places = new WeakMap();
    this.table.oninput = (event) => this.typed(...this.places.get(event.target));
    this.table.addEventListener("focusin", (event) => this.entered(this.places.get(event.target)));
    this.table.addEventListener("focusout", () => this.table.querySelector(".here")?.classList.remove("here"));
    this.load(null);
  }

  /** Shows a draft from elsewhere, or with `null` the empty one. */
  load(draft) {
    const { header, given } = this.editor;
    const blankRow = ({ name }) => header.map((_, column) => (column ? "" : name));
    this.draft = structuredClone(draft ?? { header, rows: given.map(blankRow) });
    this.history.typingAt = null;
    this.render();
  }

  get isSteps() {
    return this.editor.shape === "steps";
  }

  cell(row, column) {
    return this.cells[row]?.[column];
  }

  render() {
    const hadFocus = this.table.contains(document.activeElement);
    const { header, rows } = this.draft;
    const headings = [...(this.isSteps ? [""] : []), ...header];
    const heading = (text) => element("th", { scope: "col" }, text);
    this.body = element("tbody");
    [this.cells, this.heads] = [[], []];
    rows.forEach((_, row) => this.renderRow(row));
    this.keepSpareRow();
    this.table.replaceChildren(element("thead", {}, element("tr", {}, ...headings.map(heading))), this.body);
    if (hadFocus) this.focus(Math.min(this.place[0], rows.length - 1), this.place[1]);
  }

  renderRow(row) {
    const { editor, draft } = this;
    const isNarrow = editor.shape === "table" || editor.shape === "machine";
    const cells = draft.rows[row].map((text, column) => {
      const input = inputOf(editor, row, column);
      if (input === "name") return new Cell("th", row < editor.given.length ? null : input, text, "");
      const isWide = editor.shape === "pairs" || input === "list" || draft.header.length === 1;
      return new Cell("td", input, text, isNarrow ? "" : isWide ? "wide" : "medium");
    });
    cells.forEach(({ field }, column) => field && this.places.set(field, [row, column]));
    const head = this.isSteps ? new Cell("th", null, "") : cells[0];
    head.node.scope = "row";
    this.cells.push(cells);
    this.heads.push(head);
    this.body.append(element("tr", {}, ...[...new Set([head, ...cells])].map((cell) => cell.node)));
    this.labelRow(row);
  }

  labelRow(row) {
    const name = this.isSteps ? `step ${row + 1}` : this.draft.rows[row][0] || "new row";
    this.cells[row].forEach(({ field }, column) => {
      if (field) field.ariaLabel = `${this.id}, ${name}, ${this.draft.header[column]}`;
    });
  }

  /** An open grid always ends in an empty row. An empty row offers the next free name. */
  keepSpareRow() {
    const { header, rows } = this.draft;
    if (!this.editor.open) return;
    if (!rows.length || !isBlank(rows.at(-1))) this.renderRow(rows.push(header.map(() => "")) - 1);
    if (this.isSteps) return this.numberSteps();
    const name = this.nextName();
    this.heads.forEach(({ field }, row) => field && (field.placeholder = isBlank(rows[row]) ? name : ""));
  }

  /** As in the explanations, an empty row between steps does not count. */
  numberSteps() {
    let count = 0;
    this.draft.rows.forEach((texts, row) => {
      const number = isBlank(texts) && row + 1 < this.heads.length ? "" : String(++count);
      const label = this.heads[row].slot.firstChild;
      if (label.textContent !== number) label.textContent = number;
    });
  }

  nextName() {
    const names = this.draft.rows.map((texts) => texts[0].trim()).filter(Boolean);
    let name = names.at(-1) ?? (this.editor.shape === "machine" ? "A" : "0");
    while (names.includes(name)) {
      const letter = /^[A-Ya-y]$/.test(name) && String.fromCharCode(name.charCodeAt(0) + 1);
      name = letter || name.replace(/\d{0,9}$/, (digits) => Number(digits) + 1);
    }
    return name;
  }

  /** Whether there is such a cell to type in. */
  focus(row, column) {
    const cell = this.cell(row, column);
    if (cell?.field) cell.focus();
    return Boolean(cell?.field);
  }

  entered(place) {
    if (!place) return;
    this.place = place;
    this.table.tHead.rows[0].cells[place[1] + Number(this.isSteps)].classList.add("here");
  }

  typed(row, column) {
    const { rows } = this.draft;
    // What is typed into one cell in one go is one step to undo.
    if (!same(this.history.typingAt, [row, column])) this.remember();
    this.history.typingAt = [row, column];
    const set = (row, column, text) => (this.cell(row, column).text = rows[row][column] = text);
    if (column > 0 && !this.isSteps && isBlank(rows[row])) set(row, 0, this.nextName());
    const isStart = this.editor.shape === "machine" && column === 1;
    if (isStart) rows.forEach((_, other) => other !== row && set(other, column, ""));
    set(row, column, this.cell(row, column).text);
    this.cell(row, column).showMarks([]);
    this.labelRow(row);
    this.keepSpareRow();
    this.onChange();
  }

  remember() {
    const past = [...this.history.past, this.snapshot()].slice(-MAX_UNDO_STEPS);
    this.history = { past, future: [], typingAt: null };
  }

  snapshot() {
    return { draft: JSON.stringify(this.draft), place: this.place };
  }

  /** Goes one step into the "past" or the "future". */
  travel(direction) {
    const step = this.history[direction].pop();
    if (!step) return;
    this.history[direction === "past" ? "future" : "past"].push(this.snapshot());
    this.history.typingAt = null;
    [this.draft, this.place] = [JSON.parse(step.draft), step.place ?? this.place];
    this.render();
    this.onChange();
  }

  /** Any change but typing. `change` works on the draft's rows. */
  reshape(change) {
    this.remember();
    change(this.draft.rows);
    this.render();
    this.onChange();
  }

  get canRemoveRow() {
    return this.place !== null && this.place[0] >= this.editor.given.length;
  }

  insertRow(offset) {
    if (!this.editor.open) return;
    const row = this.place[0] + offset;
    this.reshape((rows) => rows.splice(row, 0, this.draft.header.map(() => "")));
    this.focus(row, this.place[1]);
  }

  removeRow() {
    if (this.canRemoveRow) this.reshape((rows) => rows.splice(this.place[0], 1));
  }

  /** Returns how many cells found no place. */
  paste(block) {
    const [top, left] = this.place;
    let lost;
    this.reshape((rows) => {
      lost = pasteInto(this.editor, this.draft, block, top, left);
      // A block without names gets them as typed rows do.
      for (const texts of this.isSteps || left === 0 ? [] : rows.slice(top, top + block.length)) {
        if (!texts[0] && !isBlank(texts)) texts[0] = this.nextName();
      }
    });
    return lost;
  }

  /** The server counts only the rows that the file holds. */
  showMarks(marks) {
    const rows = writtenRows(this.editor, this.draft);
    const byCell = new Map([...this.heads, ...this.cells.flat()].map((cell) => [cell, []]));
    for (const mark of marks) {
      const row = rows[mark.row] ?? (rows.at(-1) ?? -1) + 1;
      byCell.get(this.cell(row, mark.column) ?? this.heads[row])?.push(mark);
    }
    byCell.forEach((own, cell) => (own.length || cell.marks.length) && cell.showMarks(own));
  }

  /** Gives some rows a class, and takes it from the others. */
  flagRows(className, rows) {
    [...this.body.rows].forEach((node, row) => node.classList.toggle(className, rows.includes(row)));
  }
}
