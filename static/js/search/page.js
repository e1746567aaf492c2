// A search's page: follows the search as it grows, and keeps the plot, table and panel in step.

import { pathTo } from "./layout.js";
import { Plot } from "./plot.js";
import { Table } from "./table.js";

const POLL_MS = 600;
const RETRY_MS = 3000;
const FOLD_FROM = 200; // vertices; until the reader chooses, larger graphs are folded

const byId = (id) => document.getElementById(id);
const urls = byId("search").dataset;
const boxes = [...document.querySelectorAll("#legend [name=state]")];
const stateNames = Object.fromEntries(boxes.map((box) => [box.value, box.dataset.name]));

const vertices = [];
const unfolded = new Set();
const plot = new Plot(byId("plot"), stateNames, visit);
const table = new Table(byId("table"), stateNames);
let revision = 0;
let chosen = null;
let foldChosen = false;

async function fetched(url) {
  const reply = await fetch(url);
  if (!reply.ok) throw new Error(`${url} answered ${reply.status}`);
  return reply;
}

async function fragment(path) {
  const holder = document.createElement("template");
  holder.innerHTML = await (await fetched(urls.page + path)).text();
  return holder.content;
}

async function typeset(element) {
  await window.typeset(element);
  await document.fonts.ready;
  window.fitFormulas(element);
}

function draw() {
  if (!foldChosen) byId("fold").checked = vertices.length > FOLD_FROM;
  const states = new Set(boxes.filter((box) => box.checked).map((box) => box.value));
  const view = { states, fold: byId("fold").checked, unfolded, chosen };
  for (const count of document.querySelectorAll("[data-count]")) {
    count.textContent = vertices.filter((vertex) => vertex.state === count.dataset.count).length;
  }
  table.draw(vertices, view);
  return plot.draw(vertices, view);
}

async function showVertex() {
  const [panel, number] = [byId("vertex"), chosen];
  panel.ariaBusy = "true";
  const content = await fragment(`vertices/${number}/`).catch(() => "This vertex could not be loaded.");
  if (number !== chosen) return;
  panel.replaceChildren(content);
  await typeset(panel);
  panel.ariaBusy = "false";
}

function choose(number) {
  chosen = vertices[number] ? number : 0;
  pathTo(vertices, chosen).forEach((n) => unfolded.add(n));
  showVertex();
  draw();
}

function visit(number) {
  if (number !== chosen) history.pushState(null, "", `?vertex=${number}`);
  choose(number);
}

const vertexInUrl = () => Number(new URLSearchParams(location.search).get("vertex"));

function showProgress({ search, workers }, active) {
  const parts = [`${search.vertices} ${search.vertices === 1 ? "vertex" : "vertices"}`];
  if (search.pending_vertices) parts.push(`${search.pending_vertices} waiting`);
  if (search.open_vertices) parts.push(`${search.open_vertices} open`);
  parts.push(`${search.seconds.toFixed(1)} s of work`);
  if (active && !search.pending_vertices) parts.push("comparing the families with the atlas");
  byId("progress").textContent = parts.join(" · ");
  byId("no-worker").hidden = !active || workers > 0;
}

async function showOutcome() {
  for (const part of [...(await fragment("outcome/")).children]) {
    byId(part.id).replaceWith(part);
    typeset(part);
  }
}

/** Take in what has changed, and say whether the search is still under way. */
async function refresh() {
  const news = await (await fetched(`${urls.graph}?since=${revision}`)).json();
  const active = ["queued", "running"].includes(news.search.status);
  const newStatus = news.search.status !== byId("status").dataset.status;
  for (const vertex of news.vertices) vertices[vertex.number] = vertex;
  revision = news.revision;
  showProgress(news, active);
  if (chosen === null) {
    choose(vertexInUrl());
  } else {
    if (news.vertices.length) await draw();
    if ((newStatus && !active) || news.vertices.some(({ number }) => number === chosen)) showVertex();
  }
  if (newStatus) await showOutcome();
  return active;
}

async function follow() {
  const started = performance.now();
  try {
    // A large graph is drawn less often, so that the page stays free for the reader.
    if (await refresh()) setTimeout(follow, Math.max(POLL_MS, 2 * (performance.now() - started)));
    byId("offline").hidden = true;
  } catch (error) {
    console.warn(error);
    byId("offline").hidden = false;
    setTimeout(follow, RETRY_MS);
  }
}

byId("legend").addEventListener("change", ({ target }) => {
  if (target.id === "fold") {
    foldChosen = true;
    unfolded.clear();
  }
  draw();
});

byId("search").addEventListener("click", (event) => {
  const link = event.target.closest("a[data-vertex]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  visit(Number(link.dataset.vertex));
  byId("vertex").focus();
});

addEventListener("popstate", () => choose(vertexInUrl()));
follow();
