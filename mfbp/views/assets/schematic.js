// A layout in which all links are about equally long, by stress majorization (Gansner, Koren and
// North). It starts from the nodes' own places, so that west stays roughly left.

const SCHEMATIC_ROUNDS = 120;

function hopsBetween(size, links) {
  const neighbours = Array.from({ length: size }, () => []);
  for (const [a, b] of links) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  const hops = neighbours.map((_, start) => {
    const [row, queue] = [new Float32Array(size).fill(-1), [start]];
    row[start] = 0;
    for (const node of queue) {
      for (const next of neighbours[node].filter((other) => row[other] < 0)) {
        row[next] = row[node] + 1;
        queue.push(next);
      }
    }
    return row;
  });
  const apart = 0.7 * Math.max(...hops.map((row) => Math.max(...row))) + 1.5;
  return hops.map((row) => row.map((count) => (count < 0 ? apart : count)));
}

// Each node's place, by its id.
function schematicPlaces({ nodes, edges }) {
  const number = new Map(nodes.map((node, i) => [node.id, i]));
  const hops = hopsBetween(nodes.length, edges.map((edge) => [number.get(edge.from), number.get(edge.to)]));
  // Ranks in place of coordinates spread the clumps, and part nodes that share a place.
  const [x, y] = ["x", "y"].map((axis) => {
    const ranks = new Float64Array(nodes.length);
    nodes.toSorted((a, b) => a[axis] - b[axis]).forEach((node, rank) => (ranks[number.get(node.id)] = rank));
    return ranks.map((rank, i) => (axis === "x" ? 2 * rank : rank + Math.sin(i) / 4) / Math.sqrt(nodes.length));
  });
  for (let round = 0; round < SCHEMATIC_ROUNDS && nodes.length > 1; round++) {
    hops.forEach((row, i) => {
      let [sumX, sumY, weights] = [0, 0, 0];
      for (let j = 0; j < row.length; j++) {
        if (i === j) continue;
        const dx = x[i] - x[j], dy = y[i] - y[j], weight = 1 / (row[j] * row[j]);
        const stretch = row[j] / (Math.sqrt(dx * dx + dy * dy) || 1);
        sumX += weight * (x[j] + dx * stretch);
        sumY += weight * (y[j] + dy * stretch);
        weights += weight;
      }
      [x[i], y[i]] = [sumX / weights, sumY / weights];
    });
  }
  return new Map(nodes.map((node, i) => [node.id, { x: x[i], y: y[i] }]));
}
