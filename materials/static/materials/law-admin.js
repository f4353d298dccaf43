// Shows the constants of the chosen kind of law, and hides the other kinds'.
document.addEventListener("DOMContentLoaded", () => {
  const kind = document.getElementById("id_kind");
  if (!kind) return;
  const update = () => {
    for (const { value } of kind.options) {
      document.querySelector(`.law-${value}`).hidden = value !== kind.value;
    }
  };
  kind.addEventListener("change", update);
  update();
});
