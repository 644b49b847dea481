function focusCell(cell, isJump) {
  const sheet = cell.closest(".sheet");
  sheet.querySelector(".focus")?.classList.remove("focus");
  cell.classList.add("focus");
  const [address, content, remark] = sheet.querySelector(".formula-bar").children;
  const { formula } = cell.dataset;
  address.textContent = cell.dataset.address ?? "";
  content.textContent = formula ? `${formula} → ${cell.textContent}` : cell.textContent;
  remark.textContent = cell.title;
  if (!isJump) return cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  // Only the sheet scrolls, and not the page around it.
  const cells = cell.closest(".cells");
  const [inner, outer] = [cell.getBoundingClientRect(), cells.getBoundingClientRect()];
  const isInSight = inner.left >= outer.left + 40 && inner.right <= outer.right - 20;
  cells.scrollBy(isInSight ? 0 : inner.left - outer.left - outer.width / 3, inner.top - outer.top - outer.height / 2);
}

function openSheet(sheet) {
  const [cell, tab] = [sheet.querySelector(".focus"), sheet.querySelector(".tabs [aria-current]")];
  if (cell) focusCell(cell, true);
  if (tab) tab.parentNode.scrollLeft += tab.getBoundingClientRect().left - sheet.getBoundingClientRect().left - 80;
}

async function goTo(link) {
  let sheet = link.closest(".sheet") ?? document.querySelector(".sheet");
  const cell = sheet.querySelector(`[data-spot="${link.dataset.goes}"]`);
  if (cell) focusCell(cell, true);
  else {
    const page = new DOMParser().parseFromString(await (await fetch(link.href)).text(), "text/html");
    const other = page.querySelector(".sheet");
    if (!other) return location.assign(link.href);
    sheet.replaceWith(other);
    openSheet((sheet = other));
  }
  sheet.scrollIntoView({ block: "nearest" });
}

document.addEventListener("click", (event) => {
  const [link, cell] = [event.target.closest("[data-goes]"), event.target.closest("[data-spot]")];
  if (cell) focusCell(cell, false);
  if (!link) return;
  event.preventDefault();
  goTo(link).catch(() => location.assign(link.href));
});

function cellBeside(cell, key) {
  const place = (each) => each.dataset.spot.split("-").slice(1).map(Number);
  const [along, across] = key === "ArrowUp" || key === "ArrowDown" ? [0, 1] : [1, 0];
  const line = [...cell.closest(".cells").querySelectorAll("[data-spot]")]
    .filter((each) => place(each)[across] === place(cell)[across])
    .sort((a, b) => place(a)[along] - place(b)[along]);
  return line[line.indexOf(cell) + (key === "ArrowUp" || key === "ArrowLeft" ? -1 : 1)];
}

// Keys go by their place, so they work in a Russian layout too.
document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (event.ctrlKey || event.altKey || event.metaKey) return;
  if (key === "Escape") return target.blur();
  if (key === "Enter" && target.matches("#decision select")) {
    event.preventDefault();
    return document.getElementById("save").click();
  }
  if (target.matches("input, select")) return;
  const cell = target.matches(".cells") && key.startsWith("Arrow") && target.querySelector(".focus");
  const control = !event.repeat && document.querySelector(`[data-key="${event.code.replace("Key", "")}"]`);
  if (cell || control) event.preventDefault();
  if (cell) focusCell(cellBeside(cell, key) ?? cell, false);
  else if (control && control.matches("input, select")) control.focus(), control.select?.();
  else if (control) control.click();
});

async function follow(bar, count) {
  const answer = await fetch("/progress").catch(() => null);
  if (!answer) return (count.textContent = document.body.dataset.offline);
  const job = answer.ok && (await answer.json());
  if (!job.running) return location.reload();
  if (job.total) Object.assign(bar, { max: job.total, value: job.done });
  count.textContent = job.total ? count.dataset.form.replace(/{(\w+)}/g, (_, name) => job[name]) : "";
  setTimeout(follow, 300, bar, count);
}

function offerLaw({ course, course_file: file, law }) {
  law.disabled = !(file.files.length || "law" in course.selectedOptions[0].dataset);
}

// Two copies of one workbook scroll together.
document.querySelector(".alike")?.addEventListener(
  "scroll",
  ({ target }) => {
    if (!target.matches(".cells:hover")) return;
    for (const other of document.querySelectorAll(".cells:not(:hover)")) other.scrollTo(target.scrollLeft, target.scrollTop);
  },
  true,
);

function guardDecision(form) {
  const { score, grade } = form.elements;
  let isSent = false;
  // A score typed now replaces the grade that was saved before, and the other way round.
  form.addEventListener("input", ({ target }) => {
    const other = target === score ? grade : target === grade ? score : null;
    if (other && other.value === other.defaultValue) other.value = "";
    // What is typed must not be lost to a button that would ignore it.
    const isTyped = [score, grade].some((each) => each?.value && each.value !== each.defaultValue);
    for (const button of form.querySelectorAll("[name=accepts], [name=offered]")) button.disabled = isTyped;
    if (score) form.elements.save.classList.toggle("primary", isTyped);
    isSent = false;
  });
  form.addEventListener("submit", () => (isSent = true));
  addEventListener("beforeunload", (event) => {
    const isTyped = [...form.querySelectorAll("input")].some((each) => each.value !== each.defaultValue);
    if (isTyped && !isSent) event.preventDefault();
  });
}

document.querySelectorAll("#decision").forEach(guardDecision);
document.querySelectorAll(".sheet").forEach(openSheet);
if (document.getElementById("job")) follow(document.getElementById("job"), document.getElementById("job-count"));
for (const form of document.querySelectorAll("form[action='/works']")) {
  form.addEventListener("change", () => offerLaw(form.elements));
  offerLaw(form.elements);
}
