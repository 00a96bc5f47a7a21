// Typesets the maths and draws the charts. The body gets data-ready once every chart is drawn.
(async () => {
  for (const node of document.querySelectorAll(".math")) {
    const tex = node.textContent.trim().replace(/^\\[([]|\\[)\]]$/g, "");
    const displayMode = node.tagName === "DIV" || node.classList.contains("display");
    katex.render(tex, node, { displayMode, throwOnError: false, strict: "ignore" });
  }

  for (const table of document.querySelectorAll("table.sortable")) {
    table.querySelectorAll("th").forEach((heading, column) => heading.addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      const rows = [...table.tBodies[0].rows].map((row) => ({ row, text: row.cells[column].textContent, number: Number(row.cells[column].dataset.number) }));
      // Numbers come first whichever way they are sorted, so that runs without a value stay at the end.
      rows.sort((a, b) => isNaN(a.number) - isNaN(b.number) || sign * (isNaN(a.number) ? a.text.localeCompare(b.text, "en") : a.number - b.number));
      rows.forEach(({ row }) => table.tBodies[0].append(row));
    }));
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
