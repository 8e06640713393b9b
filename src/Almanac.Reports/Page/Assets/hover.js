// Shows a chart's values under the pointer or finger, or stepped through with the arrow keys.
(() => {
  const tip = document.getElementById("tip");
  const cursor = Object.assign(document.createElement("div"), { className: "cursor" });
  const read = new WeakMap();
  let current = 0;

  // Each line starts with its name: the positions in per cent, their labels, then one line for each series.
  function tipsOf(plot) {
    if (!read.has(plot)) {
      const [places, labels, ...series] = plot.dataset.tips.split("\n").slice(0, -1).map(line => line.split("\t"));
      read.set(plot, { places: places.slice(1).map(Number), labels: labels.slice(1), series });
    }
    return read.get(plot);
  }

  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  function show(plot, index) {
    const { places, labels, series } = tipsOf(plot);
    current = Math.max(0, Math.min(places.length - 1, index));
    const rows = series.filter(line => line[current + 1]).map(line => element("div", element("span", line[0]), element("span", line[current + 1])));
    tip.replaceChildren(element("b", labels[current]), ...rows);
    tip.hidden = false;
    cursor.style.left = `${places[current]}%`;
    if (cursor.parentNode !== plot) plot.append(cursor);

    const box = plot.getBoundingClientRect();
    const x = box.left + (box.width * places[current]) / 100;
    tip.style.left = `${scrollX + Math.max(4, x + tip.offsetWidth + 24 < innerWidth ? x + 12 : x - tip.offsetWidth - 12)}px`;
    tip.style.top = `${scrollY + box.top}px`;
  }

  function hide() {
    tip.hidden = true;
    cursor.remove();
  }

  function point({ target, clientX }) {
    const plot = target.closest?.(".plot");
    if (!plot) return hide();
    const box = plot.getBoundingClientRect();
    const distances = tipsOf(plot).places.map(place => Math.abs(box.left + (box.width * place) / 100 - clientX));
    show(plot, distances.indexOf(Math.min(...distances)));
  }

  document.addEventListener("pointermove", point);
  document.addEventListener("pointerdown", point);
  document.addEventListener("change", hide);
  document.addEventListener("keydown", event => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step || !event.target.matches(".plot")) return hide();
    event.preventDefault();
    show(event.target, cursor.parentNode === event.target ? current + step : Infinity);
  });
})();
