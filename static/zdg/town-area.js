// On the register's map: two clicks choose the area whose plants are calculated together.
export function offerArea(map) {
  const button = document.getElementById("choose-area"), link = document.getElementById("area-on-view"), hint = document.getElementById("area-hint");
  if (!button) return;
  const page = link.href, box = L.rectangle([[0, 0], [0, 0]], { interactive: false, color: "#c2410c", weight: 2 });
  let corner;

  function addressOf(bounds) {
    const edges = { south: bounds.getSouth(), north: bounds.getNorth(), west: bounds.getWest(), east: bounds.getEast() };
    return `${page}?${new URLSearchParams(Object.entries(edges).map(([name, degrees]) => [name, degrees.toFixed(4)]))}`;
  }

  function setChoosing(isChoosing) {
    corner = undefined;
    box.remove();
    button.setAttribute("aria-pressed", isChoosing);
    hint.hidden = !isChoosing;
    // The markers then let the clicks through.
    map.getContainer().classList.toggle("is-choosing", isChoosing);
  }

  const followView = () => (link.href = addressOf(map.getBounds()));
  button.addEventListener("click", () => setChoosing(hint.hidden));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && setChoosing(false));
  map.on("moveend", followView).on("mousemove", ({ latlng }) => corner && box.setBounds([corner, latlng]).addTo(map));
  map.on("click", ({ latlng }) => {
    if (hint.hidden) return;
    if (!corner) corner = latlng;
    else if (corner.lat !== latlng.lat && corner.lng !== latlng.lng) location.assign(addressOf(L.latLngBounds(corner, latlng)));
  });
  followView();
}
