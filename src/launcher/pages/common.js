const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);

// Strings among the children become text, never markup.
function element(tag, properties = {}, children = []) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) made.append(child);
  return made;
}

function messageLine(text) {
  const className = text.startsWith("error") ? "bad" : text.startsWith("warning") ? "warn" : "faint";
  return element("pre", { className }, [text]);
}

function foldedSection(title, children, open = true) {
  return element("details", { open }, [element("summary", {}, [title]), ...children]);
}

async function unpack(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = letters.charCodeAt(index);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

function loadImage(src) {
  return new Promise((onload, onerror) => element("img", { src, onload: (event) => onload(event.target), onerror }));
}

function colorAt(canvas, [x, y]) {
  const [red, green, blue] = canvas.getContext("2d").getImageData(x, y, 1, 1).data;
  return `rgb(${red}, ${green}, ${blue})`;
}

// Zooms and scrolls some canvases as one. Each is alone in its viewport.
class Zoom {
  static MOST = 64;
  static LEAST = 1 / 16;

  // `describe` is given the pixel under the pointer.
  constructor(canvases, describe) {
    this.canvases = canvases;
    this.scale = 1;
    this.label = element("span", { className: "faint" });
    const readout = element("output");
    const button = (text, title, onclick) => element("button", { title, onclick }, [text]);
    this.tools = element("div", { className: "tools" }, [
      button("−", "Zoom out", () => this.set(this.scale / 2)),
      button("+", "Zoom in; or click the picture", () => this.set(this.scale * 2)),
      button("Fit", "Show the whole picture", () => this.fit()),
      button("1:1", "True size", () => this.set(1)),
      this.label,
      readout,
    ]);
    for (const canvas of canvases) {
      const pixel = (event) => [event.offsetX, event.offsetY].map((offset) => Math.floor(offset / this.scale));
      canvas.onmousemove = (event) => (readout.value = `${pixel(event).join(",")}  ${describe(pixel(event))}`);
      canvas.onclick = (event) => this.set(event.shiftKey ? this.scale / 2 : this.scale * 2, pixel(event));
      canvas.parentElement.onscroll = ({ target }) => this.scrollTo(target.scrollLeft, target.scrollTop);
    }
  }

  scrollTo(left, top) {
    for (const canvas of this.canvases) canvas.parentElement.scrollTo(left, top);
  }

  middle() {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.canvases[0].parentElement;
    return [(scrollLeft + clientWidth / 2) / this.scale, (scrollTop + clientHeight / 2) / this.scale];
  }

  set(scale, [x, y] = this.middle()) {
    this.scale = Math.min(Math.max(scale, Zoom.LEAST), Zoom.MOST);
    for (const canvas of this.canvases) canvas.style.width = `${canvas.width * this.scale}px`;
    this.label.textContent = `${Math.round(this.scale * 100)}%`;
    const { clientWidth, clientHeight } = this.canvases[0].parentElement;
    this.scrollTo((x + 0.5) * this.scale - clientWidth / 2, (y + 0.5) * this.scale - clientHeight / 2);
  }

  // Much enlarged pixels stay square and equal.
  fit() {
    const { width, height, parentElement } = this.canvases[0];
    const scale = Math.min((parentElement.offsetWidth - 4) / width, (0.68 * window.innerHeight) / height);
    this.set(scale > 3 ? Math.floor(scale) : scale);
  }
}
