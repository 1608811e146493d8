/* Joins the parts. Every change goes to the view, and `redraw` then draws the page from it. */

const CANVAS = /** @type {HTMLCanvasElement} */ (element("chart"));
const FIT = /** @type {HTMLInputElement} */ (element("fit"));

let shown = makeView(PAGE.atlases[0]);

/** @type {Chart} there whenever the canvas is shown */
let drawn;

function redraw() {
  shown.fits = FIT.checked;
  if (shown.x) {
    drawn = drawChart(shown, shown.x, CANVAS);
    updateSliders(shown);
    showKey(shown);
    const rulers = rulersOf(shown);
    CANVAS.setAttribute("aria-label",
                        `${shown.field.name} over ${rulers.map(({column}) => column.name).join(" and ")}`);
    CANVAS.style.touchAction = rulers.every((ruler) => ruler.span === ruler.whole) ? "manipulation" : "none";
    say("announcement", describePlace(shown, shown.place).join(", "));
    say("tooltip", "");
  }
  showValues(shown);
  showMethod(shown);
  showConvergence(shown);
}

/** @param {Atlas} atlas */
function openAtlas(atlas) {
  shown = makeView(atlas);
  selectOf("atlas").selectedIndex = PAGE.atlases.indexOf(atlas);
  showAbout(atlas, goTo);
  makeControls(shown, redraw);
}

/** @type {Visit} a region fills about a third of the chart */
function goTo(atlas, place, region) {
  if (atlas !== shown.atlas) {
    openAtlas(atlas);
  }
  for (const ruler of rulersOf(shown)) {
    const bounds = region && region.bounds.find(({column}) => atlas.columns[column] === ruler.column);
    if (bounds && ruler.column.spacing !== "classes") {
      const [low, high] = [bounds.low, bounds.high].map((end) => positionOf(ruler.column, fromReal(end)));
      const length = Math.max(3 * (high - low), (ruler.whole[1] - ruler.whole[0]) / 10);
      setSpan(ruler, (low + high - length) / 2, length);
    }
  }
  choosePlace(shown, place);
  redraw();
  CANVAS.focus();
}

/**
 * @param {string} id
 * @param {"click" | "change"} event
 * @param {() => void} change
 */
function bind(id, event, change) {
  element(id).addEventListener(event, () => {
    change();
    redraw();
  });
}

bind("atlas", "change", () => openAtlas(PAGE.atlases[selectOf("atlas").selectedIndex]));
bind("field", "change", () => setField(shown, fieldsOf(shown.atlas)[selectOf("field").selectedIndex]));
for (const side of /** @type {const} */ (["x", "y"])) {
  bind(`${side}-axis`, "change", () => {
    chooseAxis(shown, side);
    makeControls(shown, redraw);
  });
}
bind("zoom-in", "click", () => zoomChart(drawn, ZOOM_STEP));
bind("zoom-out", "click", () => zoomChart(drawn, 1 / ZOOM_STEP));
bind("zoom-reset", "click", () => showAll(shown));
bind("go-best", "click", () => chooseBest(shown));
FIT.addEventListener("change", redraw);
addEventListener("resize", redraw);
listenToChart(CANVAS, () => drawn, redraw);

fillSelect("atlas", PAGE.atlases.map((atlas) => atlas.name), 0);
element("atlas-choice").hidden = PAGE.atlases.length < 2;
showFamilies(goTo);
openAtlas(PAGE.atlases[0]);
redraw();
