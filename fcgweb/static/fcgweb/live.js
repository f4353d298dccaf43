// A live figure that could not be renewed must not pass for that of the current inputs.
function outOfDate({ detail }) {
  if (detail.requestConfig.verb !== "post") return;
  const note = { className: "help", textContent: "The server did not answer. Your inputs are kept." };
  detail.target.replaceChildren(Object.assign(document.createElement("p"), note));
}

document.addEventListener("htmx:sendError", outOfDate);
document.addEventListener("htmx:responseError", outOfDate);
document.addEventListener("htmx:beforeSwap", (event) => {
  if (!new URL(event.detail.xhr.responseURL).pathname.includes("/sign-in/")) return;
  event.detail.shouldSwap = false;
  outOfDate(event);
});
