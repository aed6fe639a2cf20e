// Hides what is about another forecaster or series. Without this script, everything shows.
const form = document.getElementById("filter");
const chosen = (name) => form.elements[name].value;

function apply() {
  for (const element of document.querySelectorAll("[data-forecaster], [data-series]")) {
    element.hidden = ["forecaster", "series"].some(
      (name) => chosen(name) && element.dataset[name] && element.dataset[name] !== chosen(name),
    );
  }
  for (const table of document.querySelectorAll("table.by-forecaster")) {
    const hide = [...table.rows[0].cells].map(
      (cell, at) => at > 0 && chosen("forecaster") !== "" && cell.textContent !== chosen("forecaster"),
    );
    for (const row of table.rows) {
      [...row.cells].forEach((cell, at) => (cell.hidden = hide[at]));
    }
  }
}

for (const select of form.elements) {
  const names = new Set([...document.querySelectorAll(`[data-${select.name}]`)].map((e) => e.dataset[select.name]));
  select.append(new Option("all", ""), ...[...names].sort().map((name) => new Option(name, name)));
}
form.addEventListener("change", apply);
form.hidden = false;
