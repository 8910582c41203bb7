// Keeps the page and the answer file in step, through the server. Neither overwrites work of the
// other that it has not seen.

import { button, element } from "./dom.js";
import { tomlSection } from "./toml.js";

const SAVE_DELAY = 250;
const POLL_INTERVAL = 1500;

export class Link {
  /** `onState` is called whenever `trouble` or the questions' states may have changed. */
  constructor({ file, identity }, questions, onState) {
    this.file = file;
    this.identity = identity;
    this.questions = questions;
    this.onState = onState;
    this.trouble = "";
    /** @type {Promise<any>} */
    this.queue = Promise.resolve();
    /** For each question that waits for the student's choice, the source that it is about. */
    this.disputes = new Map();
    this.poll();
  }

  async poll() {
    if (!document.hidden || this.questions.some((question) => question.isUnsaved)) await this.sync();
    setTimeout(() => this.poll(), POLL_INTERVAL);
  }

  saveSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.sync(), SAVE_DELAY);
  }

  /** Runs one exchange at a time. Gives `undefined` if it failed. */
  inTurn(exchange) {
    const attempt = async () => {
      try {
        const outcome = await exchange();
        this.trouble = "";
        return outcome;
      } catch (error) {
        this.trouble = error.message;
      } finally {
        this.onState();
      }
    };
    return (this.queue = this.queue.then(attempt));
  }

  async request(path, body) {
    const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
    const response = await fetch(path, body && post).catch(() => {
      throw new Error("the server does not answer. Start “parsegrade serve” again");
    });
    if (!response.ok && response.status !== 409) throw new Error(await response.text());
    return { isConflict: !response.ok, ...(await response.json()) };
  }

  sync() {
    return this.inTurn(() => this.exchangeAll());
  }

  check() {
    return this.inTurn(async () => {
      await this.exchangeAll();
      return this.request("/check", {});
    });
  }

  async exchangeAll() {
    const { identity, sections } = await this.request("/answers");
    if (identity !== this.identity) throw new Error("the server at this address now has another worksheet");
    this.questions.forEach((question, index) => this.receive(question, sections[index]));
    this.isLoaded = true;
    for (const question of this.questions) {
      if (question.isUnsaved && !this.disputes.has(question)) await this.save(question, question.base);
    }
  }

  async save(question, base, keep) {
    const { index, toml: text } = question;
    const answer = await this.request("/answers", { identity: this.identity, question: index, base, text, keep });
    const section = answer.sections[index];
    if (answer.isConflict) return this.receive(question, section);
    if (keep === "file") {
      question.show(section.draft, section.source);
    } else if (question.toml === text) {
      question.markSaved(section.source);
    } else {
      question.base = section.source;
      question.keepDraft();
    }
    if (keep) {
      this.settle(question);
      this.receive(question, section);
    }
  }

  receive(question, section) {
    const { source, draft } = section;
    if (draft && source === question.base) return this.settle(question);
    if (draft && tomlSection(question.id, question.editor, draft) === question.toml) {
      question.markSaved(source);
    } else if (draft && !question.isUnsaved) {
      question.show(draft, source);
    } else {
      return this.dispute(question, section);
    }
    this.settle(question);
  }

  settle(question) {
    if (!this.disputes.delete(question)) return;
    question.notify();
    question.part(".editor").hidden = false;
  }

  dispute(question, { source, strewn }) {
    const { isUnsaved } = question;
    const about = JSON.stringify([source, strewn, isUnsaved]);
    if (this.disputes.get(question) === about) return;
    this.disputes.set(question, about);
    const choice = (text, keep) => button(text, () => this.inTurn(() => this.save(question, source, keep)));
    const choices = [];
    if (!strewn) choices.push(choice(isUnsaved ? "Keep the one below" : "Start again in the grid", "page"));
    if (isUnsaved) choices.push(choice("Keep the file’s", "file"));
    else question.show(null, source);
    const text = isUnsaved
      ? `${this.file} now has another answer to this question, from another tab or an editor. Which one counts?`
      : `The grid cannot show this answer as ${this.file} has it. It is kept and checked, and you can edit it there.`;
    const promise = choices.length ? "The version that is replaced stays in the file, as a comment." : "";
    const parts = [element("p", { role: "alert" }, text), element("pre", {}, source)];
    question.notify(...parts, ...choices, element("small", {}, promise));
    question.part(".editor").hidden = !isUnsaved;
    if (!isUnsaved) question.base = source;
  }
}
