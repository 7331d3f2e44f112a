const RUN_HEADER_BYTES = 8;
const PREVIEW_SIDES = { least: 32, most: 192 };

// Every clear and draw, with its surface and the place of its patch.
const commands = [];
for (const surface of data.surfaces) {
  surface.runs = await unpack(surface.runs);
  let start = 0;
  for (const [index, entry] of surface.entries.entries()) {
    commands.push(Object.assign(entry, { surface, index, start }));
    start += entry.patch?.bytes ?? 0;
  }
}

// The picture of one canvas, brought up to any command by applying patches.
class Replay {
  constructor(surface, canvas) {
    Object.assign(this, { surface, canvas });
    this.image = new ImageData(...surface.canvases[canvas].size.map((side) => Math.max(side, 1)));
    this.rewind();
  }

  rewind() {
    this.next = 0;
    new Uint32Array(this.image.data.buffer).fill(0xff000000);
  }

  // To just before the surface's command of this index.
  seek(index) {
    if (index < this.next) this.rewind();
    for (; this.next < index; this.next++) {
      const entry = this.surface.entries[this.next];
      if (entry.canvas === this.canvas && entry.patch) this.apply(entry);
    }
  }

  apply({ start, patch }) {
    const runs = this.surface.runs;
    const words = new DataView(runs.buffer);
    const pixels = this.image.data;
    for (let from = start; from < start + patch.bytes; ) {
      let to = 4 * words.getUint32(from, true);
      const end = to + 4 * words.getUint32(from + 4, true);
      for (from += RUN_HEADER_BYTES; to < end; from += 3, to += 4) {
        pixels[to] = runs[from];
        pixels[to + 1] = runs[from + 1];
        pixels[to + 2] = runs[from + 2];
      }
    }
  }
}

function dimUnchanged(before, after) {
  const dimmed = new ImageData(after.data.slice(), after.width);
  const words = new Uint32Array(dimmed.data.buffer);
  new Uint32Array(before.buffer).forEach((word, pixel) => {
    if (word === words[pixel]) words[pixel] = 0xff000000 | ((word >> 2) & 0x3f3f3f);
  });
  return dimmed;
}

const canvas = byId("picture");
const zoom = new Zoom([canvas], (pixel) => colorAt(canvas, pixel));
const wholeFrame = await loadImage(data.picture);
let replay = null;

function resize({ width, height }) {
  if (canvas.width === width && canvas.height === height && canvas.style.width) return;
  Object.assign(canvas, { width, height });
  zoom.fit();
}

function showPicture(command) {
  if (replay?.surface !== command.surface || replay.canvas !== command.canvas) {
    replay = new Replay(command.surface, command.canvas);
  }
  let before = null;
  if (byId("highlight").checked) {
    replay.seek(command.index);
    before = replay.image.data.slice();
  }
  replay.seek(command.index + 1);
  resize(replay.image);
  canvas.getContext("2d").putImageData(before ? dimUnchanged(before, replay.image) : replay.image, 0, 0);

  const { title, size } = command.surface.canvases[command.canvas];
  const change = command.patch ? `${command.patch.changed} pixels changed` : "no picture was kept: this is an earlier one";
  byId("caption").value = `${title}, ${size.join("x")}: ${change}`;
}

function table(facts) {
  const row = ({ name, value }) => element("tr", {}, [element("td", {}, [name]), element("td", {}, [value])]);
  return element("table", {}, facts.map(row));
}

function levelFigure({ title, size, picture }) {
  const caption = element("figcaption", {}, [title]);
  if (!picture) return element("figure", {}, [caption]);
  const longest = Math.max(...size);
  const scale = Math.min(Math.max(longest, PREVIEW_SIDES.least), PREVIEW_SIDES.most) / longest;
  const [width, height] = size.map((side) => Math.max(Math.round(side * scale), 8));
  return element("figure", {}, [element("img", { src: picture, alt: title, width, height }), caption]);
}

function listing(source) {
  const lines = source.split("\n").map((line) => element("span", {}, [`${line}\n`]));
  return element("pre", { className: "source" }, lines);
}

// A section stays as the user left it, from one command to the next.
const isOpen = new Map();

