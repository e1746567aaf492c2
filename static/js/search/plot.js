// Draws the graph with Plotly, in SVG, because not every browser has WebGL.

import { layout, pathTo } from "./layout.js";

const SYMBOLS = {
  branched: "circle",
  stopped: "x",
  temp_stopped: "square",
  pending: "circle",
  finalised: "diamond",
  open: "triangle-down",
};
const CONFIG = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  showTips: false,
  typesetMath: false,
  modeBarButtons: [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "autoScale2d", "toImage"]],
};

const css = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

export class Plot {
  constructor(element, stateNames, onChoose) {
    Object.assign(this, { element, stateNames, onChoose });
  }

  async draw(vertices, view) {
    const places = layout(vertices, view);
    const leaves = [...places.values()].filter((place) => !place.children.length).length;
    const depth = [...places.values()].reduce((deepest, place) => Math.max(deepest, place.y), 1);
    const room = Math.min(this.element.clientWidth / leaves, this.element.clientHeight / depth);
    const size = Math.max(5, Math.min(12, 0.7 * room));
    const traces = [
      ...edgeTraces(vertices, places, view.chosen),
      ...this.vertexTraces(vertices, places, view.states, size),
      ring(places.get(view.chosen), size),
    ];
    const first = !this.element.on;
    await Plotly.react(this.element, traces, frame(view), CONFIG);
    if (first) this.element.on("plotly_click", ({ points }) => this.onChoose(points[0].customdata));
  }

  vertexTraces(vertices, places, states, size) {
    const trace = (name, numbers, marker, text) => ({
      name,
      mode: "markers",
      x: numbers.map((n) => places.get(n).x),
      y: numbers.map((n) => places.get(n).y),
      customdata: numbers,
      text: numbers.map(text),
      hoverinfo: "text",
      marker,
    });
    const numbers = [...places.keys()];
    const folded = numbers.filter((n) => places.get(n).folded);
    const triangle = { symbol: "triangle-up", size: size + 2, color: css("stopped") };
    const byState = Object.entries(SYMBOLS).map(([state, symbol]) => {
      const own = numbers.filter((n) => vertices[n].state === state && !places.get(n).folded);
      const line = { color: css("ink"), width: state === "pending" ? 1 : 0 };
      // A vertex in a state that is filtered out stays, small, when it leads to one that is not.
      const marker = { symbol, line, color: css(state), size: states.has(state) ? size : 3 };
      return trace(state, own, marker, (n) => `Vertex ${n}: ${this.stateNames[state].toLowerCase()}`);
    });
    const hidden = (n) => `Vertex ${n}: a dead subtree of ${places.get(n).folded} more`;
    return [trace("folded", folded, triangle, hidden), ...byState];
  }
}

/** A walk down and up every edge of the tree. Plotly makes an element for each run of a line. */
function tour(vertices, places) {
  const walk = [];
  for (const n of places.keys()) {
    while (walk.length && walk.at(-1) !== vertices[n].parent) walk.push(vertices[walk.at(-1)].parent);
    walk.push(n);
  }
  return walk;
}

function edgeTraces(vertices, places, chosen) {
  const merged = [...places.keys()].flatMap((n) =>
    vertices[n].children
      .filter(([child]) => places.has(child) && vertices[child].parent !== n)
      .map(([child]) => [n, child]),
  );
  const path = pathTo(vertices, chosen).filter((n) => places.has(n));
  const lines = (name, runs, line) => {
    const along = (axis) => runs.flatMap((run) => [...run.map((n) => places.get(n)[axis]), null]);
    return { name, mode: "lines", x: along("x"), y: along("y"), hoverinfo: "skip", line };
  };
  return [
    lines("merged", merged, { color: css("stopped"), width: 1, dash: "dot" }),
    lines("edges", [tour(vertices, places)], { color: "#c9c3b4", width: 1, simplify: false }),
    lines("path", [path], { color: css("accent"), width: 2.5 }),
  ];
}

function ring(place, size) {
  return {
    name: "chosen",
    mode: "markers",
    x: place ? [place.x] : [],
    y: place ? [place.y] : [],
    hoverinfo: "skip",
    marker: { symbol: "circle-open", size: size + 10, color: css("accent"), line: { width: 2 } },
  };
}

function frame({ states, fold }) {
  return {
    // The reader's zoom lasts while the graph grows, but not across a change of filter.
    uirevision: `${[...states]} ${fold}`,
    xaxis: { visible: false },
    yaxis: { visible: false, autorange: "reversed" },
    margin: { l: 8, r: 8, t: 24, b: 8 },
    showlegend: false,
    hovermode: "closest",
    hoverlabel: { bgcolor: "#fff", font: { color: css("ink"), family: css("sans") } },
    paper_bgcolor: "#fff",
    plot_bgcolor: "#fff",
  };
}
