// Tables of inputs. The server takes their rows in the order in which they stand.
let nextRow = 1e6; // Above any row from the server.

const controls = (row) => [...row.querySelectorAll("input, select")];
const nameOf = (control) => control.name.split(".").pop();

function newRow(rows) {
  const holder = document.createElement("tbody");
  holder.innerHTML = rows.querySelector("template").innerHTML.replaceAll(".ROW.", `.${nextRow++}.`);
  return holder.firstElementChild;
}

// Each returns what to focus.
const ACTIONS = {
  add: (rows) => controls(rows.querySelector("tbody").appendChild(newRow(rows)))[0],
  up: (rows, row) => row.previousElementSibling && row.after(row.previousElementSibling),
  down: (rows, row) => row.nextElementSibling && row.before(row.nextElementSibling),
  duplicate(rows, row) {
    const twin = newRow(rows);
    controls(twin).forEach((control, index) => (control.value = controls(row)[index].value));
    row.after(twin);
    return controls(twin)[0];
  },
  remove(rows, row) {
    row.remove();
    return rows.querySelector("[data-row=add]");
  },
};

// As in a spreadsheet, the cells fill the rows from this one down.
async function paste(rows, input, text) {
  let row = input.closest("tr");
  const names = controls(row).filter((each) => each.type === "text").map(nameOf).join(" ");
  const { csrfmiddlewaretoken: token } = input.form.elements;
  const body = new URLSearchParams({ text, names, first: nameOf(input), [token.name]: token.value });
  const answer = await fetch(rows.dataset.paste, { method: "POST", body })
    .then((response) => response.json())
    .catch(() => ({ problem: "Nothing was pasted: the server did not answer." }));
  rows.querySelector("[data-paste-problem]").textContent = answer.problem ?? "";
  for (const values of answer.rows ?? []) {
    row ??= rows.querySelector("tbody").appendChild(newRow(rows));
    for (const control of controls(row)) control.value = values[nameOf(control)] ?? control.value;
    row = row.nextElementSibling;
  }
}

for (const rows of document.querySelectorAll(".rows")) {
  const changed = () => rows.dispatchEvent(new Event("input", { bubbles: true }));
  rows.addEventListener("click", ({ target }) => {
    if (!target.dataset.row) return;
    ACTIONS[target.dataset.row](rows, target.closest("tr"))?.focus();
    changed();
  });
  rows.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text");
    if (event.target.type !== "text" || !/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    paste(rows, event.target, text).then(changed);
  });
}
