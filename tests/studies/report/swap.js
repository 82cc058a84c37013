// Puts another report's body into the open page, where plotly is loaded already.
([body, isPruned]) => {
  removeEventListener("resize", layOut); // That of the report that the page was opened with.
  window.listeners?.abort();
  window.listeners = new AbortController();
  document.querySelectorAll(".js-plotly-plot").forEach((plot) => Plotly.purge(plot));
  document.body.innerHTML = body;
  delete document.body.dataset.drawn;
  // The plots of one input each differ only in their titles, so a card keeps the one with the longest.
  const titles = (plot) => Object.values(JSON.parse(plot.nextElementSibling.textContent).layout)
    .map((axis) => axis?.title?.text ?? "").join("").length;
  if (!isPruned) return;
  for (const card of document.querySelectorAll(":is(#inputs, #history) figure")) {
    const plots = [...card.querySelectorAll(".plot")].sort((a, b) => titles(b) - titles(a));
    plots.slice(1).forEach((plot) => plot.parentNode.remove());
  }
}
