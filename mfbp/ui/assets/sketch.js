// The drawing as the user has left it: the server's last scene, with the edits that it lacks.

function renamed(scene, item, name) {
  const id = `n:${name}`;
  const follow = (end) => (end === item ? id : end);
  const merges = id !== item && scene.nodes.some((node) => node.id === id);
  const others = scene.nodes.filter((node) => !merges || node.id !== item);
  return {
    nodes: others.map((node) => (node.id === item ? { ...node, id, caption: name, title: name } : node)),
    edges: scene.edges.map((edge) => ({ ...edge, from: follow(edge.from), to: follow(edge.to) })),
    selected: follow(scene.selected),
  };
}

// Each gives the parts of the scene that its action changes, as network/actions.py will.
const SKETCHES = {
  node: (scene, { item, x, y }) => ({
    nodes: [...scene.nodes, { ...scene.newNode, id: item, caption: item.slice(2), title: item.slice(2), x, y }],
  }),
  link: (scene, { item, from, to }) => ({
    edges: [...scene.edges, { ...scene.newLink, id: item, from, to, caption: scene.newCapacity, title: undefined }],
    typed: { ...scene.typed, [item]: scene.newCapacity },
  }),
  rename: (scene, { item, text }) => renamed(scene, item, text),
  capacity: (scene, { item, text }) => ({
    edges: scene.edges.map((edge) => (edge.id === item ? { ...edge, caption: text } : edge)),
    typed: { ...scene.typed, [item]: text },
  }),
  move: (scene, { item, x, y }) => ({
    nodes: scene.nodes.map((node) => (node.id === item ? { ...node, x, y } : node)),
  }),
  delete: (scene, { item }) => ({
    nodes: scene.nodes.filter((node) => node.id !== item),
    edges: scene.edges.filter((edge) => ![edge.id, edge.from, edge.to].includes(item)),
    selected: "",
  }),
  select: (scene, { item }) => ({ selected: item }),
};

function sketched(scene, actions) {
  return actions.reduce((drawn, action) => {
    const has = (id) => [drawn.nodes, drawn.edges].some((items) => items.some((item) => item.id === id));
    const isThere = ["node", "link"].includes(action.action) && has(action.item);
    const lacksEnd = action.action === "link" && !(has(action.from) && has(action.to));
    return isThere || lacksEnd ? drawn : { ...drawn, ...SKETCHES[action.action]?.(drawn, action) };
  }, scene);
}

// A, B, … Z, A2, …, without S and T, which would become the source and the sink.
function freeNodeName(scene) {
  const letters = "ABCDEFGHIJKLMNOPQRUVWXYZ";
  const taken = new Set(scene.nodes.map((node) => node.id));
  for (let n = 0; ; n++) {
    const round = Math.floor(n / letters.length);
    const name = letters[n % letters.length] + (round ? round + 1 : "");
    if (!taken.has(`n:${name}`)) return name;
  }
}
