// Typesets the maths and draws the charts. The body gets data-ready once every chart is drawn.
(async () => {
  for (const node of document.querySelectorAll(".math")) {
    const tex = node.textContent.trim().replace(/^\\[([]|\\[)\]]$/g, "");
    const displayMode = node.tagName === "DIV" || node.classList.contains("display");
    katex.render(tex, node, { displayMode, throwOnError: false, strict: "ignore" });
  }

  const plots = [...document.querySelectorAll(".chart")].map((node) => {
    const { data, layout, config } = JSON.parse(node.firstElementChild.textContent);
    delete layout.width;
    layout.height = layout.height ?? 400;
    if (node.closest(".panels").children.length > 1) layout.height = Math.round(layout.height * 0.8);
    // Room is made for every chart first, so that the text does not jump as they are drawn.
    node.style.height = `${layout.height}px`;
    // On a touch screen a drag has to scroll the page, not zoom the chart.
    if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
    if ("synthetic" in document.body.dataset) {
      // Inside the chart, so that a saved picture says it too.
      layout.annotations = [...(layout.annotations ?? []), {
        text: "SYNTHETIC DATA", xref: "paper", yref: "paper", x: 0.5, y: 0.5, showarrow: false,
        font: { size: 22, color: "rgba(150, 60, 0, 0.28)" },
      }];
    }
    return { node, data, layout, config: { ...config, responsive: true } };
  });

  for (const { node, data, layout, config } of plots) {
    await Plotly.newPlot(node, data, layout, config);
    await new Promise((painted) => setTimeout(painted));
  }
  document.body.dataset.ready = "";
})();
