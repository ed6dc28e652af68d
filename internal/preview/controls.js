// Sends the controls' values to the server. The server writes the controls, and
// live.js patches them with the rest of the page.
(() => {
  const live = () => document.getElementById("hopbook-live").dataset;
  const fieldOf = (name) => document.getElementById("hopbook-field-" + name);
  const controlsIn = (root) => Array.from(root?.querySelectorAll("[name]") ?? []);
  const isControl = (node) => node.name && node.closest?.("#hopbook-controls");

  const queue = new Map(); // name -> request, not sent yet
  const faults = new Map(); // name -> why its value was refused
  let typing = null; // the control whose value the reader has not finished
  let sending = false;
  let needed = {}; // the first version of the page that has the values sent

  function requestFor(control) {
    const { name } = control;
    if (control.closest("fieldset")) {
      const ticked = controlsIn(fieldOf(name)).filter((tick) => tick.checked);
      return { items: { [name]: ticked.map((tick) => tick.value) } };
    }
    return { text: { [name]: control.type === "checkbox" ? String(control.checked) : control.value } };
  }

  async function post(name, request) {
    const page = encodeURIComponent(decodeURIComponent(location.pathname));
    try {
      const response = await fetch("/_params?page=" + page, {
        method: "POST",
        headers: { "Hopbook-Token": live().token },
        body: JSON.stringify(request),
      });
      if (!response.ok) return void faults.set(name, (await response.text()).trim());
      const { version, busy } = await response.json();
      const [session, count] = version.split("-");
      needed = { session, count: Number(count) + (busy ? 1 : 0) };
      faults.delete(name);
    } catch {
      faults.set(name, "The preview has stopped");
    }
  }

  // One request at a time, so that the last value is the one that stays.
  async function send() {
    if (sending) return;
    sending = true;
    for (const [name, request] of queue) {
      queue.delete(name);
      await post(name, request);
    }
    sending = false;
    show();
  }

  // Shows the server's values, except where the reader is ahead of it.
  function show() {
    const behind = sending || queue.size > 0 || isBehind();
    document.documentElement.classList.toggle("hopbook-behind", behind);
    for (const name of faults.keys()) {
      if (!fieldOf(name)) faults.delete(name);
    }
    for (const control of controlsIn(document.getElementById("hopbook-controls"))) {
      const fault = faults.get(control.name);
      fieldOf(control.name).querySelector(".hopbook-fault").textContent = fault ?? "";
      control.ariaInvalid = fault ? "true" : null;
      if (behind || fault || control.name === typing?.name) continue;
      if (control.type === "checkbox") control.checked = control.defaultChecked;
      else if (control.options) control.value = control.querySelector("[selected]").value;
      else if (control.value !== control.defaultValue) control.value = control.defaultValue;
    }
  }

  // A version is the server's session and a count.
  function isBehind() {
    const [session, count] = live().version.split("-");
    return session === needed.session && Number(count) < needed.count;
  }

  document.addEventListener("input", ({ target }) => {
    if (!isControl(target)) return;
    typing = target;
    if (target.type !== "range") return;
    fieldOf(target.name).querySelector("[type=number]").value = target.value;
    queue.set(target.name, requestFor(target));
    // A new value cancels the run under way, so a drag waits for each to end.
    if (!isBehind()) send();
  });

  document.addEventListener("change", ({ target }) => {
    if (!isControl(target)) return;
    typing = null;
    queue.set(target.name, requestFor(target));
    send();
  });

  // A box that was typed in and put back sends no change.
  document.addEventListener("focusout", ({ target }) => {
    if (target === typing) typing = null;
  });

  addEventListener("pageshow", show); // a browser may fill in the values of an earlier visit

  document.addEventListener("click", async ({ target }) => {
    if (target.id === "hopbook-reset") {
      queue.clear();
      faults.clear();
      queue.set("", { reset: true });
      send();
    } else if (target.id === "hopbook-copy") {
      const command = document.getElementById("hopbook-command");
      getSelection().selectAllChildren(command);
      await navigator.clipboard?.writeText(command.textContent).catch(() => {}); // it stays selected
    }
  });

  document.addEventListener("hopbook:update", () => {
    show();
    if (queue.size > 0 && !isBehind()) send();
  });
})();
