// What the server sends and takes. The types mirror those in `src/commands/review/`.

/**
 * @typedef {{ student: string, question: string | null }} Place
 *   One answer or, with no question, a submission as a whole.
 * @typedef {{ text: string, points: number }} RubricItem
 * @typedef {{ name: string, description: string, students: number, price: number | null }} Tally
 * @typedef {object} Topic A question, or the submission as a whole.
 * @property {string | null} id
 * @property {number} points
 * @property {number} open
 * @property {number} settled
 * @property {boolean} credited
 * @property {RubricItem[]} rubric
 * @property {Tally[]} misconceptions
 */

/**
 * @typedef {object} Overview
 * @property {string} title
 * @property {Topic[]} topics
 * @property {{ id: string, name: string | null, score: number | null }[]} students
 * @property {(Place & { size: number })[]} queue
 */

/**
 * @typedef {{ file: string, sheet: string | null, line: number, page: number | null, place: string }} Spot
 * @typedef {{ doubt: { kind: string, question: string | null, message: string }, spot: Spot | null }} Reason
 * @typedef {{ number: number, text: string, cells?: string[], block: number | null, role: string | null }} Line
 * @typedef {{ header: string[], rows: string[][] }} Draft
 * @typedef {object} View One file, or one sheet of it.
 * @property {string} file
 * @property {string | null} sheet
 * @property {"text" | "picture" | "pdf" | "other"} kind
 * @property {string | null} address
 * @property {Line[]} lines
 * @property {number} omitted
 */

/**
 * @typedef {object} Item
 * @property {string} student
 * @property {string | null} question
 * @property {string} version
 * @property {string | null} group
 * @property {string[]} equal
 * @property {boolean} isOpen
 * @property {boolean} isRuled
 * @property {number | null} score
 * @property {string} status
 * @property {string} comment
 * @property {string[] | null} ticked
 * @property {Reason[]} reasons
 * @property {string[]} adjustments
 * @property {string} markup
 * @property {Draft | null} draft
 * @property {string[][] | null} read
 * @property {View[]} views
 * @property {Spot | null} start
 * @property {boolean} isKeyShared
 */

/**
 * @typedef {{ header: string[], given: { name: string }[], shape: string }} Editor
 * @typedef {{ markup: string, editor: Editor | null, draft: Draft | null }} Key
 * @typedef {{ file: string, sheet: string | null, from: number, to: number }} Passage
 * @typedef {{ kind: "stands" | "withdraw" }
 *   | { kind: "score", score: number, comment: string }
 *   | { kind: "rubric", items: string[], comment: string }
 *   | { kind: "transcribe", text: string }
 *   | ({ kind: "point" } & Passage)} Verdict
 * @typedef {{ kind: "credit", given: boolean }
 *   | { kind: "price", misconception: string, points: number | null }
 *   | ({ kind: "item" } & RubricItem)} Change
 * @typedef {{ student: string, from: number | null, to: number | null }} ScoreChange
 * @typedef {{ step: number, entries: number, overview: Overview }} Saved
 * @typedef {{ unsettled: number, uploads: string[], gradebook: string, page: string, warnings: string[] }} Finished
 */

/** @param {string} name @param {unknown} body */
async function call(name, body) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(name, request).catch(() => {
    throw new Error("the desk does not answer. Start “parsegrade review” again; what was saved is kept");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

export const api = {
  /** @returns {Promise<Overview>} */
  overview: () => call("overview", null),
  /** @param {Place} place @returns {Promise<Item>} */
  item: ({ student, question }) => call("item", { student, question }),
  /** @param {Place} place @returns {Promise<Key>} */
  key: ({ student, question }) => call("key", { student, question }),
  /** @param {Item} item @param {boolean} together @param {Verdict} verdict @returns {Promise<Saved>} */
  rule: ({ student, question, version }, together, verdict) =>
    call("rule", { student, question, version, together, verdict }),
  /** @param {string} question @param {Change[]} changes @returns {Promise<ScoreChange[]>} */
  preview: (question, changes) => call("preview", { question, changes }),
  /** @param {string} question @param {Change[]} changes @returns {Promise<Saved>} */
  change: (question, changes) => call("change", { question, changes }),
  /** @param {number} step @returns {Promise<Overview>} */
  undo: (step) => call("undo", step),
  /** @returns {Promise<Finished>} */
  finish: () => call("finish", null),
};
