"use strict";

// Below this a formula is no longer legible, and scrolls instead.
const SMALLEST_PIXELS = 8;

/** Shrink each .fit formula in an element until it fits its box. */
window.fitFormulas = (element) => {
  const boxes = [...element.querySelectorAll(".fit")];
  // Writes and reads are kept apart, so that the page is laid out once.
  for (const box of boxes) box.style.fontSize = "";
  const wide = boxes.filter((box) => box.scrollWidth > box.clientWidth);
  const sizes = wide.map(
    (box) => (0.97 * parseFloat(getComputedStyle(box).fontSize) * box.clientWidth) / box.scrollWidth,
  );
  wide.forEach((box, index) => (box.style.fontSize = `${Math.max(SMALLEST_PIXELS, sizes[index])}px`));
  for (const box of wide.filter((box) => box.scrollWidth > box.clientWidth + 1)) box.tabIndex = 0;
};

addEventListener("DOMContentLoaded", async () => {
  await window.typeset(document.body);
  await document.fonts.ready;
  let width;
  new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width === width) return;
    width = contentRect.width;
    requestAnimationFrame(() => {
      window.fitFormulas(document.body);
      document.body.dataset.fitted = "";
    });
  }).observe(document.querySelector("main"));
  // Typesetting has moved what the address points at.
  if (scrollY > 0) document.querySelector(":target")?.scrollIntoView();
});

// Keep the address of a filtered list short enough to quote.
document.querySelector("form.filters")?.addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) if (!value) formData.delete(name);
});
