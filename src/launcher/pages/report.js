async function pane(caption, address) {
  const canvas = element("canvas");
  const image = await loadImage(address);
  Object.assign(canvas, { width: image.width, height: image.height });
  canvas.getContext("2d").drawImage(image, 0, 0);
  const viewport = element("div", { className: "viewport" }, [canvas]);
  return { caption, canvas, figure: element("figure", {}, [element("figcaption", {}, [caption]), viewport]) };
}

async function showComparison(comparison, exhibit) {
  const verdict = comparison.matches ? "matches" : "differs from";
  const heading = `Frame ${comparison.frame} ${verdict} ${comparison.golden}`;
  const section = element("section", {}, [element("h2", { className: comparison.matches ? "good" : "bad" }, [heading])]);
  byId("report").append(section);
  if (!exhibit) return;

  const captions = ["expected", "actual", "difference"].filter((caption) => exhibit[caption]);
  const panes = await Promise.all(captions.map((caption) => pane(caption, exhibit[caption])));
  const colors = (pixel) => panes.slice(0, 2).map(({ caption, canvas }) => `${caption} ${colorAt(canvas, pixel)}`);
  const zoom = new Zoom(panes.map(({ canvas }) => canvas), (pixel) => colors(pixel).join("  "));
  if (comparison.difference) {
    const onclick = () => zoom.set(16, comparison.difference.worst.place);
    zoom.label.before(element("button", { onclick }, ["Worst pixel"]));
  }
  section.append(zoom.tools, element("div", { className: "three" }, panes.map(({ figure }) => figure)));
  zoom.fit();
}

const { report, heading, exhibits } = data;
Object.assign(byId("outcome"), { textContent: heading, className: report.outcome === "passed" ? "good" : "bad" });
byId("command").textContent = `${report.command.join(" ")}  (${report.seconds.toFixed(2)} s)`;
if (report.message) byId("report").append(element("pre", {}, [report.message]));
for (const [index, comparison] of report.pictures.entries()) await showComparison(comparison, exhibits[index]);
if (report.gl_messages.length) byId("report").append(foldedSection("GL messages", report.gl_messages.map(messageLine)));
document.body.dataset.ready = "true";
