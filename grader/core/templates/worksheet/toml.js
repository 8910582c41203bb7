// The rows of an editor as a table of the answer file. `worksheet/draft.rs` reads them back.

import { isBlank } from "./dom.js";

const quoted = (text) => JSON.stringify(text.toWellFormed?.() ?? text).replaceAll("\x7f", "\\u007f");
const key = (name) => (/^[A-Za-z0-9][\w-]*$/.test(name) ? name : quoted(name));
const pair = (name, value) => `${key(name)} = ${value}`;
const inline = (pairs) => (pairs.length ? `{ ${pairs.join(", ")} }` : "{}");
const list = (texts) => `[${texts.map(quoted).join(", ")}]`;
const tall = (values) => (values.length ? `[\n${values.map((one) => `  ${one},\n`).join("")}]` : "[]");
const linesOf = (text) => text.split("\n").map((line) => line.trim()).filter(Boolean);

const MACHINE_COLUMNS = 3;
const VERDICTS = new Map([["yes", "true"], ["no", "false"]]);

export function inputOf(editor, row, column) {
  return (column > 0 && editor.given[row]?.input) || editor.inputs[column] || "line";
}

function tomlValue(input, text) {
  if (input === "verdict" && VERDICTS.has(text)) return VERDICTS.get(text);
  if (input === "list") return tall(linesOf(text).map(quoted));
  if (input === "moves") return movesValue(text);
  if (input !== "text" || !text.includes("\n")) return quoted(text);
  return `"""\n${text.split("\n").map((line) => quoted(line).slice(1, -1) + "\n").join("")}"""`;
}

/** Lines such as `E = 1`, `E -> 1` or `E 1`. Anything else is left as typed, for the marker. */
function movesValue(text) {
  const form = /^(\S+?|<[^<>]+>)(?:\s*(?:=>?|->|→|:)\s*|\s+)([\p{L}\p{N}_]+)[,;]?$/u;
  const lines = linesOf(text).flatMap((line) => line.split(/(?<=[\p{L}\p{N}])[,;]\s+(?=\S+\s*=)/u));
  const moves = lines.map((line) => line.match(form));
  const symbols = new Set(moves.map((move) => move?.[1]));
  const isPlain = moves.every((move) => move && !/.(=|->|→)/.test(move[1]));
  if (!isPlain || symbols.size < moves.length) return list(linesOf(text));
  return inline(moves.map((move) => pair(move[1], quoted(move[2]))));
}

/** The indices of the rows that the file holds. */
export function writtenRows(editor, { rows }) {
  return [...rows.keys()].filter((row) => row < editor.given.length || !isBlank(rows[row]));
}

/** Those of them that TOML cannot hold yet, because their name is missing or taken. */
export function unfinishedRows(editor, draft) {
  const names = new Set([""]);
  return writtenRows(editor, draft).filter((row) => {
    const name = draft.rows[row][0].trim();
    return editor.shape !== "steps" && names.size === names.add(name).size;
  });
}

export function tomlSection(id, editor, draft) {
  const trimmed = (row) => draft.rows[row].map((text) => text.trim());
  const [written, unfinished] = [writtenRows(editor, draft), unfinishedRows(editor, draft)];
  const finished = written.filter((row) => !unfinished.includes(row));
  const rows = finished.map(trimmed);
  const filled = (texts, first) =>
    texts.flatMap((text, column) => {
      const value = () => tomlValue(editor.inputs[column], text);
      return column >= first && text ? [pair(draft.header[column], value())] : [];
    });
  const table = () => rows.flatMap((texts) => [`[${key(id)}.${key(texts[0])}]`, ...filled(texts, 1)]);
  const shapes = {
    pairs: () => rows.map(([name, text], at) => pair(name, tomlValue(inputOf(editor, finished[at], 1), text))),
    table,
    "item-sets": table,
    machine() {
      const ticked = (column) => rows.filter((texts) => texts[column]).map((texts) => texts[0]);
      const starts = ticked(1);
      return [
        pair("start", starts.length > 1 ? list(starts) : quoted(starts[0] ?? "")),
        pair("final", list(ticked(2))),
        ...rows.map((texts) => `moves.${pair(texts[0], inline(filled(texts, MACHINE_COLUMNS)))}`),
      ];
    },
    steps() {
      const isUsed = (column) => column < editor.header.length || rows.some((texts) => texts[column]);
      const columns = [...draft.header.keys()].filter(isUsed);
      const record = (texts) => inline(columns.map((at) => pair(draft.header[at], quoted(texts[at]))));
      return [pair(editor.field, tall(rows.map(columns.length > 1 ? record : (texts) => quoted(texts[0]))))];
    },
  };
  const comments = unfinished.map((row) => {
    const texts = trimmed(row);
    return `# unfinished row ${written.indexOf(row) + 1}: ${list(texts.slice(0, texts.findLastIndex(Boolean) + 1))}`;
  });
  return [`[${key(id)}]`, ...shapes[editor.shape](), ...comments, ""].join("\n");
}
