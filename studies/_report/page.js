// Draws the plots, and shows the design that is clicked. Users' text reaches the page only as textContent,
// and plotly only through plain().
"use strict";

const held = JSON.parse(document.getElementById("held").textContent);
const columns = new Map(held.columns.map((column) => [column.name, column]));
const points = columns.get("point").values;
const [best] = held.groups.best;
const [baseline] = held.groups.baseline;
const infeasible = new Set(held.groups.infeasible);
const rowOfPoint = new Map(points.map((point, row) => [point, row]));
held.groups.chosen = [];
const chosenPoint = () => points[held.groups.chosen[0]];

const AXIS = {
  automargin: true, zeroline: false, showline: true, linecolor: "#c9ced6", gridcolor: "#f0f2f4",
  ticks: "outside", ticklen: 4, tickcolor: "#c9ced6", tickfont: { size: 11 }, exponentformat: "power", minexponent: 5,
  title: { font: { size: 12 }, standoff: 8 },
};
const TEMPLATE = {
  layout: {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#4a5361" },
    // The top margin is the buttons' own strip.
    margin: { l: 56, r: 14, t: 30, b: 44 }, paper_bgcolor: "#fff", plot_bgcolor: "#fff",
    showlegend: false, hovermode: "closest", xaxis: AXIS, yaxis: AXIS,
    hoverlabel: { bgcolor: "#fff", bordercolor: "#c9ced6", font: { color: "#1d242e", size: 12 }, align: "left" },
  },
};
const INK = "#1d242e";
const REACH = 16; // px
const BUTTONS = ["autoScale2d", "resetScale2d", "toImage"];
const nextTurn = () => new Promise((resume) => setTimeout(resume));

