const table = document.getElementById("students");
const rows = [...table.tBodies[0].rows];
const headers = [...table.tHead.rows[0].cells];
const search = document.getElementById("search");
const show = document.getElementById("show");
const collator = new Intl.Collator("ru", { numeric: true });
const fold = (text) => text.toLowerCase().replaceAll("ё", "е");

function filter() {
  const words = fold(search.value).split(/\s+/);
  for (const row of rows) {
    const text = fold(row.textContent);
    const inState = row.dataset.states.split(" ").includes(show.value);
    row.hidden = !inState || !words.every((word) => text.includes(word));
  }
  document.getElementById("count").textContent = rows.filter((row) => !row.hidden).length;
}

function sortBy(header, index) {
  const direction = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const compare = header.classList.contains("number") ? (a, b) => a - b : collator.compare;
  rows.sort((first, second) => {
    const [a, b] = [first, second].map((row) => row.cells[index].dataset.value);
    // Empty cells go last either way.
    return (a === "") - (b === "") || direction * compare(a, b);
  });
  headers.forEach((other) => other.removeAttribute("aria-sort"));
  header.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  table.tBodies[0].append(...rows);
}

search.addEventListener("input", filter);
show.addEventListener("change", filter);
headers.forEach((header, index) => header.addEventListener("click", () => sortBy(header, index)));
