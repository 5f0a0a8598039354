// Drawing on the map. A shape only writes its row's cells: the grid saves them, and its answer redraws the map.
import { Grid } from "./grid.js";
import { fixedLine, label, map, planBounds, printed, setup, toLatLng, toMetres } from "./ground.js";

const MOST_LABELS = 150;
const isEditable = Boolean(document.querySelector("[data-draw]"));
const drawn = { sources: new Map(), receptors: new Map() }, grids = {};
const outlines = L.featureGroup().addTo(map);
let fence = [], opened, tool, shownOutlines;

const rounded = (latlng) => toMetres(latlng).map((value) => Math.round(10 * value) / 10 + 0);
const cornersText = (corners) => corners.map((corner) => corner.map(printed).join("; ")).join(" | ");
const pin = (kind) => L.divIcon({ className: `map-pin ${kind}`, iconSize: [12, 12] });

function cellsOf(layer) {
  const blank = { x: "", y: "", x2: "", y2: "", corners: "" };
  if (layer instanceof L.Polygon) {
    return { ...blank, corners: layer.getLatLngs().map((ring) => cornersText([...ring, ring[0]].map(rounded))).join(" || ") };
  }
  const corners = (layer.getLatLngs?.() ?? [layer.getLatLng()]).map(rounded);
  const [x, y, x2 = "", y2 = ""] = corners.flat().map(printed);
  return corners.length > 2 ? { ...blank, corners: cornersText(corners) } : { ...blank, x, y, x2, y2 };
}

function layerOf({ type, coordinates }, kind) {
  const style = { color: kind ? "#7b8794" : "#1f4e79", weight: type === "Polygon" ? 2 : 5, bubblingMouseEvents: false };
  if (type === "Point") return L.marker(toLatLng(coordinates), { icon: pin(kind), draggable: isEditable, keyboard: false });
  if (type === "LineString") return L.polyline(coordinates.map(toLatLng), style);
  return L.polygon(coordinates.map((ring) => ring.map(toLatLng)), style);
}

// A shape is dragged whole, until a click opens its corners.
function open(layer) {
  opened?.pm.disable();
  if (opened?._map) opened.pm.enableLayerDrag();
  opened = layer;
  layer?.pm.disableLayerDrag();
  layer?.pm.enable({ allowSelfIntersection: true, snappable: false });
}

function makeEditable(layer, onChange) {
  if (!isEditable) return;
  if (layer instanceof L.Marker) return layer.on("dragend", onChange);
  layer.pm.setOptions({ snappable: false });
  layer.pm.enableLayerDrag();
  layer.on("pm:edit", onChange).on("click", () => tool || open(layer));
}

function geometryOf(sheet, row) {
  if (sheet === "sources") return row.geometry?.coordinates.flat().length ? row.geometry : null;
  const place = row.cells.slice(2, 4);
  return place.every(Boolean) ? { type: "Point", coordinates: place.map((text) => Number(text.replace(",", "."))) } : null;
}

function redraw(sheet, { rows }) {
  const old = drawn[sheet];
  drawn[sheet] = new Map();
  for (const row of rows) {
    const id = row.ids[0], geometry = geometryOf(sheet, row), kind = sheet === "receptors" ? "is-receptor" : row.cells.at(-1) && "is-neighbour";
    const look = JSON.stringify([geometry, kind, row.cells[0]]);
    if (!geometry) continue;
    if (old.get(id)?.look === look) {
      drawn[sheet].set(id, old.get(id));
      old.delete(id);
      continue;
    }
    const layer = layerOf(geometry, kind).addTo(map);
    layer.bindTooltip(label(row.cells[0]), { permanent: rows.length < MOST_LABELS, direction: "right", offset: [6, 0], className: "map-label" });
    layer.on("click", () => grids[sheet].reveal(id));
    makeEditable(layer, () => grids[sheet].write(cellsOf(layer), grids[sheet].autosave.rowOf(id)));
    drawn[sheet].set(id, { look, layer });
    if (opened && opened === old.get(id)?.layer) open(layer);
  }
  for (const { layer } of old.values()) layer.remove();
  if (grids[sheet]) markStale();
  if (grids[sheet]) drawOutlines();
}

function markStale() {
  document.getElementById("stale")?.removeAttribute("hidden");
}

async function drawOutlines(isForced) {
  const text = await (await fetch(setup.outlines)).text();
  if (text === shownOutlines && !isForced) return;
  const answer = JSON.parse((shownOutlines = text));
  fence = answer.fence;
  outlines.clearLayers();
  if (answer.zone.flat().length) fixedLine(answer.zone, { color: "#1c2530", weight: 1.5, dashArray: "8 5" }).addTo(outlines);
  if (!fence.length) return;
  const layer = L.polygon(fence.map(toLatLng), { color: "#1c2530", weight: 3, fill: false, bubblingMouseEvents: false }).addTo(outlines);
  makeEditable(layer, () => saveFence(layer));
}

async function saveFence(layer) {
  const headers = { "X-CSRFToken": document.querySelector("[name=csrfmiddlewaretoken]").value };
  const body = JSON.stringify({ outline: layer.getLatLngs()[0].map(rounded), seen: fence });
  try {
    const { refused } = await (await fetch(setup.fence, { method: "POST", headers, body })).json();
    if (refused) Object.assign(document.getElementById("map-remark"), { textContent: refused, className: "remark is-error" });
    markStale();
    await drawOutlines(true);
  } catch {
    document.getElementById("offline").hidden = false;
  }
}

function choose(button) {
  map.pm.disableDraw();
  tool?.removeAttribute("aria-pressed");
  tool = button === tool ? null : button;
  tool?.setAttribute("aria-pressed", "true");
  const markerStyle = { icon: pin("") };
  if (tool) map.pm.enableDraw(tool.dataset.draw, { tooltips: false, snappable: false, continueDrawing: false, markerStyle, finishOn: null });
}

map.on("pm:create", ({ layer }) => {
  const grid = grids[tool.dataset.sheet];
  layer.remove();
  choose(null);
  if (!grid) return saveFence(layer);
  const number = grid === grids.sources ? { number: grid.freeNumbers(1)[0] } : {};
  grid.select(grid.write({ ...number, ...cellsOf(layer) }), grid === grids.sources ? 1 : 0);
  grid.autosave.flush();
});
map.on("click", () => open(null));
document.addEventListener("keydown", ({ key }) => key === "Escape" && choose(null));
for (const button of document.querySelectorAll("[data-draw]")) button.addEventListener("click", () => choose(button));

for (const sheet of ["sources", "receptors"]) {
  grids[sheet] = await Grid.start(document.getElementById(`grid-${sheet}`), "280px", (answer) => redraw(sheet, answer));
}
await drawOutlines();
const plant = L.featureGroup([...drawn.sources.values()].map(({ layer }) => layer)).getBounds();
const bounds = plant.isValid() ? plant : planBounds;
if (bounds) map.fitBounds(bounds.pad(0.3), { maxZoom: 18.5, animate: false });
document.getElementById("site-map").dataset.ready = "";
