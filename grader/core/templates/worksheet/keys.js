// Moving about a grid and changing its rows by keyboard, as in a spreadsheet.

import { isTall } from "./cell.js";
import { clipboardRows } from "./paste.js";

/** `leave` moves the focus to what follows the grid. */
export function bindKeys(grid, leave) {
  // Enter returns to the column where a run of Tabs began.
  let home = null;

  function enter(cell, row, column) {
    const { field } = cell;
    if (isTall(cell.input)) {
      const isOnEmptyLastLine = field.selectionStart === field.value.length && /(^|\n)$/.test(field.value);
      if (!isOnEmptyLastLine) return false;
      if (field.value) {
        field.value = field.value.trimEnd();
        grid.typed(row, column);
      }
      if (grid.focus(row, column + 1) || grid.focus(row + 1, 1)) return true;
    } else if (cell.input === "name" && grid.focus(row, 1)) {
      return true;
    } else if (grid.focus(row + 1, home ?? column)) {
      return true;
    }
    leave();
    return true;
  }

  function arrow(key, { field, box, input }, row, column) {
    const [start, end, text] = box ? [field.selectionStart, field.selectionEnd, field.value] : [0, 0, ""];
    const isAllSelected = start === 0 && end === text.length && !isTall(input);
    const [isAtEdge, down, across] = {
      ArrowUp: [!text.slice(0, start).includes("\n"), -1, 0],
      ArrowDown: [!text.slice(end).includes("\n"), 1, 0],
      ArrowLeft: [end === 0 || isAllSelected, 0, -1],
      ArrowRight: [start === text.length || isAllSelected, 0, 1],
    }[key];
    // Left to itself, an arrow would change a choice.
    return (isAtEdge && grid.focus(row + down, column + across)) || !box;
  }

  function copyDown(cell, row, column) {
    if (!grid.cell(row - 1, column)?.field) return;
    cell.text = grid.cell(row - 1, column).text;
    grid.typed(row, column);
  }

  /** Returns whether the key was taken. */
  function press(event, row, column) {
    const cell = grid.cell(row, column);
    const name = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const held = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift"];
    const chord = [...held.filter(Boolean), name].join("+");
    const command = {
      Escape: leave,
      F2: () => cell.box && cell.field.setSelectionRange(cell.text.length, cell.text.length),
      "Ctrl+d": () => copyDown(cell, row, column),
      "Ctrl+z": () => grid.travel("past"),
      "Ctrl+y": () => grid.travel("future"),
      "Ctrl+Shift+z": () => grid.travel("future"),
      "Alt+Shift+ArrowUp": () => grid.insertRow(0),
      "Alt+Shift+ArrowDown": () => grid.insertRow(1),
      "Alt+Shift+Backspace": () => grid.removeRow(),
    }[chord];
    if (command) {
      command();
      return true;
    }
    const choice = cell.input === "verdict" ? { y: "yes", n: "no", Backspace: "", Delete: "" }[chord] : undefined;
    if (choice !== undefined) {
      cell.text = choice;
      grid.typed(row, column);
      return true;
    }
    if (chord === "Tab") {
      home ??= column;
      const first = grid.cell(row + 1, 0)?.field ? 0 : 1;
      return grid.focus(row, column + 1) || grid.focus(row + 1, first);
    }
    if (chord !== "Enter" && !chord.startsWith("Arrow")) return false;
    const isTaken = chord === "Enter" ? enter(cell, row, column) : arrow(chord, cell, row, column);
    if (isTaken) home = null;
    return isTaken;
  }

  grid.table.addEventListener("keydown", (event) => {
    const place = grid.places.get(event.target);
    if (place && !event.isComposing && press(event, ...place)) event.preventDefault();
  });
  grid.table.addEventListener("pointerdown", () => (home = null));
  grid.table.addEventListener("focusout", (event) => grid.table.contains(event.relatedTarget) || (home = null));
}

/** `onLoss` is told how many pasted cells found no place. */
export function bindPaste(grid, onLoss) {
  // A paste into a choice or a tick is sent to the document.
  document.addEventListener("paste", (event) => {
    const place = grid.places.get(document.activeElement);
    if (!place) return;
    const text = event.clipboardData.getData("text/plain");
    const cell = grid.cell(...place);
    const block = clipboardRows(text);
    const isOneCell = block.length === 1 && block[0].length === 1;
    // Lines stay together where there is no other row for them, even if tabs indent them.
    const takesLines = isTall(cell.input) || (!grid.editor.open && grid.cells.length === 1);
    const isGiven = ([first, second]) => second !== undefined && grid.editor.given.some(({ name }) => name === first);
    const hasColumns = cell.input === "text" ? block.some(isGiven) : /\S\t/.test(text);
    if (!isOneCell && cell.box && takesLines && !hasColumns) return;
    event.preventDefault();
    if (!isOneCell || !cell.box) onLoss(grid.paste(block));
    // A spreadsheet puts quotes around a cell of several lines. Other quotes are the student's.
    else insertText(grid, block[0][0].includes("\n") ? block[0][0] : text.replace(/[\r\n]+$/, ""));
  });
}

/** Types into the cell that last had the focus, without doubling a blank. */
export function insertText(grid, text) {
  const { field, box } = grid.cell(...grid.place);
  if (!box) return;
  field.focus();
  if (/(^|\s)$/.test(field.value.slice(0, field.selectionStart))) text = text.trimStart();
  if (field.value[field.selectionEnd] === " ") text = text.trimEnd();
  field.setRangeText(text, field.selectionStart, field.selectionEnd, "end");
  grid.typed(...grid.place);
}
