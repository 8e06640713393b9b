// Swaps the page's blocks for those of the chosen variable, unit and model. Every block arrives ready drawn, in one gzipped pack for
// each unit and one for what holds for all units, and only the packs in use are opened.
(() => {
  const form = document.getElementById("selectors");
  const { variable, unit, model } = form.elements;
  if (!window.DecompressionStream || ![variable, unit, model].some(selector => selector.length > 1)) return;

  const { offers, common, units } = JSON.parse(document.getElementById("views").textContent);
  const opened = new Map();
  const shown = new WeakMap();
  let newest = 0;

  function open(pack) {
    if (!opened.has(pack)) {
      const bytes = Uint8Array.from(atob(pack), letter => letter.charCodeAt(0));
      opened.set(pack, new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json());
    }
    return opened.get(pack);
  }

  function restrict(selector, allowed, fallback) {
    for (const option of selector.options) option.hidden = option.disabled = !allowed.includes(option.index);
    if (!allowed.includes(selector.selectedIndex)) selector.selectedIndex = fallback;
  }

  async function show() {
    const offer = offers[variable.selectedIndex];
    restrict(unit, offer.units, offer.unit);
    restrict(model, offer.models, offer.model);
    const choice = { v: variable.selectedIndex, u: unit.selectedIndex, m: model.selectedIndex };
    const request = ++newest;
    const packs = await Promise.all([open(common), open(units[choice.u])]);
    if (request !== newest) return;

    for (const slot of document.querySelectorAll("[data-block]:not([data-scope=''])")) {
      const { block, scope } = slot.dataset;
      const pack = packs[scope.includes("u") ? 1 : 0];
      const key = [block, scope.includes("v") ? choice.v : "", scope.includes("m") ? choice.m : ""].join("/");
      const html = pack.fragments[pack.index[key]] ?? "";
      if (shown.get(slot) !== html) slot.innerHTML = html;
      shown.set(slot, html);
    }
    for (const button of document.querySelectorAll("button[data-selector]")) {
      button.closest("tr").classList.toggle("chosen", form.elements[button.dataset.selector].selectedIndex === Number(button.value));
    }
    for (const section of document.querySelectorAll("section")) {
      section.hidden = !section.querySelector("[data-block] > *");
      document.querySelector(`nav [href="#${section.id}"]`)?.toggleAttribute("hidden", section.hidden);
    }
    document.body.dataset.view = [choice.v, choice.u, choice.m].join("/");
  }

  form.addEventListener("change", show);
  document.addEventListener("click", ({ target }) => {
    const button = target.closest("button[data-selector]");
    if (!button) return;
    form.elements[button.dataset.selector].selectedIndex = Number(button.value);
    show();
    if (button.dataset.selector !== "model") scrollTo(0, 0);
  });
  document.body.classList.add("selectable");
  form.hidden = false;
})();
