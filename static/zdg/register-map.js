// The register's plants on Georgia's borders. The list below it holds the same plants, for the keyboard.
import { signedFetch } from "./session.js";
import { offerArea } from "./town-area.js";

const MOST_TOWNS = 14, LABEL_PX = { x: 90, y: 20 }, TOGETHER_PX = 8, CLOSEST_FIRST_ZOOM = 8;
const frame = document.getElementById("register-map");
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const placeOf = ({ latitude, longitude }) => [latitude, longitude];

// The largest towns on view whose names do not cover each other.
function labelTowns(map, layer, towns) {
  const taken = [];
  layer.clearLayers();
  for (const [name, ...place] of towns.filter(([, ...place]) => map.getBounds().contains(place))) {
    const at = map.latLngToContainerPoint(place);
    if (taken.some(({ x, y }) => Math.abs(x - at.x) < LABEL_PX.x && Math.abs(y - at.y) < LABEL_PX.y)) continue;
    const icon = L.divIcon({ className: "town", html: element("span", { textContent: `• ${name}` }), iconAnchor: [3, 8] });
    layer.addLayer(L.marker(place, { icon, interactive: false, keyboard: false }));
    if (taken.push(at) === MOST_TOWNS) break;
  }
}

// One marker may hide others, so a click lists every plant under it.
function listAt(map, plants, place) {
  const at = map.latLngToContainerPoint(place), list = element("div");
  for (const plant of plants.filter((plant) => map.latLngToContainerPoint(placeOf(plant)).distanceTo(at) <= TOGETHER_PX)) {
    const line = element("div");
    line.append(element("a", { href: plant.url, textContent: plant.name }), plant.holder === plant.name ? "" : ` · ${plant.holder}`);
    list.append(line);
  }
  return list;
}

async function draw() {
  const { plants, unplaced, regions, towns } = await (await signedFetch(frame.dataset.address)).json();
  const map = L.map(frame, { preferCanvas: true, zoomControl: false, scrollWheelZoom: false, zoomSnap: 0.25, maxZoom: 16 });
  L.control.zoom({ zoomInTitle: frame.dataset.zoomIn, zoomOutTitle: frame.dataset.zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  map.attributionControl.setPrefix(false).addAttribution("Natural Earth · GeoNames (CC BY 4.0)");
  const country = L.geoJSON(regions, { interactive: false, style: { color: "#8d99a6", weight: 1, fillColor: "#fff", fillOpacity: 1 } }).addTo(map);
  const labels = L.layerGroup().addTo(map);
  map.on("moveend", () => labelTowns(map, labels, towns));
  const bounds = plants.length ? L.latLngBounds(plants.map(placeOf)).pad(0.2) : country.getBounds();
  map.fitBounds(bounds, { maxZoom: CLOSEST_FIRST_ZOOM, animate: false });
  for (const plant of plants) {
    const marker = L.circleMarker(placeOf(plant), { radius: 6, color: "#fff", weight: 1, fillColor: "#1f4e79", fillOpacity: 0.9 });
    marker.bindPopup(() => listAt(map, plants, placeOf(plant))).addTo(map);
  }
  const remark = document.getElementById("unplaced");
  remark.querySelector("span").textContent = unplaced;
  remark.hidden = !unplaced;
  offerArea(map);
  frame.dataset.ready = "";
}

if (frame) await draw();
