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

let nextRow = 1e6; // Above any row from the server, which renumbers them in order.

function addRow(rows) {
  const body = rows.querySelector("tbody");
  const html = rows.querySelector("template").innerHTML.replaceAll(".ROW.", `.${nextRow++}.`);
  body.insertAdjacentHTML("beforeend", html.trim());
  body.lastElementChild.querySelector("input").focus();
}

for (const form of document.forms) {
  showChosen(form);
  // Going back, a browser restores the selects only after this script has run.
  window.addEventListener("pageshow", () => showChosen(form));
  form.addEventListener("change", () => showChosen(form));
  form.addEventListener("input", (event) => share(form, event.target));
  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add-row]")) addRow(target.closest(".rows"));
    if (target.matches("[data-remove-row]")) target.closest("tr").remove();
  });
  form.addEventListener("submit", (event) => {
    if (form.dataset.confirm && !confirm(form.dataset.confirm)) event.preventDefault();
  });
}
