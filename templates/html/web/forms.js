// Sends forms without leaving the page, so that an error never costs what was typed or chosen.
const chosenIn = new Map();
const topOf = ({ path }) => path.split("/")[0];

async function filesIn(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = entry.createReader();
  const found = [];
  // A folder's entries come a hundred at a time.
  for (let batch; (batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length; ) {
    for (const inner of batch) found.push(...(await filesIn(inner)));
  }
  return found;
}

function choose(zone, files) {
  chosenIn.set(zone, files);
  const counts = new Map();
  for (const each of files) counts.set(topOf(each), (counts.get(topOf(each)) ?? 0) + each.path.includes("/"));
  const items = [...counts].map(([top, count]) => {
    const item = document.createElement("li");
    const remove = Object.assign(document.createElement("button"), { type: "button", textContent: "×" });
    remove.ariaLabel = `${zone.dataset.remove}: ${top}`;
    remove.onclick = () => choose(zone, files.filter((each) => topOf(each) !== top));
    item.append(count ? `${top} (${zone.dataset.count} ${count})` : top, remove);
    return item;
  });
  zone.querySelector(".chosen").replaceChildren(...items);
}

function add(zone, files) {
  // After a check, new files are the mended work, and not more of the old one.
  const kept = "checked" in zone.dataset ? [] : chosenIn.get(zone);
  const paths = new Set(files.map((each) => each.path));
  delete zone.dataset.checked;
  choose(zone, [...kept.filter((each) => !paths.has(each.path)), ...files]);
}

for (const zone of document.querySelectorAll(".drop")) {
  chosenIn.set(zone, []);
  zone.addEventListener("change", ({ target }) => {
    add(zone, [...target.files].map((file) => ({ path: file.webkitRelativePath || file.name, file })));
    target.value = "";
  });
  // Anywhere on the page: a file that misses the zone would be opened by the browser.
  const isOwnField = ({ target }) => target.matches?.("input[type=file]") && !zone.contains(target);
  document.addEventListener("dragover", (event) => {
    zone.classList.toggle("over", !isOwnField(event));
    if (!isOwnField(event)) event.preventDefault();
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", async (event) => {
    zone.classList.remove("over");
    if (isOwnField(event)) return;
    event.preventDefault();
    const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
    const found = items.map((item) => {
      const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
      return entry?.isDirectory ? filesIn(entry) : [{ path: file.name, file }];
    });
    add(zone, (await Promise.all(found)).flat());
  });
}

function bodyOf(form, submitter) {
  const data = new FormData(form);
  if (submitter?.name) data.set(submitter.name, submitter.value);
  const zone = form.querySelector(".drop");
  if (!zone) return new URLSearchParams(data);
  data.delete(zone.dataset.field);
  for (const { path, file } of chosenIn.get(zone)) {
    data.append("modified", file.lastModified);
    data.append(zone.dataset.field, file, path);
  }
  return data;
}

function excessIn(form, body) {
  const files = [...body.values()].filter((value) => value.name);
  if (files.length > form.dataset.mostFiles) return form.dataset.tooMany;
  return files.reduce((sum, file) => sum + file.size, 0) > form.dataset.mostBytes ? form.dataset.tooLarge : "";
}

function send(form, body, bar) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open("POST", form.getAttribute("action"));
    request.setRequestHeader("X-Script", "yes");
    request.upload.onprogress = ({ loaded, total }) =>
      loaded < total ? (bar.value = loaded / total) : bar.removeAttribute("value");
    request.onloadend = () => resolve(request);
    request.send(body);
  });
}

function showAnswer(form, request) {
  const page = new DOMParser().parseFromString(request.responseText, "text/html");
  const result = document.getElementById("result");
  // A refusal says nothing of the work, so the last feedback stays.
  if ([200, 422].includes(request.status)) result?.replaceChildren(...(page.getElementById("result")?.childNodes ?? []));
  if (result && request.status) form.querySelector(".drop").dataset.checked = "";
  if (request.status === 200) {
    result.focus({ preventScroll: true });
    result.scrollIntoView();
    return "";
  }
  const lost = form.querySelector(".drop") ? form.dataset.unsent : document.body.dataset.offline;
  return page.getElementById("fault")?.textContent || request.responseText || lost;
}

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  event.preventDefault();
  const [bar, fault] = [form.querySelector("progress"), form.querySelector(".fault")];
  if (!bar.hidden || (form.dataset.confirm && !confirm(form.dataset.confirm))) return;
  const body = bodyOf(form, event.submitter);
  let cause = excessIn(form, body);
  if (!cause) {
    [bar.hidden, fault.hidden] = [false, true];
    const request = await send(form, body, bar);
    if (request.status === 204) return location.assign(request.getResponseHeader("Location"));
    bar.hidden = true;
    cause = showAnswer(form, request);
  }
  Object.assign(fault, { textContent: cause, hidden: !cause });
  if (cause) fault.scrollIntoView({ block: "nearest" });
});

addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
document.querySelector("[data-scroll]")?.scrollIntoView({ block: "nearest" });
