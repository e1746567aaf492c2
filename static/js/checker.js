"use strict";

// The pages work without this. It adds the live preview, reading a file into the text, and copying.
(() => {
  const PAUSE = 500; // milliseconds without typing before the preview is asked for
  const form = document.querySelector("form.checker");
  const progress = form.querySelector(".progress");
  const result = document.querySelector("#result");
  document.body.classList.add("scripting");

  class Preview {
    constructor(paste) {
      this.paste = paste;
      this.text = paste.querySelector("textarea");
      this.file = paste.querySelector("input[type=file]");
      this.panel = paste.querySelector(".reading");
      this.edits = 0;
      this.text.addEventListener("input", () => this.edited(PAUSE));
      paste.addEventListener("change", ({ target }) => target !== this.text && this.edited(0));
      this.panel.addEventListener("click", ({ target }) => {
        if (target.dataset.offset) this.select(Number(target.dataset.offset));
      });
      // After a link that fills in only one side, or when the browser has restored the text.
      if (this.text.value && this.panel.querySelector(".blank")) this.refresh();
    }

    edited(pause) {
      this.edits += 1;
      result?.classList.add("stale");
      if (result) progress.textContent = "The result below is for the earlier input.";
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.refresh(), pause);
    }

    /** One request at a time; an answer to input that has changed since is asked for again. */
    async refresh() {
      if (this.panel.ariaBusy === "true") return;
      const edits = this.edits;
      this.panel.ariaBusy = "true";
      const answer = await this.ask();
      this.panel.ariaBusy = "false";
      if (edits !== this.edits) return this.refresh();
      if (!answer) {
        progress.textContent = "The preview could not be updated just now.";
        return;
      }
      if (this.file.files.length) {
        this.text.value = answer.text;
        this.file.value = "";
      }
      if (!result) progress.textContent = "";
      await this.show(answer.html);
    }

    async ask() {
      const body = new FormData();
      body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
      for (const { name, value } of this.paste.querySelectorAll("textarea, .reading [name]")) body.append(name, value);
      if (this.file.files.length) body.append(this.file.name, this.file.files[0]);
      try {
        const response = await fetch(this.paste.dataset.reading, { method: "POST", body });
        return response.ok ? await response.json() : null;
      } catch {
        return null;
      }
    }

    async show(html) {
      const focused = this.panel.contains(document.activeElement) && document.activeElement.id;
      this.panel.innerHTML = html;
      if (focused) document.getElementById(focused)?.focus();
      await window.typeset(this.panel);
      await document.fonts.ready;
      window.fitFormulas(this.panel);
    }

    /** The server counts characters, and a text area UTF-16 units. */
    select(offset) {
      const characters = [...this.text.value];
      const start = characters.slice(0, offset).join("").length;
      this.text.setSelectionRange(start, start + (characters[offset] ?? "").length);
      this.text.focus();
    }
  }

  async function copy(button) {
    const source = document.querySelector(button.dataset.copy);
    const label = (button.dataset.label ??= button.textContent);
    try {
      await navigator.clipboard.writeText(source.href ?? source.textContent);
      button.textContent = "Copied";
    } catch {
      button.textContent = "The browser refused to copy";
    }
    setTimeout(() => (button.textContent = label), 2000);
  }

  for (const paste of form.querySelectorAll(".paste")) new Preview(paste);
  for (const button of document.querySelectorAll("[data-copy]")) {
    button.addEventListener("click", () => copy(button));
  }

  // A formula in a closed fold has no width to be fitted to.
  document.addEventListener("toggle", ({ target }) => window.fitFormulas(target), true);

  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  form.addEventListener("submit", () => {
    progress.textContent = "Working…";
  });
  addEventListener("pageshow", ({ persisted }) => {
    if (persisted) progress.textContent = "";
  });

  // So that reloading, going back and bookmarking all bring this result again.
  const link = document.querySelector(".permalink");
  if (link && link.href.length < 8000) history.replaceState(null, "", link.href + location.hash);
})();
