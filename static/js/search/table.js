// The vertices as a table, a page at a time: the graph for keyboards and screen readers.

const ROWS = 25;

export class Table {
  page = 0;

  constructor(element, stateNames) {
    Object.assign(this, { element, stateNames });
    element.addEventListener("toggle", () => this.render());
    element.addEventListener("click", ({ target }) => {
      if (!target.dataset.turn) return;
      this.page += Number(target.dataset.turn);
      this.render();
    });
  }

  draw(vertices, { states, chosen }) {
    this.vertices = vertices.filter((vertex) => states.has(vertex.state));
    this.chosen = chosen;
    this.render();
  }

  render() {
    if (!this.element.open || !this.vertices) return;
    const total = this.vertices.length;
    this.page = Math.max(0, Math.min(this.page, Math.ceil(total / ROWS) - 1));
    const first = this.page * ROWS;
    const rows = this.vertices.slice(first, first + ROWS);
    const count = total ? `${first + 1}–${first + rows.length} of ${total}` : "No vertex matches the filter.";
    this.element.querySelector("[role=status]").textContent = count;

    const body = this.element.querySelector("tbody");
    const content = rows.map(({ number, state }) => `${number} ${state}`).join();
    if (content !== this.content) this.fill(body, rows); // or a reader would lose their place
    this.content = content;
    rows.forEach(({ number }, index) => {
      body.rows[index].ariaCurrent = number === this.chosen ? "true" : null;
    });
  }

  fill(body, rows) {
    const focused = body.contains(document.activeElement) && document.activeElement.dataset.vertex;
    body.replaceChildren();
    for (const { number, state, stage, parent, label, method } of rows) {
      const row = body.insertRow();
      const above = parent === null ? "" : link(parent);
      for (const cell of [link(number), this.stateNames[state], stage, above, maths(label), method]) {
        row.insertCell().append(cell);
      }
    }
    if (focused) body.querySelector(`td:first-child [data-vertex="${focused}"]`)?.focus();
    window.typeset(body);
  }
}

function link(number) {
  const anchor = Object.assign(document.createElement("a"), { href: `?vertex=${number}`, textContent: number });
  anchor.dataset.vertex = number;
  return anchor;
}

function maths(text) {
  return Object.assign(document.createElement("span"), { className: "math", textContent: text });
}
