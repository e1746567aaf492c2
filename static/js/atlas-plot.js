// The weights against u, redrawn as the constants are moved.

import { evaluate } from "./atlas-complex.js";

const COLOURS = [
  "#7a2432", "#1f6fb2", "#2e8540", "#d08700", "#7b4fa3", "#00929c",
  "#d1568b", "#55524b", "#e0532f", "#8fa11e", "#6fb1e8", "#a98467",
];
const POINTS = 401;

const { sliders, weights } = JSON.parse(document.getElementById("plot-data").textContent);
const plot = document.getElementById("plot");
const chart = plot.querySelector(".chart");
const form = plot.querySelector("form");
const legend = [...plot.querySelectorAll(".legend li")];

const colour = (index) => COLOURS[index % COLOURS.length];
const number = (name) => form.elements[name].valueAsNumber || 0;

/** The whole range, unless a pole would flatten everything else. */
function range(values) {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  const [low, high] = [0.02, 0.98].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const spread = high - low;
  const spiky = spread > 0 && sorted.at(-1) - sorted[0] > 4 * spread;
  return spiky ? [low - spread / 4, high + spread / 4] : null;
}

/** Null where there is no value, and where the curve jumps across a pole. */
function broken(values, limits) {
  const side = (y) => (limits ? (y > limits[1]) - (y < limits[0]) : 0);
  return values.map((y, i) => (Number.isFinite(y) && side(y) * side(values[i - 1]) >= 0 ? y : null));
}

function curves(us) {
  const constants = Object.fromEntries(
    sliders.map(({ name }) => [name, [number(`${name}-re`), number(`${name}-im`)]]),
  );
  return weights.flatMap(({ tree, places }, index) => {
    if (!legend[index].querySelector("input").checked) return [];
    const values = us.map((u) => evaluate(tree, { ...constants, u: [u, 0] }));
    const curve = (name, part, dash) => ({
      name: `${name} R(${places[0]})`,
      y: values.map(part),
      line: { color: colour(index), width: 2, dash },
    });
    if (form.elements.part.value === "modulus") return [curve("abs", (z) => Math.hypot(...z))];
    const complex = values.some(([re, im]) => Math.abs(im) > 1e-9 * (1 + Math.abs(re)));
    return [curve("Re", (z) => z[0]), ...(complex ? [curve("Im", (z) => z[1], "dash")] : [])];
  });
}

function draw() {
  const [from, to] = [number("from"), number("to")];
  const us = Array.from({ length: POINTS }, (_, i) => from + ((to - from) * i) / (POINTS - 1));
  const traces = curves(us);
  const limits = range(traces.flatMap(({ y }) => y));
  const undefinedHere = traces.some(({ y }) => !y.some(Number.isFinite));
  form.querySelector("[role=status]").textContent = undefinedHere
    ? "Some weights are not defined at these values."
    : "";
  const axis = { gridcolor: "#ebe7dc", zerolinecolor: "#8d887c", automargin: true };
  Plotly.react(
    chart,
    traces.map((trace) => ({ ...trace, x: us, y: broken(trace.y, limits), mode: "lines" })),
    {
      showlegend: false,
      dragmode: false,
      margin: { t: 8, r: 8, b: 40, l: 40 },
      paper_bgcolor: "rgba(0,0,0,0)",
      font: { family: getComputedStyle(document.body).fontFamily, size: 14 },
      xaxis: { ...axis, title: { text: "<i>u</i>" } },
      yaxis: { ...axis, range: limits, autorange: !limits },
    },
    { displayModeBar: false, responsive: true, showSendToCloud: false, typesetMath: false },
  );
}

function link(row) {
  const [real, slider] = [row.querySelector("[type=number]"), row.querySelector("[type=range]")];
  slider.addEventListener("input", () => (real.value = slider.value));
  real.addEventListener("input", () => (slider.value = real.value));
}

legend.forEach((item, index) => (item.querySelector(".swatch").style.background = colour(index)));
form.querySelectorAll("[data-name]").forEach(link);
form.addEventListener("submit", (event) => event.preventDefault());

// Plotly is large, so it waits for the formulas.
await new Promise((loaded) => addEventListener("load", loaded));
await window.typeset(plot);
// Or Plotly would reconfigure the page's MathJax.
window.PlotlyConfig = { MathJaxConfig: "local" };
const script = Object.assign(document.createElement("script"), { src: plot.dataset.plotly });
script.addEventListener("load", () => {
  draw();
  plot.addEventListener("input", draw);
});
document.head.append(script);
