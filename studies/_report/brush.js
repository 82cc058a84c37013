// The parallel coordinates. A drag along an axis (a brush) selects the designs in that range, there and in
// every scatter plot. A box drawn round some of the front brushes the axes of its two objectives.
"use strict";

// For each brushed column, the least and the greatest place that it keeps.
const brushes = new Map();
const MOST_SELECTED_LINES = 400;
const LEAST_DRAG = 4; // px
const parallelPlot = () => [...document.querySelectorAll(".plot")].find((plot) => plot.axes);

// A word's place is its number among the words. The held places are jittered.
function placeOf(name, row) {
  const column = columns.get(name);
  const place = (column.places ?? column.values)[row];
  if (typeof place !== "number") return null;
  return column.places ? Math.round(place) : place;
}

// An axis runs from height 0 to height 1.
function heightOf(axis, place) {
  const [value, low, high] = [place, axis.low, axis.high].map(axis.log ? Math.log10 : Number);
  if (place === null || !Number.isFinite(value)) return null;
  return high === low ? 0.5 : (value - low) / (high - low);
}

function placeAt(axis, height) {
  if (axis.high === axis.low) return axis.low + height - 0.5;
  return axis.log ? axis.low * (axis.high / axis.low) ** height : axis.low + height * (axis.high - axis.low);
}

function isSelected(row) {
  return [...brushes].every(([name, [low, high]]) => {
    const place = placeOf(name, row);
    return place !== null && low <= place && place <= high;
  });
}

function polylines(axes, rows) {
  return {
    x: rows.flatMap(() => [...axes.keys(), null]),
    y: rows.flatMap((row) => [...axes.map((axis) => heightOf(axis, placeOf(axis.name, row))), null]),
  };
}

// Each layer lists the `points` that it draws. Under a brush it draws the selected ones of its whole `group`.
function parallelTraces(plot, layers) {
  const lines = (layer, rows) => ({ ...layer, ...polylines(plot.axes, rows), rows });
  const rowsOf = (layer) => layer.points.map((point) => rowOfPoint.get(point));
  const chosen = { type: "scatter", mode: "lines", name: "chosen", hoverinfo: "skip", line: { color: INK, dash: "dot" } };
  const traces = layers.map((layer) => ({ ...lines(layer, rowsOf(layer)), opacity: brushes.size ? 0.15 : 1 }));
  for (const layer of brushes.size ? layers : []) {
    const rows = thinned((held.groups[layer.group] ?? rowsOf(layer)).filter(isSelected));
    const line = layer.group === "front" ? { color: layer.line.color.replace(/[\d.]+\)$/, "0.9)"), width: 1.6 } : layer.line;
    traces.push({ ...lines(layer, rows), line, name: `selected ${layer.name}` });
  }
  return [...traces, lines(chosen, held.groups.chosen)];
}

// The axes' titles break after an underscore or at a space. Where even that is too wide, they stand upright.
function fitAxisTitles(xaxis, width) {
  const room = (width - 70) / (xaxis.ticktext.length - 0.3) - 8;
  const broken = xaxis.ticktext.map((title) => wrapped(title.replaceAll("_", "_ "), room).replaceAll("_ ", "_"));
  const fits = broken.every((title) => title.split("<br>").every((line) => textWidth(line) <= room + 8));
  Object.assign(xaxis, fits ? { ticktext: broken, tickangle: 0 } : { tickangle: -90 }, { ticklabeloverflow: "allow" });
}

function thinned(rows) {
  const every = Math.ceil(rows.length / MOST_SELECTED_LINES);
  return rows.filter((_, index) => index % every === 0);
}

// The indices of a scatter trace's dots that stay bright; null for all.
function selectedDots(trace) {
  return brushes.size ? [...trace.customdata.keys()].filter((index) => isSelected(trace.customdata[index])) : null;
}