const plain = (text) => text.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`);

// As the rest of the page shows numbers: five digits, and whole numbers in full.
function show(value) {
  if (value === null) return "–";
  if (typeof value !== "number") return String(value);
  const size = Math.abs(value);
  if (size >= 99999.5 && size < 1e9) return Math.round(value).toLocaleString("en-US");
  const rounded = Number(value.toPrecision(5));
  return size >= 1e9 || (size > 0 && size < 1e-6) ? rounded.toExponential() : String(rounded);
}

function title(row) {
  if (row === baseline) return "baseline";
  const kind = row === best ? `, the ${held.bestName}` : infeasible.has(row) ? ", infeasible" : "";
  return `point ${points[row]}${kind}`;
}

function fill(trace) {
  const rows = held.groups[trace.pick.group];
  const [x, y] = [trace.pick.x, trace.pick.y].map((name) => columns.get(name));
  const place = (column, row) => (column.places ?? column.values)[row];
  const named = [x, y].filter((column) => column.name !== "point");
  const words = (row) => [title(row), ...named.map((c) => `${c.name} ${show(c.values[row])} ${c.unit}`)];
  Object.assign(trace, {
    x: rows.map((row) => place(x, row)), y: rows.map((row) => place(y, row)), customdata: rows,
    hovertext: rows.map((row) => words(row).map(plain).join("<br>")), hoverinfo: "text",
    unselected: { marker: { opacity: 0.12 } },
  });
  return Object.assign(trace, { selectedpoints: selectedDots(trace) });
}

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function describe(panel, row) {
  const other = row === best ? baseline : best ?? (row === baseline ? undefined : baseline);
  panel.replaceChildren();
  panel.hidden = false;
  if (panel.id === "floating") {
    Object.assign(add(panel, "button", "×"), { ariaLabel: "Close", onclick: () => (panel.hidden = true) });
  }
  add(panel, "h3", title(row).replace(/^./, (first) => first.toUpperCase()));
  const table = add(add(panel, "div", "", "scroll"), "table");
  const head = add(add(table, "thead"), "tr");
  add(head, "th");
  add(head, "th", "this", "number");
  if (other !== undefined) {
    add(head, "th", other === best ? held.bestName : "baseline", `number ${other === best ? "best" : "baseline"}`);
  }
  add(head, "th");
  const body = add(table, "tbody");
  for (const column of held.columns.slice(1)) {
    if (column.values[row] === null && (column.values[other] ?? null) === null) continue;
    const line = add(body, "tr");
    const style = typeof column.values[row] === "string" ? "number text" : "number";
    add(line, "td", column.name, "name");
    add(line, "td", show(column.values[row]), style);
    if (other !== undefined) add(line, "td", show(column.values[other]), `${style} muted`);
    add(line, "td", column.unit, "unit");
  }
  if (row !== baseline) add(add(panel, "code", `${held.export} `, "command"), "span", `--point ${points[row]}`);
  fitTable(table);
}

// Gives a table the first layout of page.css in which none of it is cut off.
function fitTable(table) {
  const heads = [...table.tHead.rows[0].cells];
  const first = table.querySelector("tbody tr:not(.heading)");
  const short = first ? first.querySelectorAll("td:not(:first-child, .meaning, .message)").length : 0;
  const canSplit = short <= 6 && first?.querySelector(".name:first-child");
  const overflows = (box) => box.scrollWidth > box.clientWidth;
  table.style.setProperty("--columns", short);
  for (const layout of canSplit ? ["", "tight", "tight split"] : ["", "tight"]) {
    table.className = layout;
    if (!overflows(table.parentNode) && ![...table.querySelectorAll("th, td")].some(overflows)) return;
  }
  table.className = "stacked";
  for (const cell of table.querySelectorAll("td")) cell.dataset.label = heads[cell.cellIndex].textContent;
}

// Breaks a title at its spaces into lines that fit `room` pixels.
const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: `12px ${TEMPLATE.layout.font.family}` });
const textWidth = (text) => ruler.measureText(text.replace(/&#?\w+;/g, "x")).width;
function wrapped(text, room) {
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && textWidth(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.join("<br>");
}

// A ring marks the chosen design in each plot of the card, and a dotted line in the parallel coordinates.
function choose(plot, row) {
  describe(plot.closest("#front") ? document.getElementById("chosen") : document.getElementById("floating"), row);
  held.groups.chosen = [row];
  for (const sibling of plot.closest("figure").querySelectorAll(".js-plotly-plot")) {
    const { x, y } = chosenRing(sibling.data);
    Plotly.restyle(sibling, { x: [x], y: [y] }, sibling.data.length - 1);
  }
  redrawParallel();
}

function chosenRing(traces) {
  const { x, y } = fill({ pick: { ...traces.find((trace) => trace.pick).pick, group: "chosen" } });
  const marker = { symbol: "circle-open", size: 17, color: INK, line: { width: 2 } };
  return { type: "scatter", mode: "markers", name: "chosen", x, y, marker, hoverinfo: "skip" };
}

// The row of the dot under the pointer; of several in one place, the top one.
function nearest(plot, event) {
  const { xaxis, yaxis } = plot._fullLayout;
  const area = plot.querySelector(".nsewdrag").getBoundingClientRect();
  let found, least = REACH;
  for (const trace of plot.data.filter((trace) => trace.pick)) {
    trace.customdata.forEach((row, index) => {
      const x = area.left + xaxis.d2p(trace.x[index]);
      const y = area.top + yaxis.d2p(trace.y[index]);
      const distance = Math.hypot(x - event.clientX, y - event.clientY) - trace.marker.size / 2;
      if (distance <= least) [found, least] = [row, distance];
    });
  }
  return found;
}

async function draw(plot) {
  if (plot.drawnWidth === plot.clientWidth) return;
  const isNew = !plot.drawnWidth;
  plot.drawnWidth = plot.clientWidth;
  const { data, layout } = JSON.parse(plot.nextElementSibling.textContent);
  // A title is centred on the plotting area, which the other axis pushes to one side.
  for (const [axis, room] of [[layout.xaxis, plot.clientWidth - 90], [layout.yaxis, plot.clientHeight - 50]]) {
    if (axis.title) axis.title.text = wrapped(axis.title.text, room);
  }
  let traces = data;
  let buttons = BUTTONS;
  if (layout.meta?.axes) {
    Object.assign(plot, { axes: layout.meta.axes, layers: data });
    traces = parallelTraces(plot, data);
    fitAxisTitles(layout.xaxis, plot.clientWidth);
    buttons = ["toImage"];
  } else if (data.some((trace) => trace.pick)) {
    traces = [...data.map((trace) => (trace.pick ? fill(trace) : trace)), chosenRing(data)];
    if (plot.closest("#front")?.querySelectorAll("figure").length > 1) buttons = ["zoom2d", "select2d", ...BUTTONS];
  }
  const size = { width: plot.clientWidth, height: plot.clientHeight };
  const config = { displaylogo: false, showTips: false, modeBarButtons: [buttons] };
  await Plotly.react(plot, traces, { template: TEMPLATE, ...size, ...layout }, config);
  plot.isZoomed = false;
  plot.firstRanges = ranges(plot);
  if (plot.axes) {
    placeBrushes(plot);
    describeSelection(plot);
  }
  if (isNew) listen(plot);
}

const ranges = ({ _fullLayout: { xaxis, yaxis } }) => String([xaxis.range, yaxis.range]);

function listen(plot) {
  // plotly reports the dot that it last hovered over, and loses a click that comes right after a move.
  let isAnswered = false;
  plot.addEventListener("pointerdown", () => (isAnswered = false), true);
  plot.on("plotly_click", ({ points: [hit] }) => {
    isAnswered = Boolean(hit.data.pick);
    if (isAnswered) choose(plot, hit.customdata);
  });
  plot.on("plotly_relayout", () => (plot.isZoomed = ranges(plot) !== plot.firstRanges));
  plot.on("plotly_selected", (selection) => selection?.range && brushBox(plot, selection.range));
  plot.addEventListener("click", (event) => {
    const row = isAnswered || !event.target.matches(".nsewdrag") ? undefined : nearest(plot, event);
    if (row !== undefined) choose(plot, row);
  });
}

function nearestFirst(plots) {
  const distance = (plot) => Math.abs(plot.getBoundingClientRect().top - innerHeight / 3);
  return [...plots].sort((a, b) => distance(a) - distance(b));
}

// One plot at a time, so that the page answers while the rest are drawn.
let laidOutFor, isLayingOut;
async function layOut() {
  if (isLayingOut) return;
  isLayingOut = true;
  while (laidOutFor !== document.body.clientWidth) {
    laidOutFor = document.body.clientWidth;
    delete document.body.dataset.drawn;
    document.querySelectorAll("table").forEach(fitTable);
    for (const plot of nearestFirst(document.querySelectorAll(".plot"))) {
      if (laidOutFor !== document.body.clientWidth) break;
      await draw(plot).catch((error) => {
        plot.textContent = "This plot could not be drawn.";
        console.error(error);
      });
      await nextTurn();
    }
  }
  document.body.dataset.drawn = innerWidth;
  isLayingOut = false;
}

// What follow.js kept when it reloaded the page. The last page of a watched study has no follow.js.
const view = history.state?.view;
if (view) {
  history.replaceState({ ...history.state, view: null }, "");
  view.folds.forEach((isOpen, index) => document.querySelectorAll("details")[index]?.toggleAttribute("open", isOpen));
  for (const [name, range] of view.brushes) if (columns.get(name)?.unit === view.units[name]) brushes.set(name, range);
  if (rowOfPoint.has(view.chosen)) held.groups.chosen = [rowOfPoint.get(view.chosen)];
}
if (document.getElementById("chosen")) describe(document.getElementById("chosen"), held.groups.chosen[0] ?? best);
if (view) scrollTo(0, view.top);
for (const fold of document.querySelectorAll("details")) {
  fold.addEventListener("toggle", () => fitTable(fold.querySelector("table")));
}
addEventListener("resize", layOut);
layOut();
