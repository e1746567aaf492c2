"use strict";

// Draws the map's lines, lights a label's neighbours, and previews the label in the address.
(() => {
  const map = document.getElementById("map");
  const panel = map.querySelector(".chosen");
  const nodes = [...map.querySelectorAll(".node")];
  const edges = [];
  const neighbours = new Map(nodes.map(({ dataset }) => [dataset.label, new Set([dataset.label])]));

  function join(a, b) {
    neighbours.get(a.dataset.label).add(b.dataset.label);
    neighbours.get(b.dataset.label).add(a.dataset.label);
  }

  for (const stratum of map.querySelectorAll(".stratum")) {
    const seeds = [...stratum.querySelectorAll(".seeds .node")];
    for (const row of stratum.querySelectorAll("li")) {
      const [to, ...cases] = row.querySelectorAll(".node");
      const names = row.dataset.seeds.split(" ");
      for (const from of seeds.filter((seed) => names.includes(seed.dataset.label))) {
        const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
        stratum.querySelector("svg").append(path);
        edges.push({ stratum, from, to, path });
        join(from, to);
      }
      for (const node of cases) join(to, node);
    }
  }

  const centre = (node) => {
    const box = node.getBoundingClientRect();
    return box.top + box.height / 2;
  };

  /** Move each seed level with the middle of its classes, as far as its neighbours allow. */
  function placeSeeds(column) {
    const seeds = [...column.children];
    for (const seed of seeds) seed.style.top = "";
    const { top, bottom } = column.getBoundingClientRect();
    const pitch = Math.max(...seeds.map((seed) => seed.offsetHeight)) + 4;
    const now = seeds.map(centre);
    let floor = top + pitch / 2;
    const wanted = seeds.map((seed, index) => {
      const ends = edges.filter(({ from }) => from === seed).map(({ to }) => centre(to));
      const middle = ends.reduce((a, b) => a + b) / ends.length;
      const ceiling = bottom - (seeds.length - index - 0.5) * pitch;
      const y = Math.min(Math.max(middle, floor), ceiling);
      floor = y + pitch;
      return y;
    });
    seeds.forEach((seed, index) => (seed.style.top = `${wanted[index] - now[index]}px`));
  }

  function drawEdges() {
    map.querySelectorAll(".seeds").forEach(placeSeeds);
    const shapes = edges.map(({ stratum, from, to }) => {
      const [frame, a, b] = [stratum, from, to].map((node) => node.getBoundingClientRect());
      const [x0, x1] = [a.right - frame.left, b.left - frame.left];
      const [y0, y1] = [a, b].map((box) => box.top + box.height / 2 - frame.top);
      const middle = (x0 + x1) / 2;
      return `M${x0},${y0} C${middle},${y0} ${middle},${y1} ${x1},${y1}`;
    });
    edges.forEach(({ path }, index) => path.setAttribute("d", shapes[index]));
  }

  const chosen = () => (neighbours.has(location.hash.slice(1)) ? location.hash.slice(1) : null);

  function light(label) {
    map.classList.toggle("lit", label !== null);
    for (const node of nodes) {
      node.classList.toggle("near", neighbours.get(label)?.has(node.dataset.label) ?? false);
      node.classList.toggle("current", node.dataset.label === chosen());
    }
    for (const { from, to, path } of edges) {
      path.classList.toggle("near", [from.dataset.label, to.dataset.label].includes(label));
    }
  }

  function formula(latex) {
    const box = Object.assign(document.createElement("div"), { className: "math fit" });
    box.textContent = `\\[ ${latex} \\]`;
    return box;
  }

  async function preview() {
    const label = chosen();
    light(label);
    const response = label && (await fetch(`${map.dataset.api}${label}/`).catch(() => null));
    const entry = response?.ok ? await response.json() : null;
    if (label !== chosen()) return;
    panel.hidden = !label;
    map.querySelector(".hint").hidden = Boolean(label);
    if (!label) return;
    panel.querySelector("h3").textContent = label;
    panel.querySelector("a").href = nodes.find((node) => node.dataset.label === label).href;
    panel.querySelector(".name").textContent = entry?.name ?? "The site did not answer.";
    const formulas = entry ? [entry.display.matrix, ...entry.display.weights] : [];
    panel.querySelector(".specimen").replaceChildren(...formulas.map(formula));
    await window.typeset(panel);
    window.fitFormulas(panel);
  }

  function choose(label) {
    history.replaceState(null, "", label ? `#${label}` : location.pathname + location.search);
    preview();
  }

  for (const node of nodes) {
    const { label } = node.dataset;
    for (const type of ["mouseenter", "focus"]) node.addEventListener(type, () => light(label));
    for (const type of ["mouseleave", "blur"]) node.addEventListener(type, () => light(chosen()));
    node.addEventListener("click", (event) => {
      // A second click follows the link.
      if (label === chosen() || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      choose(label);
    });
  }
  panel.querySelector("button").addEventListener("click", () => choose(null));
  addEventListener("keydown", (event) => event.key === "Escape" && chosen() && choose(null));
  addEventListener("hashchange", preview);
  new ResizeObserver(drawEdges).observe(map);

  preview();
  const copies = nodes.filter((node) => node.dataset.label === chosen());
  (copies.find((node) => !node.closest(".cases")) ?? copies[0])?.scrollIntoView({ block: "center" });
})();
