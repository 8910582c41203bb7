// Walks through the student's own steps, and shows what each one changed.

import { button, element } from "./dom.js";
import { writtenRows } from "./toml.js";

/** The words of `now`, with those that went since `before` struck out and the new ones marked. */
function changedWords(before, now) {
  const [old, current] = [before, now].map((text) => text.split(/\s+/).filter(Boolean));
  const most = Math.min(old.length, current.length);
  let [front, back] = [0, 0];
  while (front < most && old[front] === current[front]) front++;
  while (front + back < most && old.at(-1 - back) === current.at(-1 - back)) back++;
  const boxes = (tag, words) => words.map((word) => element(tag, {}, word));
  return [
    ...boxes("span", current.slice(0, front)),
    ...boxes("del", old.slice(front, old.length - back)),
    ...boxes("ins", current.slice(front, current.length - back)),
    ...boxes("span", current.slice(current.length - back)),
  ];
}

export class Stepper {
  constructor(grid) {
    this.grid = grid;
    const move = (by) => () => {
      this.slider.stepUp(by);
      this.show();
    };
    const oninput = () => this.show();
    this.slider = element("input", { type: "range", min: "1", value: "1", ariaLabel: "Step", oninput });
    this.count = element("span");
    this.view = element("div", { ariaLive: "polite" });
    const controls = [button("Back", move(-1)), button("Next", move(1)), this.slider, this.count];
    const parts = [element("summary", {}, "Step through"), element("div", { className: "tools" }, ...controls)];
    this.node = element("details", { ontoggle: oninput }, ...parts, this.view);
  }

  show() {
    const { grid } = this;
    const { header, rows } = grid.draft;
    const written = writtenRows(grid.editor, grid.draft);
    this.node.hidden = written.length < 2;
    this.slider.max = String(Math.max(written.length, 1));
    const step = this.slider.valueAsNumber;
    const [previous, row] = [written[step - 2], written[step - 1]];
    const isShown = this.node.open && !this.node.hidden;
    grid.flagRows("current", isShown ? [row] : []);
    if (!isShown) return;
    this.count.textContent = `Step ${step} of ${written.length}`;
    const parts = header.flatMap((name, column) => {
      const text = rows[row][column];
      // The last of several columns says what is done, and does not grow out of the one above.
      const isAction = column > 0 && column === grid.editor.header.length - 1;
      const words = isAction ? [element("b", {}, text || "…")] : changedWords(rows[previous ?? row][column], text);
      return [element("dt", {}, name), element("dd", {}, ...words)];
    });
    const marks = [grid.heads[row], ...grid.cells[row]].flatMap((cell) => cell.marks);
    const remark = (mark) => element("p", { className: mark.class }, `${mark.sign} ${mark.message}`);
    this.view.replaceChildren(element("dl", {}, ...parts), ...marks.map(remark));
  }
}
