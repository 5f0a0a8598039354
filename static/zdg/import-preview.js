// What an import would add or move, among what the project has.
import { label, map, setup } from "./ground.js";
import { layerOf, named, show } from "./shapes.js";
import { offerStreetMap } from "./street-map.js";

const MOST_LABELS = 60;
const CHOSEN = { color: "#c2410c", weight: 4, fillOpacity: 0.2, dashArray: null };

// An outline that answers a question. Its label stands at its top, since outlines often share their middle.
function offer(layer, { name, question, answer }) {
  const radio = [...document.getElementsByName(question)].find((each) => each.value === answer);
  const offered = { color: layer.options.color, weight: 2, fillOpacity: 0.05, dashArray: "6 4" };
  const paint = () => layer.setStyle(radio.checked ? CHOSEN : offered);
  const top = layer.getLatLngs()[0].reduce((one, other) => (other.lat > one.lat ? other : one));
  L.tooltip({ permanent: true, direction: "top", className: "map-label" }).setLatLng(top).setContent(label(name)).addTo(map);
  radio.form.addEventListener("change", paint);
  paint();
  return layer.on("click", () => radio.click());
}

// While an outline is to be chosen, other labels and far receptors would hide the small ones.
const isChoice = setup.shapes.some((shape) => shape.question);
const layers = setup.shapes.map((shape) => {
  const layer = layerOf(shape.geometry, shape);
  return (shape.question ? offer(layer, shape) : named(layer, shape.name, !isChoice && setup.shapes.length < MOST_LABELS)).addTo(map);
});
show(layers.filter((_layer, i) => !isChoice || setup.shapes[i].question), isChoice ? 0.1 : 0.2);
offerStreetMap();
map.getContainer().dataset.ready = "";
