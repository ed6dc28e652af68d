// A page reads fully without this. It listens on the document, so that the
// live preview can replace any node.
(() => {
  document.documentElement.classList.add("scripted");

  async function copy(code) {
    try {
      await navigator.clipboard.writeText(code.textContent);
      return true;
    } catch {
      // Plain HTTP has no clipboard API. If this fails too, the code is left selected.
      getSelection().selectAllChildren(code);
      return document.execCommand("copy");
    }
  }

  // A link to a cell is a request to see its code.
  function reveal(hash) {
    let id = hash.slice(1);
    try { id = decodeURIComponent(id); } catch { /* a bare % is part of the id */ }
    document.getElementById(id)?.querySelector(":scope > details.code")?.setAttribute("open", "");
  }

  document.addEventListener("click", async ({ target }) => {
    const link = target.closest?.('a[href^="#"]'), button = target.closest?.("button.copy");
    if (link) reveal(link.hash);
    if (button && await copy(button.parentNode.querySelector("code"))) {
      button.classList.add("copied");
      setTimeout(() => button.classList.remove("copied"), 1500);
    }
  });

  // Marks the section being read in the table of contents.
  let pending = false;
  function markSection() {
    if (pending) return;
    pending = true;
    requestAnimationFrame(() => {
      pending = false;
      const links = Array.from(document.querySelectorAll(".contents a"));
      const reached = (link) =>
        document.getElementById(decodeURIComponent(link.hash.slice(1)))?.getBoundingClientRect().top < innerHeight / 4;
      const current = links.findLast(reached);
      for (const link of links) link.ariaCurrent = link === current ? "location" : null;
    });
  }

  // Paper cannot scroll, so print.css sizes a formula by what is measured here:
  // the share of the text's width that one em of it may take.
  addEventListener("beforeprint", () => {
    const text = document.querySelector("main")?.clientWidth;
    const fits = Array.from(document.querySelectorAll(".equation > .scroll > math, .long-math > math"), (math) => {
      const room = math.parentNode.matches(".scroll") ? math.parentNode.clientWidth / text : 0.9;
      const width = Math.max(math.getBoundingClientRect().width, math.scrollWidth); // Firefox caps the box
      return [math, room * parseFloat(getComputedStyle(math).fontSize) / width];
    });
    for (const [math, fit] of fits) if (fit > 0 && fit < 1) math.style.setProperty("--fit", fit);
  });

  document.addEventListener("scroll", markSection, { passive: true });
  document.addEventListener("hopbook:update", markSection);
  document.addEventListener("DOMContentLoaded", () => reveal(location.hash));
})();
