// The tables of the class page sort and filter. Only a page of rows is in the document at a time,
// so that a class of many thousands stays quick.

const PAGE = 100;
const collator = new Intl.Collator("en", { numeric: true });

/**
 * How a table is shown. It is kept in the history entry, so that Back finds it again.
 * @typedef {{ filter: string, column: number, sign: number, limit: number }} View
 */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 */
function make(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/** Without case and accents. @param {string} text */
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** @param {HTMLTableRowElement} row @param {number} column */
function sortKey(row, column) {
  const text = row.cells[column].textContent.trim();
  const figure = /^[○?… ]*(-?\d+(\.\d+)?)%?$/.exec(text);
  return { row, text, figure: figure ? Number(figure[1]) : -Infinity };
}

/** @param {HTMLTableElement} table */
function enliven(table) {
  const name = table.dataset.rows;
  let rows = [...table.tBodies].flatMap((body) => [...body.rows]);
  /** @type {View} */
  const view = { filter: "", column: -1, sign: 1, limit: PAGE, ...history.state?.[name] };
  const body = table.tBodies[0];
  const headings = [...table.tHead.rows[0].cells];
  const filter = make("input", { type: "search", placeholder: "Filter", ariaLabel: `Filter the ${name}` });
  const count = make("small");
  const more = make("button", { className: "more", textContent: "Show more", hidden: true });
  /** @type {Map<HTMLTableRowElement, string>} */
  const texts = new Map();

  /** @param {HTMLTableRowElement} row */
  function textOf(row) {
    if (!texts.has(row)) texts.set(row, folded([...row.cells].map((cell) => cell.textContent).join(" ")));
    return texts.get(row);
  }

  function sort() {
    const { column, sign } = view;
    if (!headings[column]) return;
    headings.forEach((heading) => (heading.ariaSort = null));
    headings[column].ariaSort = sign > 0 ? "ascending" : "descending";
    rows = rows
      .map((row) => sortKey(row, column))
      .sort((one, other) => sign * (one.figure - other.figure || collator.compare(one.text, other.text)))
      .map((key) => key.row);
  }

  function show() {
    const words = folded(view.filter).split(/\s+/).filter(Boolean);
    const found = rows.filter((row) => words.every((word) => textOf(row).includes(word)));
    body.replaceChildren(...found.slice(0, view.limit));
    count.textContent = `${body.rows.length} of ${found.length} ${name}`;
    more.hidden = found.length <= view.limit;
  }

  const remember = () => history.replaceState({ ...history.state, [name]: view }, "");

  /** @param {Partial<View>} change */
  function update(change) {
    Object.assign(view, change);
    if ("column" in change) sort();
    show();
    remember();
  }

  headings.forEach((heading, column) => {
    const button = make("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.onclick = () => update({ column, sign: view.column === column ? -view.sign : 1 });
  });
  filter.value = view.filter;
  filter.oninput = () => update({ filter: filter.value, limit: PAGE });
  more.onclick = () => update({ limit: view.limit + 5 * PAGE });
  // A link within the page makes a new entry, which has no state.
  addEventListener("hashchange", remember);
  if (rows.length > 10 || name === "students") {
    const tools = make("p", { className: "tools" });
    tools.append(filter, count);
    table.parentElement.before(tools);
    table.parentElement.after(more);
  }
  sort();
  show();
}

document.querySelectorAll("table").forEach((table) => table.dataset.rows && enliven(table));