function section(title, children) {
  if (children.length === 0) return "";
  const details = foldedSection(title, children, isOpen.get(title) ?? true);
  details.ontoggle = () => isOpen.set(title, details.open);
  return details;
}

function showDetails(command) {
  const { facts, textures, shaders } = command.surface;
  const heading = (text) => element("h3", {}, [text]);
  const factTable = (numbers) => (numbers.length ? [table(numbers.map((number) => facts[number]))] : []);
  const texture = (use) => [
    heading(use.title),
    element("div", { className: "levels" }, textures[use.texture].map(levelFigure)),
    ...factTable(use.facts),
  ];
  const shader = (number) => [heading(shaders[number].title), listing(shaders[number].source)];
  const event = ({ title, steps }) => [heading(title), table(steps)];
  byId("details").replaceChildren(
    element("h2", {}, [`#${command.number} ${command.title}`]),
    element("pre", { className: "faint" }, [command.groups.join(" > ")]),
    section("Warnings", command.warnings.map(messageLine)),
    section(`Pixel ${data.pixel}`, (command.events ?? []).flatMap(event)),
    section("Textures", command.textures.flatMap(texture)),
    section("State that is not the default", factTable(command.state)),
    section("Vertex arrays", factTable(command.arrays)),
    section("Uniforms", factTable(command.uniforms)),
    section("Shaders", command.shaders.flatMap(shader)),
  );
}

function showWholeFrame() {
  resize(wholeFrame);
  canvas.getContext("2d").drawImage(wholeFrame, 0, 0);
  byId("caption").value = `the finished frame, ${data.size.join("x")}`;
  const omitted = data.surfaces.reduce((sum, surface) => sum + surface.omitted, 0);
  const summary = `${commands.length} clears and draws` + (omitted ? `, and ${omitted} more that are left out` : "");
  byId("details").replaceChildren(
    element("h2", {}, ["The finished frame"]),
    element("p", {}, [`${summary}. Choose one, and step with the arrow keys.`]),
    section("Messages since the program began", data.messages.map(messageLine)),
  );
}

const list = byId("commands");

function show() {
  const command = commands[list.value];
  if (!command) return showWholeFrame();
  showPicture(command);
  showDetails(command);
}

function option(command, value) {
  const { title, is_surface } = command.surface.canvases[command.canvas];
  const hasWarning = command.warnings.length > 0;
  const parts = [`${command.number} ${command.title}`, ...command.groups.slice(-1), ...(is_surface ? [] : [title])];
  const text = (hasWarning ? "! " : "") + parts.join(" | ");
  const className = hasWarning ? "warn" : command.patch?.changed === 0 ? "faint" : "";
  const made = element("option", { value, className, title: text }, [text]);
  const words = [text, ...command.groups, ...command.warnings, ...command.textures.map((use) => use.title)];
  return Object.assign(made, { words: words.join("\n").toLowerCase(), surface: command.surface });
}

const options = commands.map(option);

function fillList() {
  const wanted = byId("filter").value.toLowerCase();
  const group = (surface, index) => {
    const label = index === 0 ? "Clears and draws" : `Subwindow at ${surface.origin}`;
    const members = options.filter((option) => option.surface === surface && option.words.includes(wanted));
    return element("optgroup", { label }, members);
  };
  list.replaceChildren(element("option", { value: "frame" }, ["The finished frame"]), ...data.surfaces.map(group));
}

// The address may name a command, as in frame.html#12. Otherwise the first with a warning is shown.
function choose() {
  const named = commands.findIndex((command) => `#${command.number}` === location.hash);
  const index = named >= 0 ? named : commands.findIndex((command) => command.warnings.length > 0);
  list.value = index >= 0 ? index : "frame";
  list.selectedOptions[0]?.scrollIntoView({ block: "center" });
  show();
}

byId("title").textContent = `Frame ${data.frame}`;
byId("command").textContent = data.command;
byId("viewport").before(zoom.tools);
byId("filter").oninput = fillList;
byId("highlight").onchange = show;
list.onchange = show;
window.onhashchange = choose;
fillList();
choose();
list.focus();
document.body.dataset.ready = "true";
