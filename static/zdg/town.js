// A town's map: the bands of the chosen substance, the plants and the receptors, and each plant's part at a clicked place.
import { label, map, setup, showField, toLatLng, toMetres } from "./ground.js";
import { signedFetch } from "./session.js";
import { offerStreetMap } from "./street-map.js";

const PLANT = "#1f4e79", ADDED = "#1a7f4b", RECEPTOR = "#6a2c91", OVER = "#5c0a14";
const criterion = document.getElementById("criterion"), parts = document.getElementById("place");
const renderer = L.canvas(); // There may be thousands of markers.
const pin = L.marker([0, 0], { icon: L.divIcon({ className: "chosen-place", iconSize: [20, 20] }), interactive: false, keyboard: false });
let clicked, asked;

const named = (layer, name, permanent) => layer.bindTooltip(label(name), { permanent, direction: "right", offset: [6, 0], className: "map-label" }).addTo(map);
const dot = (place, radius, fillColor) => L.circleMarker(toLatLng(place), { renderer, radius, color: "#fff", weight: 1, fillColor, fillOpacity: 1 });

function showAll() {
  const { x_min, y_min, step_m, columns, rows } = setup.grid, [east, north] = [x_min + step_m * (columns - 1), y_min + step_m * (rows - 1)];
  map.fitBounds([[x_min, y_min], [east, y_min], [east, north], [x_min, north]].map(toLatLng), { animate: false });
}
showAll();

const places = setup.places.map(({ name, geometry: { type, coordinates }, over }) => {
  const layer = type === "Point" ? dot(coordinates, 3.5, RECEPTOR) : L.polygon(coordinates.map((ring) => ring.map(toLatLng)), { renderer });
  return { layer: named(layer, name, false), over, isPoint: type === "Point" };
});
setup.plants.forEach(({ name, place }, i) => {
  const isAdded = setup.hasAdded && i === setup.plants.length - 1;
  named(dot(place, isAdded ? 7 : 5, isAdded ? ADDED : PLANT), name, isAdded);
});

// The last place's figures go at once, so that they never stand for another place.
async function choose([x, y]) {
  const asking = (asked = Symbol()), address = `${criterion.dataset.place}?${new URLSearchParams({ criterion: criterion.value, x, y })}`;
  pin.setLatLng(toLatLng([x, y])).addTo(map);
  parts.replaceChildren();
  const html = await signedFetch(address).then((answer) => answer.ok && answer.text()).catch(() => undefined);
  if (asking !== asked) return;
  if (html) parts.innerHTML = html;
  else document.getElementById("offline").hidden = false;
}

function showCriterion() {
  showField(criterion.dataset.field, criterion.value);
  for (const { layer, over, isPoint } of places) {
    const isOver = over.includes(criterion.selectedIndex);
    if (isPoint) layer.setStyle(isOver ? { fillColor: "#fff", color: OVER, weight: 2.5 } : { fillColor: RECEPTOR, color: "#fff", weight: 1 });
    else layer.setStyle({ color: isOver ? OVER : RECEPTOR, weight: isOver ? 3 : 1.5, fillOpacity: 0.05 });
  }
  const place = clicked ?? setup.worst[criterion.selectedIndex];
  if (place) choose(place);
}

map.on("click", ({ latlng }) => choose((clicked = toMetres(latlng))));
map.on("keypress", ({ originalEvent: { key, target } }) => key === "Enter" && target === map.getContainer() && choose((clicked = toMetres(map.getCenter()))));
criterion.addEventListener("change", showCriterion);
document.querySelector("[data-map=all]").addEventListener("click", showAll);
map.keyboard.enable();
offerStreetMap();
showCriterion();
map.getContainer().dataset.ready = "";
