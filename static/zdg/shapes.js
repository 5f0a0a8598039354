// A source, a receptor or a building as a layer of the map, and a layer as its row's cells.
import { label, map, printed, toLatLng, toMetres } from "./ground.js";

const COLOURS = { "": "#1f4e79", "is-neighbour": "#7b8794", "is-receptor": "#6a2c91", "is-building": "#6b5b45", "is-new": "#c2410c", "is-choice": "#0f766e" };
const LINE_PX = 5;

export const rounded = (latlng) => toMetres(latlng).map((value) => Math.round(10 * value) / 10 + 0);
export const pin = (kind) => L.divIcon({ className: `map-pin ${kind}`, iconSize: [12, 12] });
// With their unit, two numbers that could be Georgia's degrees raise no question.
const texts = (corner) => corner.map((value) => printed(value) + (corner.every((one) => one > 39 && one < 47) ? " m" : ""));
const cornersText = (corners) => corners.map((corner) => texts(corner).join("; ")).join(" | ");

export function cellsOf(layer, sheet) {
  const isArea = layer instanceof L.Polygon;
  if (sheet === "buildings") return { outline: cornersText(layer.getLatLngs()[0].map(rounded)) };
  if (sheet === "receptors") {
    const [x, y] = isArea ? ["", ""] : texts(rounded(layer.getLatLng()));
    return { x, y, outline: isArea ? cornersText(layer.getLatLngs()[0].map(rounded)) : "" };
  }
  const blank = { x: "", y: "", x2: "", y2: "", corners: "" };
  if (isArea) return { ...blank, corners: layer.getLatLngs().map((ring) => cornersText([...ring, ring[0]].map(rounded))).join(" || ") };
  const corners = (layer.getLatLngs?.() ?? [layer.getLatLng()]).map(rounded);
  const [x, y, x2 = "", y2 = ""] = corners.flatMap(texts);
  return corners.length > 2 ? { ...blank, corners: cornersText(corners) } : { ...blank, x, y, x2, y2 };
}

function drawAtWidth(line, widthM) {
  const pixelsIn = (length) => map.project(toLatLng([0, 0])).distanceTo(map.project(toLatLng([length, 0])));
  const fit = () => line.setStyle({ weight: Math.max(pixelsIn(widthM), 2), lineCap: "butt", opacity: 0.55 });
  line.on("add", () => map.on("zoomend", fit)).on("remove", () => map.off("zoomend", fit));
  fit();
}

export function layerOf({ type, coordinates }, { kind = "", widthM = 0, draggable = false } = {}) {
  if (type === "Point") return L.marker(toLatLng(coordinates), { icon: pin(kind), draggable, keyboard: false });
  const style = { color: COLOURS[kind], weight: type === "Polygon" ? 2 : LINE_PX, fillOpacity: kind === "is-receptor" ? 0.08 : 0.2, bubblingMouseEvents: false };
  if (type === "Polygon") return L.polygon(coordinates.map((ring) => ring.map(toLatLng)), style);
  const line = L.polyline(coordinates.map(toLatLng), style);
  if (widthM > 0) drawAtWidth(line, widthM);
  return line;
}

// A standing label lies under the markers, so that it hides none.
export const named = (layer, name, permanent) => (name ? layer.bindTooltip(label(name), { permanent, pane: permanent ? "shadowPane" : "tooltipPane", direction: "right", offset: [6, 0], className: "map-label" }) : layer);

export function show(layers, padding) {
  const bounds = L.featureGroup(layers).getBounds();
  if (bounds.isValid()) map.fitBounds(bounds.pad(padding), { maxZoom: 18.5, animate: false });
  return bounds.isValid();
}
