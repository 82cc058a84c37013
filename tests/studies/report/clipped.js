// Lists every text on the page that is cut off, or that a plot's buttons or another cell would cover.
() => {
  const faults = [], slack = 1;
  const inside = (a, b) =>
    a.left >= b.left - slack && a.right <= b.right + slack && a.top >= b.top - slack && a.bottom <= b.bottom + slack;
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack;
  const across = ({ left, right }) => ({ left, right, top: -Infinity, bottom: Infinity });
  const page = across({ left: 0, right: document.documentElement.clientWidth });
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode, parent = node.parentElement, text = node.data.trim();
    if (!text || !parent.closest("main, nav, aside") || parent.closest("script, style, noscript")) continue;
    const range = document.createRange();
    range.selectNode(node);
    const box = range.getBoundingClientRect(), plot = parent.closest(".plot");
    if (!box.width) continue;
    const frames = [".scroll", ".card", "td, th", "nav div"].map((frame) => parent.closest(frame)).filter(Boolean);
    const bounds = [page, ...frames.map((frame) => across(frame.getBoundingClientRect()))];
    if (plot) bounds.push(parent.closest(".main-svg").getBoundingClientRect());
    if (!bounds.every((bound) => inside(box, bound))) faults.push(`cut off in #${parent.closest("[id]:not(svg *)").id}: ${text}`);
    const buttons = plot ? [...plot.querySelectorAll(".modebar-btn")] : [];
    if (buttons.some((button) => overlap(box, button.getBoundingClientRect()))) faults.push(`under the buttons: ${text}`);
  }
  if (document.documentElement.scrollWidth > page.right) faults.push("the page scrolls sideways");
  return faults;
}
