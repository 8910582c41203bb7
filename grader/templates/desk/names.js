// What students and their files are called on the page. Names can be hidden, for unbiased marking.

/** @import { Overview, View } from "./api.js" */
import { storage } from "../../core/templates/worksheet/dom.js";

const HIDDEN = "parsegrade desk: names hidden";

export const names = {
  areHidden: storage.get(HIDDEN) === true,

  toggle() {
    this.areHidden = !this.areHidden;
    storage.set(HIDDEN, this.areHidden);
  },

  /** @param {Overview} overview @param {number} index */
  ofStudentAt(overview, index) {
    const { id, name } = overview.students[index];
    if (this.areHidden) return `Student ${index + 1}`;
    return name && !id.includes(name) ? `${name} (${id})` : id;
  },

  /** @param {Overview} overview @param {string} student */
  ofStudent(overview, student) {
    return this.ofStudentAt(
      overview,
      overview.students.findIndex(({ id }) => id === student),
    );
  },

  /** A file is often named after its author. @param {View[]} views @param {string} file */
  ofFile(views, file) {
    const number = [...new Set(views.map((view) => view.file))].indexOf(file) + 1;
    return this.areHidden ? `file ${number || ""}`.trim() : file;
  },

  /** Takes the names of files out of sentences. @param {Node} root @param {View[]} views */
  mask(root, views) {
    if (!this.areHidden) return;
    const files = views.map((view) => view.file).sort((one, other) => other.length - one.length);
    const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    for (let node = texts.nextNode(); node; node = texts.nextNode()) {
      node.nodeValue = files.reduce((text, file) => text.replaceAll(file, this.ofFile(views, file)), node.nodeValue);
    }
  },
};

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
