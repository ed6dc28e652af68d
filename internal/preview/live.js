// Keeps the page in step with the server. It changes only the nodes that differ,
// so that the browser lays out little and holds the reader's place.
(() => {
  const versionOf = (doc) => doc.getElementById("hopbook-live")?.dataset.version;
  const scriptsOf = (doc) => Array.from(doc.scripts, (s) => s.textContent).join("\n");
  let shown = versionOf(document), wanted = shown, status = "", fetching = false, events;

  // Makes the children of `old` like those of `fresh`, which it takes apart.
  function patchChildren(old, fresh) {
    const a = Array.from(old.childNodes), b = Array.from(fresh.childNodes);
    let after = null;
    while (a.length && b.length && a.at(-1).isEqualNode(b.at(-1))) {
      after = a.pop();
      b.pop();
    }
    let i = 0;
    b.forEach((node, j) => {
      const surplus = a.length - i - (b.length - j);
      // Where nodes were removed or added, find the next pair that belongs together.
      for (let skip = 1; skip <= surplus && !alike(a[i], node); skip++) {
        if (alike(a[i + skip], node)) {
          a.slice(i, i += skip).forEach((gone) => gone.remove());
          break;
        }
      }
      if (i === a.length || surplus < 0 && !alike(a[i], node) && b.slice(j + 1, j + 1 - surplus).some((n) => alike(a[i], n))) {
        old.insertBefore(node, a[i] ?? after);
      } else {
        patch(a[i++], node);
      }
    });
    a.slice(i).forEach((gone) => gone.remove());
  }

  const alike = (a, b) => a.id ? a.id === b.id : a.isEqualNode(b);

  function patch(old, fresh) {
    if (old.isEqualNode(fresh)) return;
    if (old.nodeName !== fresh.nodeName || old.nodeType !== Node.ELEMENT_NODE) return old.replaceWith(fresh);
    for (const { name } of Array.from(old.attributes)) {
      if (!fresh.hasAttribute(name)) old.removeAttribute(name);
    }
    for (const attr of fresh.attributes) {
      if (old.getAttribute(attr.name) !== attr.value) old.setAttributeNode(attr.cloneNode());
    }
    patchChildren(old, fresh);
  }

  // Whether each fold starts open, so as to carry over only the reader's choices.
  const foldsOf = (doc) => Array.from(doc.querySelectorAll("details"));
  let defaults = foldsOf(document).map((fold) => fold.open);

  // A fold is known by its text, or failing that by its place among the rest.
  function keepFolds(fresh) {
    const next = foldsOf(fresh), unchanged = new Map(), edited = [];
    const chosen = new Map(foldsOf(document).map((fold, i) => [fold, fold.open === defaults[i] ? null : fold.open]));
    const carry = (from, to) => { to.open = chosen.get(from) ?? to.open; chosen.delete(from); };
    const textOf = (fold) => (fold.querySelector("pre") ?? fold).textContent;
    const placeOf = (fold) => fold.closest("[id]")?.id;
    defaults = next.map((fold) => fold.open);
    for (const fold of chosen.keys()) {
      if (!unchanged.get(textOf(fold))?.push(fold)) unchanged.set(textOf(fold), [fold]);
    }
    for (const fold of next) {
      const twin = unchanged.get(textOf(fold))?.shift();
      if (twin) carry(twin, fold); else edited.push(fold);
    }
    const asMany = edited.length === chosen.size;
    for (const fold of edited) {
      const twin = Array.from(chosen.keys()).find((old) => asMany || placeOf(old) === placeOf(fold));
      if (twin) carry(twin, fold);
    }
  }

  let scripts;
  function show(html) {
    const fresh = new DOMParser().parseFromString(html, "text/html");
    if (!versionOf(fresh)) return void (wanted = shown); // a new server, without this page
    shown = versionOf(fresh);
    scripts ??= scriptsOf(document);
    if (scripts !== scriptsOf(fresh)) return location.reload(); // only a load runs scripts
    keepFolds(fresh);
    const root = document.documentElement, { lang } = fresh.documentElement;
    if (root.lang !== lang) root.lang = lang; // setting it restyles every element
    patch(document.head, fresh.head);
    patch(document.body, fresh.body);
    document.dispatchEvent(new Event("hopbook:update"));
  }

  function showStatus() {
    const box = document.getElementById("hopbook-status");
    if (box.textContent === status) return;
    box.textContent = status;
    box.hidden = !status;
  }

  // A short run is not worth a word, nor the frames that would draw it.
  let statusTimer;
  function setStatus(text, delay) {
    clearTimeout(statusTimer);
    statusTimer = setTimeout(() => {
      status = text;
      showStatus();
    }, delay);
  }

  async function update() {
    if (fetching) return;
    fetching = true;
    try {
      for (let asked; shown !== wanted && asked !== wanted; ) {
        asked = wanted;
        show(await (await fetch(location.pathname)).text());
      }
    } catch {
      // The server is gone; the event stream says so, and retries.
    }
    fetching = false;
    showStatus();
  }

  // A browser allows six connections to a host, so a hidden tab gives its own up.
  function connect() {
    events?.close();
    if (document.hidden) return;
    events = new EventSource("/_events?page=" + encodeURIComponent(decodeURIComponent(location.pathname)));
    events.onmessage = ({ data }) => {
      const news = JSON.parse(data);
      wanted = news.version;
      setStatus(news.busy ? "Running…" : "", news.busy ? 300 : 0);
      update();
    };
    events.onerror = () => setStatus("The preview has stopped", 0);
  }
  document.addEventListener("visibilitychange", connect);
  document.addEventListener("DOMContentLoaded", connect);
})();
