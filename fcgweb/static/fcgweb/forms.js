// An element with data-when="NAME" data-is="A B" shows while the input NAME has the value A or B.
// A hidden fieldset is disabled too, so alternatives can share input names.
function showChosen(form) {
  for (const element of form.querySelectorAll("[data-when]")) {
    const control = form.querySelector(`[name="${element.dataset.when}"]:enabled`);
    const shown = element.dataset.is.split(" ").includes(control?.value);
    element.hidden = !shown;
    if (element instanceof HTMLFieldSetElement) element.disabled = !shown;
  }
}

// Alternatives that share an input, such as a width, keep what was typed in any of them.
function share(form, input) {
  if (input.type !== "text") return;
  for (const twin of form.querySelectorAll(`input[name="${input.name}"]`)) {
    if (twin !== input) twin.value = input.value;
  }
}

const MOST_BYTES = 500e6; // The server would refuse the whole form, and what is typed in it.
let edited = false;

for (const form of document.forms) {
  showChosen(form);
  // Going back, a browser restores the selects only after this script has run.
  window.addEventListener("pageshow", () => showChosen(form));
  form.addEventListener("input", ({ target }) => {
    edited = true;
    share(form, target);
    showChosen(form);
    if (target.files?.[0]?.size > MOST_BYTES) {
      alert(`${target.files[0].name} is larger than ${MOST_BYTES / 1e6} MB, so it cannot be sent.`);
      target.value = "";
    }
  });
  form.addEventListener("submit", (event) => {
    const unsaved = "leavesPage" in form.dataset && (edited || document.getElementById("problems"));
    const question = unsaved
      ? "This reloads the page, without what you have typed. Go on?"
      : (event.submitter?.dataset.confirm ?? form.dataset.confirm);
    if (question && !confirm(question)) event.preventDefault();
  });
}

// Each problem in the summary leads to its field.
for (const item of document.querySelectorAll("#problems [data-path]")) {
  const control = document.querySelector(`[name="${CSS.escape(item.dataset.path)}"]:enabled`);
  if (!control?.id) continue;
  const link = Object.assign(document.createElement("a"), { href: `#${control.id}` });
  link.append(...item.childNodes);
  item.append(link);
}
document.getElementById("problems")?.focus();

document.addEventListener("click", async ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.querySelector("summary").contains(target)) menu.open = false;
  }
  if (!target.dataset.copy) return;
  const text = document.getElementById(target.dataset.copy);
  getSelection().selectAllChildren(text);
  // Without HTTPS a browser has no clipboard to offer, and the text stays selected.
  const copied = await navigator.clipboard?.writeText(text.textContent).then(() => true, () => false);
  target.textContent = copied ? "Copied" : "Press Ctrl+C";
});
document.addEventListener("keydown", ({ key, target }) => {
  const menu = key === "Escape" && target.closest(".menu[open]");
  if (!menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});
