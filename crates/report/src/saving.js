// Saves a figure as a PNG for a slide, or its data as CSV.
(() => {
  /** Sharp on a full screen. */
  const PIXELS_WIDE = 2000;
  const FONT = "bold 15px Arial, Helvetica, 'Liberation Sans', sans-serif";
  const [MARGIN, LINE] = [8, 20];

  function save(name, blob) {
    const href = URL.createObjectURL(blob);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    // The browser needs the address until it has begun to save.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  /** Away from its page, a figure must say whom it is about. */
  function titleOf(figure) {
    const subject = figure.closest(".part")?.querySelector(".name") ?? figure.closest(".report").querySelector(".subject");
    return [subject, figure.querySelector("strong")].filter(Boolean).map((each) => each.textContent).join(": ");
  }

  function wrapped(text, pen, room) {
    const lines = [""];
    for (const { segment } of new Intl.Segmenter([], { granularity: "word" }).segment(text)) {
      if (pen.measureText(lines.at(-1) + segment).width > room) lines.push(segment.trimStart());
      else lines[lines.length - 1] += segment;
    }
    return lines;
  }

  async function picture(figure) {
    const svg = figure.querySelector("svg");
    const { width, height } = svg.viewBox.baseVal;
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
    await image.decode();
    const canvas = document.createElement("canvas");
    const pen = Object.assign(canvas.getContext("2d"), { font: FONT });
    const lines = wrapped(titleOf(figure), pen, width - 2 * MARGIN);
    const [scale, top] = [PIXELS_WIDE / width, MARGIN + LINE * lines.length];
    // A change of size clears the pen.
    Object.assign(canvas, { width: PIXELS_WIDE, height: Math.ceil(scale * (top + height)) });
    Object.assign(pen, { fillStyle: "#fff" }).fillRect(0, 0, canvas.width, canvas.height);
    Object.assign(pen, { fillStyle: "#1c2329", font: FONT, textBaseline: "top" }).scale(scale, scale);
    lines.forEach((line, index) => pen.fillText(line, MARGIN, MARGIN + LINE * index));
    pen.drawImage(image, 0, top, width, height);
    // Chrome's toBlob waits for idle time, which can be seven seconds in coming.
    const bytes = atob(canvas.toDataURL("image/png").split(",")[1]);
    return new Blob([Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))], { type: "image/png" });
  }

  document.addEventListener("click", async ({ target }) => {
    if (!target.matches?.(".report .saving button")) return;
    const figure = target.closest("figure");
    const stem = titleOf(figure).toLowerCase().replaceAll(/[^\p{L}\p{M}\p{N}]+/gu, "-").replace(/^-/, "").slice(0, 80);
    // Excel takes a file for UTF-8 only after a byte-order mark.
    const table = () => new Blob(["\uFEFF", figure.dataset.csv], { type: "text/csv" });
    save(`${stem}.${target.value}`, target.value === "png" ? await picture(figure) : table());
  });
})();
