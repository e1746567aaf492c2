// A layered layout of the search graph, in time linear in its size.
//
// `vertices[n]` is vertex n. Each hangs under the first vertex that led to it, which has a smaller
// number; so a loop upwards meets parents first, and a loop downwards children first.

const LIVE = new Set(["pending", "open", "finalised"]);

/** The numbers from the root down to a vertex. */
export function pathTo(vertices, number) {
  const path = [];
  for (let n = number; vertices[n]; n = vertices[n].parent) path.push(n);
  return path.reverse();
}

/** The vertices from which a leaf that is not stopped can be reached, along merged edges too. */
function alive(vertices) {
  const parents = vertices.map(() => []);
  for (const { number, children } of vertices) {
    for (const [child] of children) parents[child]?.push(number);
  }
  const found = new Set(vertices.filter((v) => LIVE.has(v.state)).map((v) => v.number));
  for (const number of found) parents[number].forEach((parent) => found.add(parent));
  return found;
}

/** The vertices in a wanted state, the chosen one, and all their ancestors. */
function wanted(vertices, states, chosen) {
  const found = new Set(pathTo(vertices, chosen));
  for (let n = vertices.length - 1; n >= 0; n--) {
    if (found.has(n) || states.has(vertices[n].state)) found.add(n).add(vertices[n].parent ?? 0);
  }
  return found;
}

/**
 * Where to draw each visible vertex: a Map, depth first, from its number to { x, y, children,
 * folded }. `folded` counts the vertices that it hides. Leaves are one apart, and a parent is
 * centred over its children.
 */
export function layout(vertices, { states, fold, unfolded, chosen }) {
  const shown = wanted(vertices, states, chosen);
  const living = alive(vertices);
  const below = vertices.map(() => 0);
  for (let n = vertices.length - 1; n > 0; n--) below[vertices[n].parent] += below[n] + 1;
  const isFolded = (n) => fold && below[n] > 0 && !living.has(n) && !unfolded.has(n);
  const branches = (n) => {
    const children = new Set(isFolded(n) ? [] : vertices[n].children.map(([child]) => child));
    return [...children].filter((child) => vertices[child]?.parent === n && shown.has(child));
  };

  const places = new Map();
  const stack = shown.has(0) ? [[0, 0]] : [];
  let leaves = 0;
  while (stack.length) {
    const [n, y] = stack.pop();
    const children = branches(n);
    places.set(n, { x: children.length ? 0 : leaves++, y, children, folded: isFolded(n) ? below[n] : 0 });
    for (const child of children.toReversed()) stack.push([child, y + 1]);
  }
  for (const place of [...places.values()].reverse()) {
    const { children } = place;
    if (children.length) place.x = (places.get(children[0]).x + places.get(children.at(-1)).x) / 2;
  }
  return places;
}
