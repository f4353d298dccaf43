// Draws each .plot from the figure that it holds as JSON.
function drawPlots(within) {
  for (const plot of within.querySelectorAll(".plot:not(.js-plotly-plot)")) {
    const { data, layout } = JSON.parse(plot.querySelector("script").textContent);
    Plotly.newPlot(plot, data, layout, {
      responsive: true,
      displaylogo: false,
      modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
      toImageButtonOptions: { filename: plot.id, scale: 2 },
    });
  }
}

drawPlots(document);
