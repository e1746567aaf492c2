// Shows the chosen seed, and only the fields that the choices call for.

const form = document.getElementById("launch");

function update() {
  for (const part of form.querySelectorAll("[data-seed]")) {
    part.hidden = part.dataset.seed !== form.elements.seed.value;
    const preview = part.querySelector("template");
    if (preview && !part.hidden) {
      preview.replaceWith(preview.content);
      window.typeset(part).then(() => window.fitFormulas(part));
    }
  }
  document.getElementById("pattern").hidden = form.elements.ansatz.value !== "pattern";
}

form.addEventListener("change", update);
addEventListener("pageshow", update); // after the browser has restored the fields
update();
