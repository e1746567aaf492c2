"use strict";

// Without this script the links download; with it they show the text first, to copy or save.
(() => {
  const links = [...document.querySelectorAll(".downloads > .actions a")];
  const listing = document.querySelector(".downloads .listing");
  const text = listing.querySelector("pre");
  const status = listing.querySelector("[role=status]");
  const copy = listing.querySelector("button");

  async function show(link) {
    for (const other of links) other.removeAttribute("aria-current");
    link.setAttribute("aria-current", "true");
    const response = await fetch(link.href).catch(() => null);
    const content = response?.ok ? await response.text() : "";
    if (!link.hasAttribute("aria-current")) return;
    text.textContent = content;
    status.textContent = content ? "" : "The site did not answer. Try again.";
    copy.disabled = !content;
    listing.querySelector("a").href = link.href;
    listing.hidden = false;
  }

  for (const link of links) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      show(link);
    });
  }

  copy.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text.textContent);
      status.textContent = "Copied.";
    } catch {
      getSelection().selectAllChildren(text);
      status.textContent = "The browser keeps the clipboard closed. The text is selected for you.";
    }
  });

  show(links[0]);
})();
