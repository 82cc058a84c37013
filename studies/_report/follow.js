// Follows `gearstudy report --watch`: shows the progress, and loads the page again when it has been rewritten.
"use strict";

const watch = JSON.parse(document.getElementById("watch").textContent);
const liveBar = document.getElementById("live");
const [liveText, liveButton] = ["span", "button"].map((tag) => liveBar.querySelector(tag));
const POLL = 1000; // ms
// So that a slow machine shows the page for longer than it takes to draw it.
const READING = 3000; // ms
let isPointerDown = false, drawnAt = Infinity;

// What the reader has set up outlives a reload, in the history entry.
function reload(hasEnded = false) {
  const folds = [...document.querySelectorAll("details")].map((fold) => fold.open);
  const units = Object.fromEntries(held.columns.map((column) => [column.name, column.unit]));
  const kept = { top: scrollY, folds, brushes: [...brushes], units, chosen: chosenPoint() };
  history.replaceState({ view: kept, endedAt: hasEnded ? watch.version : null }, "");
  location.reload();
}

// A reload would take a zoom or a drag from under the reader's hand.
function reloadWhenIdle(hasEnded) {
  const isZoomed = [...document.querySelectorAll(".plot")].some((plot) => plot.isZoomed);
  const isBusy = isZoomed || isPointerDown || String(getSelection());
  liveButton.hidden = !isBusy;
  liveButton.onclick = () => reload(hasEnded);
  if (!isBusy && performance.now() > drawnAt + READING) reload(hasEnded);
}

// The watcher's script calls this.
function showProgress(news) {
  Object.assign(liveBar.querySelector("progress"), { max: news.total, value: news.done });
  liveText.textContent = Date.now() < 1000 * news.expires ? news.text : `${news.text}. No longer updated.`;
  if (news.version !== watch.version) reloadWhenIdle(false);
}

// The watcher writes its last page, and then removes its script.
function showEnd() {
  if (history.state?.endedAt === watch.version) liveText.textContent = "No longer updated.";
  else reloadWhenIdle(true);
}

function poll() {
  if (document.body.dataset.drawn) drawnAt = Math.min(drawnAt, performance.now());
  const script = Object.assign(document.createElement("script"), { src: `${watch.script}?${Date.now()}` });
  script.onload = script.onerror = ({ type }) => {
    script.remove();
    if (type === "error") showEnd();
    setTimeout(poll, POLL);
  };
  document.head.append(script);
}

addEventListener("pointerdown", () => (isPointerDown = true), true);
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (isPointerDown = false), true);
poll();