// Lays a strip that takes the drags over each axis, with a bar where the axis is brushed.
function placeBrushes(plot) {
  const { xaxis, yaxis } = plot._fullLayout;
  plot.querySelectorAll(".brush").forEach((strip) => strip.remove());
  plot.axes.forEach((axis, index) => {
    const strip = add(plot, "div", "", "brush");
    const width = Math.min(36, xaxis.l2p(1) - xaxis.l2p(0));
    const box = { left: xaxis._offset + xaxis.l2p(index) - width / 2, top: yaxis._offset, width, height: yaxis._length };
    for (const [side, pixels] of Object.entries(box)) strip.style[side] = `${pixels}px`;
    strip.dataset.name = axis.name;
    const bar = add(strip, "div");
    const clamped = (pixel) => Math.min(Math.max(pixel, 0), yaxis._length);
    const showBar = (...ends) => {
      const [top, bottom] = [Math.min(...ends), Math.max(...ends)].map(clamped);
      Object.assign(bar.style, { display: "block", top: `${top}px`, height: `${bottom - top}px` });
    };
    if (brushes.has(axis.name)) showBar(...brushes.get(axis.name).map((end) => yaxis.l2p(heightOf(axis, end) ?? -1)));
    const pixelOf = (event) => clamped(event.clientY - strip.getBoundingClientRect().top);
    strip.onpointerdown = (down) => {
      const start = pixelOf(down);
      down.preventDefault();
      strip.setPointerCapture(down.pointerId);
      strip.onpointermove = (move) => showBar(start, pixelOf(move));
      strip.onpointercancel = () => placeBrushes(plot);
      strip.onpointerup = (up) => {
        const ends = [start, pixelOf(up)].sort((a, b) => b - a);
        if (ends[0] - ends[1] < LEAST_DRAG) brushes.delete(axis.name);
        else brushes.set(axis.name, ends.map((pixel) => placeAt(axis, yaxis.p2l(pixel))));
        showSelection();
      };
    };
  });
}

function brushText(axis, [low, high]) {
  if (!axis.words.length) {
    const ends = [low, high].map((end) => show(Number(end.toPrecision(4))));
    return `${axis.name} ${ends.join(" to ")} ${columns.get(axis.name).unit}`.trim();
  }
  return `${axis.name} ${axis.words.filter((_, place) => low <= place && place <= high).join(" or ") || "none"}`;
}

function describeSelection(plot) {
  const line = plot.closest("figure").querySelector(".selection") ?? add(plot.closest(".plots"), "p", "", "selection");
  line.replaceChildren();
  if (!brushes.size) return;
  const counts = [["front", "on the front"], ["feasible", "feasible"]]
    .filter(([group]) => held.groups[group].length && plot.layers.some((layer) => layer.group === group))
    .map(([group, words]) => {
      const rows = held.groups[group];
      return `${rows.filter(isSelected).length.toLocaleString("en-US")} of ${rows.length.toLocaleString("en-US")} ${words}`;
    });
  const ranges = plot.axes.filter(({ name }) => brushes.has(name)).map((axis) => brushText(axis, brushes.get(axis.name)));
  add(line, "span", `${ranges.join("; ")}${counts.length ? `. Of the designs drawn: ${counts.join(", ")}` : ""}. `);
  add(line, "button", "Clear").onclick = () => {
    brushes.clear();
    showSelection();
  };
}

async function redrawParallel() {
  const plot = parallelPlot();
  if (!plot?.layout) return;
  await Plotly.react(plot, parallelTraces(plot, plot.layers), plot.layout);
  placeBrushes(plot);
  describeSelection(plot);
}

// One selection is shown at a time, and the plots nearest the screen come first.
let showing = Promise.resolve();
function showSelection() {
  showing = showing.then(async () => {
    await redrawParallel();
    for (const plot of nearestFirst(document.querySelectorAll(".js-plotly-plot"))) {
      const picked = [...plot.data.keys()].filter((index) => plot.data[index].pick);
      if (!picked.length) continue;
      await Plotly.restyle(plot, { selectedpoints: picked.map((index) => selectedDots(plot.data[index])) }, picked);
      await nextTurn();
    }
  }).catch(console.error);
  return showing;
}

// `box` is plotly's selection in a plot of the front.
async function brushBox(plot, box) {
  const { pick } = plot.data.find((trace) => trace.pick);
  for (const side of ["x", "y"]) brushes.set(pick[side], [...box[side]].sort((a, b) => a - b));
  await nextTurn(); // plotly has not finished with the box yet.
  await Plotly.relayout(plot, { selections: [] });
  showSelection();
}
