// Title completion for the search box, as an ARIA combobox. The pages work without it.
"use strict";

const PAUSE_MS = 120;
const FEWEST_CHARACTERS = 2;

const box = document.getElementById("q");
const list = document.getElementById("completions");
let active = -1;
let timer;
let request;

function show(titles) {
  list.replaceChildren(
    ...titles.map((title, index) => {
      const option = document.createElement("li");
      Object.assign(option, { id: `completion-${index}`, textContent: title, dir: "auto" });
      option.setAttribute("role", "option");
      return option;
    }),
  );
  list.hidden = !titles.length;
  box.setAttribute("aria-expanded", !list.hidden);
  activate(-1);
}

function activate(index) {
  active = index;
  [...list.children].forEach((option, at) => option.setAttribute("aria-selected", at === index));
  if (index < 0) box.removeAttribute("aria-activedescendant");
  else box.setAttribute("aria-activedescendant", list.children[index].id);
}

function cancel() {
  clearTimeout(timer);
  request?.abort();
}

function dismiss() {
  cancel();
  show([]);
}

async function complete() {
  request = new AbortController();
  const query = new URLSearchParams({ q: box.value, limit: 8 });
  try {
    const response = await fetch(`${box.dataset.suggest}?${query}`, { signal: request.signal });
    show(response.ok ? (await response.json()).titles : []);
  } catch (error) {
    if (error.name !== "AbortError") show([]);
  }
}

// A title is plain words, even one that looks like a command.
function choose(option) {
  box.value = option.textContent;
  dismiss();
  const query = new URLSearchParams(new FormData(box.form));
  query.set("mode", "plain");
  location.assign(`${box.form.action}?${query}`);
}

box.setAttribute("role", "combobox");
box.setAttribute("aria-autocomplete", "list");
box.setAttribute("aria-controls", list.id);
show([]);

box.addEventListener("input", () => {
  cancel();
  activate(-1);
  if (box.value.trim().length < FEWEST_CHARACTERS) show([]);
  else timer = setTimeout(complete, PAUSE_MS);
});

box.addEventListener("keydown", (event) => {
  if (list.hidden || event.isComposing) return;
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const places = list.children.length + 1; // the box itself is one
  if (step) activate(((active + 1 + step + places) % places) - 1);
  else if (event.key === "Escape") dismiss();
  else if (event.key === "Enter" && active >= 0) choose(list.children[active]);
  else return;
  event.preventDefault();
});

box.addEventListener("blur", dismiss);
list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the box focused
list.addEventListener("click", (event) => {
  if (event.target !== list) choose(event.target);
});

// On a phone the facets stand above the hits, so they start folded.
if (matchMedia("(max-width: 48rem)").matches) {
  document.querySelector(".facets")?.removeAttribute("open");
}
