// Clicks and drags on a test's plots fill in the form. The server does the rest when it is applied.
const form = document.getElementById("test-form");
const names = JSON.parse(document.getElementById("specimen-names").textContent);
const plots = [...document.querySelectorAll(".plot")];
const clicked = new Set();

function changed() {
  document.getElementById("unapplied").hidden = false;
  document.getElementById("fit-link").hidden = true;
}

function toggle(specimen, line) {
  const field = form.elements.excluded;
  const start = `${names[specimen]}:`;
  const rows = field.value.split("\n").filter((row) => row.trim());
  const own = rows.find((row) => row.startsWith(start)) ?? start;
  const lines = new Set(own.slice(start.length).match(/\d+/g) ?? []);
  if (!lines.delete(String(line))) lines.add(String(line));
  const kept = rows.filter((row) => row !== own);
  if (lines.size) kept.push(`${start} ${[...lines].sort((a, b) => a - b).join(", ")}`);
  field.value = kept.join("\n");
  if (!clicked.delete(`${specimen},${line}`)) clicked.add(`${specimen},${line}`);
  for (const plot of plots) ring(plot);
  changed();
}

// Rings the points whose state will change.
function ring(plot) {
  const marks = { x: [], y: [] };
  for (const trace of plot.data) {
    trace.customdata?.forEach((key, index) => {
      if (!clicked.has(String(key))) return;
      marks.x.push(trace.x[index]);
      marks.y.push(trace.y[index]);
    });
  }
  Plotly.restyle(plot, { x: [marks.x], y: [marks.y] }, plot.data.length - 1);
}

for (const plot of plots) {
  const marker = { symbol: "circle-open", size: 14, color: "#a92a1a", line: { width: 2 } };
  Plotly.addTraces(plot, { x: [], y: [], mode: "markers", marker, hoverinfo: "skip", showlegend: false });
  plot.on("plotly_click", ({ points }) => toggle(...points[0].customdata));
  plot.on("plotly_selected", (selection) => {
    if (!selection?.range) return;
    const [name, ends] = plot.id === "rates" ? ["delta_k_range", selection.range.x] : ["crack_range", selection.range.y];
    [...ends].sort((a, b) => a - b).forEach((end, index) => {
      form.elements[`${name}.${index}`].value = Number(Math.max(end, 0.001).toPrecision(4));
    });
    changed();
  });
}
form.addEventListener("input", changed);
