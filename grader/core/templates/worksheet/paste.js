// Cells copied from a spreadsheet, laid over a draft.

/** Tabs part cells and line breaks rows. A cell that holds either is in quotes. */
export function clipboardRows(text) {
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;
  const rows = [[]];
  for (const [, inQuotes, bare, end] of text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").matchAll(cell)) {
    rows.at(-1).push((inQuotes?.replaceAll('""', '"') ?? bare).trim());
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

/** The spreadsheet templates have a row for each item, and mark states with `->` and `*`. */
function inEditorLayout(editor, rows, hasTicks) {
  if (editor.shape === "machine" && !hasTicks) {
    return rows.map(([label, ...moves]) => {
      const [, signs, name] = label.match(/^((?:->|→|\*|\s)*)([^]*)$/);
      return [name, /->|→/.test(signs) ? "x" : "", signs.includes("*") ? "x" : "", ...moves];
    });
  }
  if (editor.shape !== "item-sets") return rows;
  const states = [];
  for (const [name, item = "", target = ""] of rows) {
    if (!states.length || (name && name !== states.at(-1).name)) states.push({ name, items: [], moves: [] });
    const next = item.match(/[.•·]\s*(\S+?)(?:,?\s|$)/)?.[1];
    states.at(-1).items.push(item);
    states.at(-1).moves.push(next && /^\w+$/.test(target) ? `${next} = ${target}` : target);
  }
  const joined = (lines) => [...new Set(lines)].filter(Boolean).join("\n");
  return states.map(({ name, items, moves }) => [name, joined(items), joined(moves)]);
}

/**
 * Fills `draft` from the cell at `top` and `left`. A header row or a column of row names in the
 * block says where things go instead. Returns how many cells found no place.
 */
export function pasteInto(editor, draft, block, top, left) {
  const { header, rows } = draft;
  const isSteps = editor.shape === "steps";
  const fold = (name) => (editor.shape === "table" || editor.shape === "machine" ? name : name.toLowerCase());
  const columnOf = (name) => header.map(fold).lastIndexOf(fold(name === "item" && !isSteps ? "items" : name));
  const headings = block[0].slice(isSteps ? 0 : 1);
  const known = new Set(headings.filter((name) => columnOf(name) >= 0));
  const hasHeader = block.length > 1 && (known.size === headings.length || known.size > 1)
    && known.size * 2 > headings.length;
  const givenRow = (name) => editor.given.findIndex((given) => given.name === name);
  let body = block.slice(Number(hasHeader));
  const isNamed = block[0].length > 1 && body.every((texts) => givenRow(texts[0]) >= 0)
    && (hasHeader || new Set(body.map((texts) => texts[0])).size > 1 || givenRow(body[0][0]) === top);
  const columns = hasHeader ? block[0].map((name, at) => (at === 0 && !isSteps ? 0 : columnOf(name))) : null;
  if (hasHeader || isNamed) left = 0;
  if (left === 0 && block[0].length > 1) {
    const hasTicks = columns ? columns.includes(1) : block[0].length === header.length;
    body = inEditorLayout(editor, body, hasTicks);
    if (editor.shape === "machine" && !hasTicks) columns?.splice(1, 0, 1, 2);
  }
  let lost = 0;
  body.forEach((texts, down) => {
    const row = isNamed ? givenRow(texts[0]) : top + down;
    while (editor.open && rows.length <= row) rows.push(header.map(() => ""));
    texts.forEach((text, across) => {
      const column = columns ? (columns[across] ?? -1) : left + across;
      const isCounter = isSteps && across === 0 && /^\d+$/.test(text);
      if (rows[row]?.[column] === undefined) lost += Number(text !== "" && !isCounter);
      else if (column > 0 || row >= editor.given.length) rows[row][column] = text;
    });
  });
  return lost;
}
