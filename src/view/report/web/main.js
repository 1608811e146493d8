/* Joins the parts. Every change goes to the view, and `refresh` then draws the page from it. */

const CANVAS = /** @type {HTMLCanvasElement} */ (element("chart"));
const FIT = /** @type {HTMLInputElement} */ (element("fit"));

let view = makeView(PAGE.atlases[0]);

/** @type {Chart} there whenever the canvas is shown */
let chart;

function refresh() {
  view.fits = FIT.checked;
  if (view.x) {
    chart = drawChart(view, view.x, CANVAS);
    updateSliders(view);
    showKey(view);
    const rulers = rulersOf(view);
    CANVAS.setAttribute("aria-label",
                        `${view.field.name} over ${rulers.map(({column}) => column.name).join(" and ")}`);
    CANVAS.style.touchAction = rulers.every((ruler) => ruler.span === ruler.whole) ? "manipulation" : "none";
    say("announcement", describePlace(view, view.place).join(", "));
    say("tooltip", "");
  }
  showValues(view);
  showMethod(view);
  showConvergence(view);
}

/** @param {Atlas} atlas */
function openAtlas(atlas) {
  view = makeView(atlas);
  selectOf("atlas").selectedIndex = PAGE.atlases.indexOf(atlas);
  showAbout(atlas, visit);
  makeControls(view, refresh);
}

/** @type {Visit} a region fills about a third of the chart */
function visit(atlas, place, region) {
  if (atlas !== view.atlas) {
    openAtlas(atlas);
  }
  for (const ruler of rulersOf(view)) {
    const bounds = region && region.bounds.find(({column}) => atlas.columns[column] === ruler.column);
    if (bounds && ruler.column.spacing !== "classes") {
      const [low, high] = [bounds.low, bounds.high].map((end) => positionOf(ruler.column, fromReal(end)));
      const length = Math.max(3 * (high - low), (ruler.whole[1] - ruler.whole[0]) / 10);
      setSpan(ruler, (low + high - length) / 2, length);
    }
  }
  choosePlace(view, place);
  refresh();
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
    refresh();
  });
}

bind("atlas", "change", () => openAtlas(PAGE.atlases[selectOf("atlas").selectedIndex]));
bind("field", "change", () => setField(view, fieldsOf(view.atlas)[selectOf("field").selectedIndex]));
for (const side of /** @type {const} */ (["x", "y"])) {
  bind(`${side}-axis`, "change", () => {
    chooseAxis(view, side);
    makeControls(view, refresh);
  });
}
bind("zoom-in", "click", () => zoomChart(chart, ZOOM_STEP));
bind("zoom-out", "click", () => zoomChart(chart, 1 / ZOOM_STEP));
bind("zoom-reset", "click", () => showAll(view));
bind("go-best", "click", () => chooseBest(view));
FIT.addEventListener("change", refresh);
addEventListener("resize", refresh);
listenToChart(CANVAS, () => chart, refresh);

fillSelect("atlas", PAGE.atlases.map((atlas) => atlas.name), 0);
element("atlas-choice").hidden = PAGE.atlases.length < 2;
showFamilies(visit);
openAtlas(PAGE.atlases[0]);
refresh();
