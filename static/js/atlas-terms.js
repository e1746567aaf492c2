"use strict";

// A link of class "term" points into the glossary; a click shows that definition in place.
(() => {
  let glossary;
  let open;

  function close() {
    open?.link.setAttribute("aria-expanded", "false");
    open?.box.remove();
    open = null;
  }

  async function definition(link) {
    glossary ??= fetch(link.pathname)
      .then((response) => response.text())
      .then((html) => new DOMParser().parseFromString(html, "text/html"));
    return (await glossary).getElementById(link.hash.slice(1)).cloneNode(true);
  }

  async function explain(link) {
    const box = await definition(link);
    close();
    box.removeAttribute("id");
    box.className = "panel definition";
    box.tabIndex = -1;
    document.body.append(box);
    const anchor = link.getBoundingClientRect();
    const left = Math.min(anchor.left, document.documentElement.clientWidth - box.offsetWidth - 16);
    box.style.left = `${Math.max(8, left) + scrollX}px`;
    box.style.top = `${anchor.bottom + scrollY + 6}px`;
    link.setAttribute("aria-expanded", "true");
    open = { link, box };
    box.focus();
    await window.typeset(box);
    window.fitFormulas?.(box);
  }

  document.addEventListener("click", (event) => {
    if (open?.box.contains(event.target)) return;
    const link = event.target.closest("a.term");
    const again = link && link === open?.link;
    close();
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (!again) explain(link).catch(() => location.assign(link.href));
  });

  document.addEventListener("keydown", (event) => {
    if (!open || !["Escape", "Tab"].includes(event.key)) return;
    open.link.focus();
    close();
  });
})();
