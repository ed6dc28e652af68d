// Shows the series and values of the point nearest to the pointer, or of the one
// that the arrow keys have reached. The values come from the CSV that the page
// offers for download. Each frame's data-chart attribute, which is written by
// internal/figure/hover.go, says where the rows of that CSV are drawn.
(() => {
  let tables = new WeakMap(); // by drawing
  let seriesByFrame = new WeakMap();
  let shown = null; // { drawing, series, index }

  const ring = Object.assign(document.createElement("div"), { className: "chart-ring", hidden: true });
  const tip = Object.assign(document.createElement("div"), { className: "chart-tip", role: "status" });

  const csvLink = (drawing) => drawing.nextElementSibling?.querySelector('a[href^="data:text/csv"]');
  const chartOf = (node) => node.closest?.(".drawing[tabindex]");

  function parseCSV(text) {
    const rows = [[]];
    for (const [, quoted, bare, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\n]*))([,\n])/g)) {
      rows.at(-1).push(bare ?? quoted.replaceAll('""', '"'));
      if (end === "\n") rows.push([]);
    }
    return rows;
  }

  // Returns a function that gives a row of the drawing's CSV as { x, y, low, high, value }.
  function tableOf(drawing) {
    if (!tables.has(drawing)) {
      const { href } = csvLink(drawing);
      const binary = atob(href.slice(href.indexOf(",") + 1)), bytes = new Uint8Array(binary.length);
      for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
      const rows = parseCSV(new TextDecoder().decode(bytes)), header = rows.shift();
      const x = header[0] === "panel" ? 2 : 1;
      const [low, high, value] = ["low", "high", "value"].map((name) => header.indexOf(name, x + 2));
      tables.set(drawing, (i) => {
        const row = rows[i];
        return { x: row[x], y: row[x + 1], low: row[low], high: row[high], value: row[value] };
      });
    }
    return tables.get(drawing);
  }

  // The CSV puts an apostrophe before a name that a spreadsheet would run.
  function categoryOf(axis, field) {
    return axis.names && [field, field.replace(/^'/, "")].find((name) => Object.hasOwn(axis.names, name));
  }

  function numberOf(axis, field = "") {
    const category = categoryOf(axis, field);
    if (category !== undefined) return axis.names[category];
    if (axis.zone !== undefined && isNaN(field)) return Date.parse(field) / 1000;
    return field === "" ? NaN : Number(field);
  }

  // Returns how far along the axis a value lies, from 0 to 1.
  const shareOf = (axis, value) => ((axis.log ? Math.log10(value) : value) - axis.from) / (axis.to - axis.from);

  // Returns the frame's series, each with its visible points in the SVG's units.
  // A point is at (x, y); a bar reaches from there to (footX, footY).
  function seriesIn(frame, drawing) {
    if (seriesByFrame.has(frame)) return seriesByFrame.get(frame);
    const chart = JSON.parse(frame.dataset.chart), table = tableOf(drawing);
    const [left, top, width, height] = ["x", "y", "width", "height"].map((name) => +frame.getAttribute(name));
    const atX = (value) => left + width * shareOf(chart.x, value);
    const atY = (value) => top + height * (1 - shareOf(chart.y, value));
    const clampX = (x) => Math.max(left, Math.min(x, left + width));
    const clampY = (y) => Math.max(top, Math.min(y, top + height));

    function place(series, i) {
      const row = table(series.first + i), foot = series.feet?.[i] ?? 0, shift = series.shift ?? 0;
      const x = numberOf(chart.x, row.x);
      const y = series.kind === "band" ? (+row.low + +row.high) / 2 : numberOf(chart.y, row.y);
      const point = series.sideways ? { x: atX(x + foot), y: atY(y) - shift } : { x: atX(x) + shift, y: atY(y + foot) };
      if (!isFinite(point.x + point.y)) return null;
      Object.assign(point, { footX: point.x, footY: point.y, row: series.first + i });
      if (series.kind === "bars" || series.kind === "histogram") { // the frame may cut a bar short
        if (series.sideways) Object.assign(point, { x: clampX(point.x), footX: clampX(atX(foot)) });
        else Object.assign(point, { y: clampY(point.y), footY: clampY(atY(foot)) });
      }
      return Math.hypot(point.x - clampX(point.x), point.y - clampY(point.y)) < 0.1 ? point : null;
    }

    const list = chart.series.map((series) => {
      const points = Array.from({ length: series.rows }, (_, i) => place(series, i)).filter(Boolean);
      if (series.kind === "points") points.sort((a, b) => a.x - b.x); // for the arrow keys
      return { ...series, frame, chart, points };
    }).filter((series) => series.points.length > 0);
    seriesByFrame.set(frame, list);
    return list;
  }

  // A page holds a figure both whole and as panels, and shows one of the two.
  function framesOf(drawing) {
    return Array.from(drawing.querySelectorAll("[data-chart]")).filter((f) => f.ownerSVGElement.clientWidth > 0);
  }

  // Returns how far v is from the range between a and b.
  const gap = (v, a, b) => Math.max(Math.min(a, b) - v, v - Math.max(a, b), 0);

  function nearest(list, x, y) {
    let best = null, least = Infinity;
    for (const series of list) {
      series.points.forEach((p, index) => {
        const distance = gap(x, p.x, p.footX) ** 2 + gap(y, p.y, p.footY) ** 2;
        if (distance <= least) [best, least] = [{ series, index }, distance]; // the later is drawn on top
      });
    }
    return best;
  }

  // Rounds a long number to six digits, or to more if the axis is narrow.
  function numberText(field, axis) {
    const value = Number(field);
    if (field.length > 10 && isFinite(value) && !Number.isInteger(value)) {
      const zoom = axis && !axis.log ? Math.log10(Math.abs(value / (axis.to - axis.from))) : 0;
      field = String(Number(value.toPrecision(Math.min(17, 6 + Math.max(0, Math.floor(zoom))))));
    }
    return field.replaceAll("-", "−");
  }

  function timeText(seconds, zone) {
    const clock = new Date(Math.round((seconds + zone) * 1000)).toISOString();
    return clock.replace(/(T00:00:00\.000|:00\.000|\.000)?Z$/, "").replace("T", " ");
  }

  function valueText(axis, field) {
    if (axis.zone !== undefined) return timeText(numberOf(axis, field), axis.zone);
    return categoryOf(axis, field) ?? numberText(field, axis);
  }

  // Returns the lines of the tip, as [name, value].
  function describe({ chart, kind }, row) {
    const range = (axis) => `${valueText(axis, row.low)} to ${valueText(axis, row.high)}`;
    const [xName, yName] = [chart.x.label ?? "x", chart.y.label ?? "y"];
    if (kind === "histogram") return [[xName, range(chart.x)], [yName, valueText(chart.y, row.y)]];
    const lines = [[xName, valueText(chart.x, row.x)], [yName, row.y ? valueText(chart.y, row.y) : range(chart.y)]];
    if (row.y && row.low) lines.push(["Interval", range(kind === "x error bars" ? chart.x : chart.y)]);
    if (row.value) lines.push(["Value", numberText(row.value)]);
    return lines;
  }

  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  function show(drawing, found) {
    if (!found) return hide();
    const { series, index } = found, point = series.points[index];
    if (shown?.series !== series || shown.index !== index) {
      const lines = describe(series, tableOf(drawing)(point.row));
      tip.replaceChildren(
        ...(series.name ? [element("strong", series.name)] : []),
        ...lines.map(([name, value]) => element("div", element("span", name), " ", value)));
    }
    shown = { drawing, series, index };

    const at = new DOMPoint(point.x, point.y).matrixTransform(series.frame.getScreenCTM());
    const margin = 8, clearance = 14, { offsetWidth: width, offsetHeight: height } = tip;
    const left = Math.max(margin, Math.min(at.x - width / 2, document.documentElement.clientWidth - width - margin));
    const top = at.y - clearance - height >= margin ? at.y - clearance - height : at.y + clearance;
    ring.hidden = false;
    ring.style.translate = `${at.x}px ${at.y}px`;
    tip.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
  }

  function hide() {
    shown = null;
    ring.hidden = true;
    tip.replaceChildren();
  }

  function point({ target, clientX, clientY }) {
    const drawing = chartOf(target), reach = 12; // pixels outside a frame
    const frame = drawing && framesOf(drawing).find((frame) => {
      const box = frame.getBoundingClientRect();
      return gap(clientX, box.left, box.right) <= reach && gap(clientY, box.top, box.bottom) <= reach;
    });
    if (!frame) return shown && hide();
    const at = new DOMPoint(clientX, clientY).matrixTransform(frame.getScreenCTM().inverse());
    show(drawing, nearest(seriesIn(frame, drawing), at.x, at.y));
  }

  // Returns the point to which a key leads, or nothing if the key has no use here.
  function afterKey(key, drawing) {
    if (!/^(Arrow|Page|Home$|End$)/.test(key)) return null;
    const list = framesOf(drawing).flatMap((frame) => seriesIn(frame, drawing));
    if (!list.includes(shown?.series)) return list[0] && { series: list[0], index: 0 };
    const { series, index } = shown, last = series.points.length - 1, leap = Math.ceil(last / 10);
    const turn = { ArrowUp: 1, ArrowDown: -1 }[key];
    if (turn) {
      const next = list.at((list.indexOf(series) + turn) % list.length), { x, y } = series.points[index];
      if (next.frame !== series.frame) return { series: next, index: Math.min(index, next.points.length - 1) };
      const across = (p) => Math.abs(p.x - x) + Math.abs(p.y - y) / 1000;
      const closest = next.points.reduce((best, p, i) => across(p) < across(next.points[best]) ? i : best, 0);
      return { series: next, index: closest };
    }
    const step = { ArrowLeft: -1, ArrowRight: 1, PageDown: -leap, PageUp: leap, Home: -last, End: last }[key];
    return { series, index: Math.max(0, Math.min(index + step, last)) };
  }

  // Runs again whenever the live preview has changed the page.
  function prepare() {
    hide();
    tables = new WeakMap();
    seriesByFrame = new WeakMap();
    for (const drawing of document.querySelectorAll(".drawing")) {
      if (!csvLink(drawing) || !drawing.querySelector("[data-chart]")) continue;
      drawing.tabIndex = 0;
      drawing.setAttribute("aria-description", "Left and right arrows read the points; up and down change the series.");
      // Outside the body, which the preview matches node by node with a new one.
      if (!tip.isConnected) document.documentElement.append(ring, tip);
    }
  }

  document.addEventListener("pointerdown", point);
  document.addEventListener("pointermove", point);
  document.addEventListener("pointercancel", hide); // the touch has turned into scrolling
  document.documentElement.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && hide());
  document.addEventListener("focusout", ({ target }) => target === shown?.drawing && hide());
  document.addEventListener("focusin", ({ target }) => {
    if (target.matches?.(".drawing:focus-visible")) show(target, afterKey("Home", target));
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") return hide();
    const drawing = chartOf(event.target), modified = event.altKey || event.ctrlKey || event.metaKey;
    // After a click, the keys go on scrolling the page unless a point is shown.
    const reading = drawing && (shown?.drawing === drawing || /^Arrow(Left|Right)$/.test(event.key));
    const found = reading && !modified && afterKey(event.key, drawing);
    if (!found) return;
    event.preventDefault();
    show(drawing, found);
  });
  document.addEventListener("scroll", () => shown && show(shown.drawing, shown), { capture: true, passive: true });
  addEventListener("resize", hide);
  document.addEventListener("DOMContentLoaded", prepare);
  document.addEventListener("hopbook:update", prepare);
})();
