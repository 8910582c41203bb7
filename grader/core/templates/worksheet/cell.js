// One cell of a grid: a box that grows with its text, a choice of yes and no, or a tick.

import { element } from "./dom.js";

export const isTall = (input) => ["list", "moves", "text"].includes(input);

export class Cell {
  /** Which kind of control it is depends on `input`. A label has none. @type {any} */
  field;

  /** `size` is a class of the style sheet. With no `input`, the cell is a fixed label. */
  constructor(tag, input, text, size) {
    this.input = input;
    this.marks = [];
    this.slot = element("div", { className: "slot" });
    this.node = element(tag, {}, this.slot);
    if (!input) {
      this.slot.append(element("span", { className: "label" }, text));
      return;
    }
    if (input === "tick") {
      this.field = element("input", { type: "checkbox" });
    } else if (input === "verdict") {
      const choices = new Set(["", "yes", "no", text]);
      this.field = element("select", {}, ...[...choices].map((choice) => new Option(choice, choice)));
    } else {
      this.field = element("textarea", { rows: 1, cols: 1, wrap: "off", spellcheck: false });
      for (const name of ["autocapitalize", "autocorrect", "autocomplete"]) this.field.setAttribute(name, "off");
      this.box = element("span", { className: `box ${input} ${size}` }, this.field);
    }
    this.slot.append(this.box ?? this.field);
    this.node.onclick = (event) => event.target.closest("a") || this.field.focus();
    this.text = text;
  }

  get text() {
    return this.input === "tick" ? (this.field.checked ? "x" : "") : this.field.value;
  }

  set text(text) {
    if (this.input === "tick") this.field.checked = text !== "";
    else if (this.field.value !== text) this.field.value = text;
    if (this.box) this.box.dataset.text = text;
  }

  focus() {
    this.field.focus();
    if (!this.box) return;
    const end = this.field.value.length;
    this.field.setSelectionRange(isTall(this.input) ? end : 0, end);
  }

  /** A sign and a number for each explanation, so that colour is never the only signal. */
  showMarks(marks) {
    this.marks = marks;
    const badges = new Map();
    for (const mark of marks) {
      const isAbsent = mark.class === "missing";
      const detail = isAbsent ? "missing" : mark.given;
      const isDetailed = ["list", "moves"].includes(this.input) && detail;
      const text = `${mark.sign}${mark.number ?? ""}${isDetailed ? ` ${detail}` : ""}`;
      const title = `${mark.class}: ${mark.message}`;
      const badge = element("a", { className: `mark ${mark.class}`, title, tabIndex: -1 }, text);
      if (mark.number) badge.href = `#m${mark.number}`;
      if (!badges.has(text)) badges.set(text, badge);
    }
    this.slot.querySelector(".badges")?.remove();
    if (marks.length) this.slot.append(element("span", { className: "badges" }, ...badges.values()));
    this.node.classList.toggle("flagged", marks.length > 0);
    if (!this.field) return;
    this.field.ariaInvalid = marks.length ? "true" : null;
    this.field.ariaDescription = marks.map((mark) => mark.message).join(" ") || null;
  }
}
