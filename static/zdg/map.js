// Drawing on the map. A shape only writes its row's cells: the grid saves them, and its answer redraws the map.
import { Grid } from "./grid.js";
import { fixedLine, map, metres, pictureBounds, setup, toLatLng } from "./ground.js";
import { areaOf, lengthOf, measureDrags, pathOf, useRuler } from "./measuring.js";
import { signedFetch } from "./session.js";
import * as panel from "./shape-panel.js";
import { cellsOf, layerOf, named, pin, rounded, show } from "./shapes.js";
import { composeView, offerStreetMap } from "./street-map.js";
import { Undo } from "./undo.js";

const MOST_LABELS = 150, FENCE = { sheet: "fence" }, KINDS = { receptors: "is-receptor", buildings: "is-building" };
const frame = document.getElementById("site-map"), words = frame.dataset;
const isEditable = Boolean(document.querySelector("[data-draw]"));
const drawn = { sources: new Map(), receptors: new Map(), buildings: new Map() }, grids = {};
const button = (action) => document.querySelector(`[data-map=${action}]`);
const history = new Undo(({ done, undone }) => ([button("undo").disabled, button("redo").disabled] = [!done.length, !undone.length]));
// `selected` is the fence, or a sheet's name with its row's <tr>.
let fence = [], fenceLayer, zoneLayer, opened, tool, shownOutlines, selected;

const layersOf = (sheet) => [...drawn[sheet].values()].map(({ layer }) => layer);
const elementOf = (sheet, id) => grids[sheet].sheet.rows[grids[sheet].autosave.rowOf(id)]?.element;
const markStale = () => document.getElementById("stale")?.removeAttribute("hidden");
const remark = (textContent, state = "error") => Object.assign(document.getElementById("map-remark"), { textContent, className: `remark is-${state}` });

function post(address, body) {
  return signedFetch(address, { method: "POST", body }).then((response) => response.json());
}

// A shape is dragged whole, until a click opens its corners.
function open(layer) {
  opened?.pm.disable();
  if (opened?._map && opened !== fenceLayer) opened.pm.enableLayerDrag();
  opened = isEditable && layer instanceof L.Path ? layer : null;
  opened?.pm.disableLayerDrag();
  opened?.pm.enable({ allowSelfIntersection: true, snappable: false });
}

function pathsToMeasure(sheet) {
  const others = [...drawn[sheet === "sources" || sheet === "fence" ? "receptors" : "sources"].values()];
  return [fenceLayer && sheet !== "fence" ? [[words.fence, pathOf(fenceLayer)]] : [], others.map(({ name, layer }) => [name || words.receptor, pathOf(layer)])];
}

function makeEditable(layer, sheet, onChange) {
  if (!isEditable) return;
  measureDrags(layer, () => pathsToMeasure(sheet));
  if (layer instanceof L.Marker) return layer.on("dragend", onChange);
  layer.pm.setOptions({ snappable: false });
  if (sheet !== "fence") layer.pm.enableLayerDrag();
  layer.on("pm:edit", onChange);
}

function editRow(sheet, element, after, isWhole = false) {
  const grid = grids[sheet], now = grid.read(element);
  if (!now) return;
  const blank = Object.fromEntries(Object.keys(now).map((name) => [name, ""]));
  const put = async (state) => {
    grid.write(state);
    await grid.autosave.flush();
  };
  return history.perform(put, ...grid.statesAround(element, isWhole ? { ...blank, ...after } : after));
}

async function putFence(outline) {
  try {
    const { refused } = await post(setup.fence, JSON.stringify({ outline, seen: fence }));
    if (refused) remark(refused);
    markStale();
    await drawOutlines(true);
    return !refused;
  } catch {
    document.getElementById("offline").hidden = false;
    return false;
  }
}

const editFence = (outline) => history.perform(putFence, fence, outline);

function select(shape, layer) {
  selected = shape;
  open(layer);
  if (shape?.element) panel.showRow(grids[shape.sheet].columns, (values) => editRow(shape.sheet, shape.element, values));
  refreshPanel();
}

function refreshPanel() {
  const grid = grids[selected?.sheet], texts = grid?.read(selected.element), record = grid?.autosave.known.get(selected.element);
  for (const sheet of Object.keys(drawn)) {
    for (const [id, { layer }] of drawn[sheet]) layer.getElement()?.classList.toggle("is-selected", sheet === selected?.sheet && id === record?.ids?.[0]);
  }
  if (selected === FENCE && fence.length) {
    panel.showFacts(words.fence, [`${words.area}: ${Math.round(areaOf(fence))}`, `${words.length}: ${metres(lengthOf([...fence, fence[0]]))}`]);
  } else if (record && Object.values(texts ?? {}).some(Boolean)) {
    panel.refreshRow(texts, { ...record, findings: grid.autosave.findingsOf(record) }, selected.sheet === "sources" && record.ids ? `${grid.setup.sources}${record.ids[0]}/` : null);
  } else {
    selected = null;
    panel.showNothing();
  }
}

function redraw(sheet, { rows, remarks = [] }) {
  if (remarks.length) remark(remarks.join(" "), "warning");
  const old = drawn[sheet];
  drawn[sheet] = new Map();
  for (const { ids: [id], geometry, cells: [name], style } of rows.filter((row) => row.geometry?.coordinates.flat().length)) {
    const look = JSON.stringify([geometry, style, name]);
    if (old.get(id)?.look === look) {
      drawn[sheet].set(id, old.get(id));
      old.delete(id);
      continue;
    }
    const kind = KINDS[sheet] ?? (style.isNeighbour ? "is-neighbour" : "");
    const layer = named(layerOf(geometry, { kind, widthM: style?.widthM, draggable: isEditable }), name, rows.length < MOST_LABELS && sheet !== "buildings").addTo(map);
    layer.on("click", () => tool || select({ sheet, element: elementOf(sheet, id) }, layer));
    makeEditable(layer, sheet, () => editRow(sheet, elementOf(sheet, id), cellsOf(layer, sheet)));
    drawn[sheet].set(id, { look, layer, name });
    if (opened && opened === old.get(id)?.layer) open(layer);
  }
  for (const { layer } of old.values()) layer.remove();
  // Sources stand on buildings, and buildings in settlements. Each must stay within reach of a click.
  for (const layer of [...layersOf("buildings"), ...layersOf("receptors")]) layer.bringToBack?.();
  if (!grids[sheet]) return;
  if (sheet !== "buildings") markStale();
  drawOutlines();
  queueMicrotask(refreshPanel); // The grid notes what it could not save just after this.
}

async function drawOutlines(isForced) {
  const text = await (await signedFetch(setup.outlines)).text();
  if (text === shownOutlines && !isForced) return;
  const answer = JSON.parse((shownOutlines = text)), old = fenceLayer;
  fence = answer.fence;
  zoneLayer?.remove();
  zoneLayer = answer.zone.flat().length ? fixedLine(answer.zone, { color: "#1c2530", weight: 1.5, dashArray: "8 5" }).addTo(map) : null;
  if (opened === old) open(null);
  old?.remove();
  fenceLayer = fence.length ? L.polygon(fence.map(toLatLng), { color: "#1c2530", weight: 3, fill: false, bubblingMouseEvents: false, className: "map-fence" }).addTo(map) : null;
  if (fenceLayer) {
    fenceLayer.on("click", () => tool || select(FENCE, fenceLayer));
    makeEditable(fenceLayer, "fence", ({ layer }) => editFence(layer.getLatLngs()[0].map(rounded)));
    if (selected === FENCE) open(fenceLayer);
  }
  refreshPanel();
}

function choose(pressed) {
  map.pm.disableDraw();
  tool?.setAttribute("aria-pressed", "false");
  tool = pressed === tool ? null : pressed;
  tool?.setAttribute("aria-pressed", "true");
  useRuler(Boolean(tool) && tool === button("ruler"));
  if (tool) open(null);
  const markerStyle = { icon: pin("") };
  if (tool?.dataset.draw) map.pm.enableDraw(tool.dataset.draw, { tooltips: false, snappable: false, continueDrawing: false, markerStyle, finishOn: null });
}

async function keepView() {
  let answer;
  try {
    const body = new FormData();
    for (const [name, value] of Object.entries(await composeView())) body.append(name, value);
    answer = await post(setup.streetView, body);
  } catch {
    answer = { refused: words.noTiles };
  }
  if (answer.refused) remark(answer.refused);
  else if (zoneLayer && !map.getBounds().contains(zoneLayer.getBounds())) remark(words.keptSmall, "warning");
  else remark(words.kept, "done");
}

const showPlant = () => show([...layersOf("sources"), fenceLayer].filter(Boolean), 0.3);
const showAll = () => show([...layersOf("sources"), ...layersOf("receptors"), ...layersOf("buildings"), zoneLayer].filter(Boolean), 0.12);
const actions = {
  undo: () => history.undo(),
  redo: () => history.redo(),
  ruler: () => choose(button("ruler")),
  remove: () => (selected === FENCE ? editFence([]) : editRow(selected.sheet, selected.element, {}, true)),
  plant: showPlant,
  all: showAll,
  keepView,
};

map.on("pm:create", async ({ layer }) => {
  const { sheet } = tool.dataset;
  layer.remove();
  choose(null);
  if (!sheet) return editFence(layer.getLatLngs()[0].map(rounded));
  const element = grids[sheet].freshRow(), number = sheet === "sources" ? { number: grids.sources.freeNumbers(1)[0] } : {};
  const focused = document.activeElement;
  await editRow(sheet, element, { ...number, ...cellsOf(layer, sheet) }, true);
  select({ sheet, element });
  // The user may have gone on to type elsewhere while it was saved.
  if (document.activeElement === focused) panel.focusField("name");
});
map.on("click", () => tool || select(null));
document.addEventListener("click", ({ target }) => (target.dataset.draw ? choose(target) : actions[target.dataset.map]?.()));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") choose(null);
  // By the key's place, which is the same in the Georgian layout. A field or a grid undoes its own typing.
  const action = { KeyZ: event.shiftKey ? "redo" : "undo", KeyY: "redo" }[event.code];
  if (isEditable && action && (event.ctrlKey || event.metaKey) && !jspreadsheet.current && !("typing" in event.target.dataset)) {
    event.preventDefault();
    actions[action]();
  }
});

for (const sheet of Object.keys(drawn).filter((name) => document.getElementById(`grid-${name}`))) {
  grids[sheet] = await Grid.start(document.getElementById(`grid-${sheet}`), "280px", (answer) => redraw(sheet, answer));
}
jspreadsheet.current = null;
await drawOutlines();
if (!showAll() && pictureBounds) map.fitBounds(pictureBounds, { animate: false });
offerStreetMap();
words.ready = "";
