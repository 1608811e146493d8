/* The chart: a map of cells, a curve, or a scatter of samples, with its colour bar and its marks. */

/** @typedef {{view: View, x: Ruler, frame: Frame, scale: Side}} Chart */

const BAR_GAP = 12;
const BAR_WIDTH = 14;
const HATCH_SPACING = 6;
const HEIGHT_MARGIN = 0.06; /* of the scale, between a curve and the strips of special points */
const MOST_CURVE_DOTS = 60;

/**
 * The colour of a look's pattern at a pixel.
 * @param {Look} look
 * @param {number} x
 * @param {number} y
 */
function lookColour(look, x, y) {
  const rises = (look.hatch & 1) && (x + y) % HATCH_SPACING === 0;
  const falls = (look.hatch & 2) && (x - y) % HATCH_SPACING === 0;
  return rises || falls ? look.ink : look.fill;
}

/**
 * Fills a box, pixel by pixel.
 * @param {CanvasRenderingContext2D} pen
 * @param {Box} box
 * @param {(x: number, y: number) => number} colourAt from the box's top left corner
 */
function paintPixels(pen, box, colourAt) {
  const [width, height] =
      [box.right - box.left, box.bottom - box.top].map((size) => Math.max(1, Math.round(size)));
  const image = new ImageData(width, height);
  const bytes = new DataView(image.data.buffer);
  for (let k = 0; k < width * height; k++) {
    bytes.setUint32(4 * k, colourAt(k % width, Math.floor(k / width)) * 256 + 255);
  }
  const sheet = Object.assign(make("canvas"), {width, height});
  /** @type {CanvasRenderingContext2D} */ (sheet.getContext("2d")).putImageData(image, 0, 0);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(sheet, box.left, box.top);
}

/** @param {number} fraction */
function rampColour(fraction) {
  return PAGE.ramp[clamp(Math.floor(fraction * PAGE.ramp.length), 0, PAGE.ramp.length - 1)];
}

/**
 * @param {Chart} chart
 * @param {number} fraction
 */
function valueColour({view, scale}, fraction) {
  const {has_classes: hasClasses, ticks} = view.field.scale;
  return hasClasses ? ticks[clamp(Math.floor(fraction * ticks.length), 0, ticks.length - 1)].colour
                    : rampColour((fraction - scale.span[0]) / (scale.span[1] - scale.span[0]));
}

/**
 * @param {Ruler | null} ruler
 * @param {number} index
 */
function isInSpan(ruler, index) {
  return !ruler || (ruler.positions[index] >= ruler.span[0] && ruler.positions[index] <= ruler.span[1]);
}

/**
 * The field's scale in fractions. Fitted, it runs between the extreme points in view, and names their values.
 * @param {View} view
 */
function scaleSide(view) {
  const {field, shades} = view;
  let [least, most] = [-1, -1];
  if (view.fits && !field.scale.has_classes) {
    visitSlice(view, (place, i, j) => {
      if (Math.abs(fractionOf(shades[place]) - 0.5) < 1 && isInSpan(view.x, i) && isInSpan(view.y, j)) {
        least = least < 0 || shades[place] < shades[least] ? place : least;
        most = most < 0 || shades[place] > shades[most] ? place : most;
      }
    });
  }
  if (least < 0 || shades[least] === shades[most]) {
    return makeSide(field.label, [0, 1], field.scale.ticks);
  }
  const [low, high] = [least, most].map(
      (place) => ({at: fractionOf(shades[place]), label: roundedText(trackAt(field.track, place), 5)}));
  const margin = (high.at - low.at) / 10;
  const inner = field.scale.ticks.filter(({at}) => at > low.at + margin && at < high.at - margin);
  return makeSide(field.label, [low.at, high.at], [low, ...inner, high]);
}

/**
 * @param {Ruler} ruler
 * @param {number} pixels
 */
function rulerSide({column, span, positions}, pixels) {
  const wanted = clamp(Math.round(pixels / 90), 3, 8);
  if (column.spacing !== "classes") {
    return makeSide(column.label, span, (column.spacing === "log" ? logTicks : evenTicks)(span, wanted));
  }
  const ticks = Array.from(positions, (at) => ({at, label: valueText(column, trackAt(column.track, at))}));
  return makeSide(column.label, span, ticks);
}

/**
 * @param {Chart} chart
 * @param {Ruler} y
 */
function drawCells(chart, y) {
  const {view, frame, x} = chart;
  const {box} = frame;
  const corner = moveAlong(view.atlas, y.column, moveAlong(view.atlas, x.column, view.place, 0), 0);
  const [across, up] = [x, y].map((ruler) => strideOf(view.atlas, ruler.column));
  const columns =
      Array.from({length: box.right - box.left},
                 (_, i) => across * nearestIndex(x, positionsUnder(frame, box.left + i + 0.5, 0)[0]));
  const rows = Array.from({length: box.bottom - box.top},
                          (_, j) => up * nearestIndex(y, positionsUnder(frame, 0, box.top + j + 0.5)[1]));
  paintPixels(frame.pen, box, (i, j) => {
    const shade = view.shades[corner + columns[i] + rows[j]];
    return shade < PAGE.looks.length ? lookColour(PAGE.looks[shade], i, j)
                                     : valueColour(chart, fractionOf(shade));
  });
}

/**
 * Where a point is drawn. Without a second ruler, special points stand in strips beside the curve.
 * @param {Chart} chart
 * @param {number} place
 * @param {number} i its index on the first ruler
 * @param {number} j
 */
function spotOf({view, frame, x, scale}, place, i, j) {
  const look = view.field.scale.looks[view.shades[place]];
  const margin = 1.4 * HEIGHT_MARGIN * (scale.span[1] - scale.span[0]);
  const fraction =
      look ? clamp(look.at, scale.span[0] - margin, scale.span[1] + margin) : fractionOf(view.shades[place]);
  const height = view.y ? view.y.positions[j] : fraction;
  return [pixelX(frame, x.positions[i]), pixelY(frame, height)];
}

/**
 * @param {Chart} chart
 * @param {number} place
 */
function spotAt(chart, place) {
  const [i, j] = rulersOf(chart.view).map((ruler) => indexOn(chart.view.atlas, ruler.column, place));
  return spotOf(chart, place, i, j);
}

/** @param {Chart} chart */
function drawStrips(chart) {
  const {view, frame, x} = chart;
  const half = 4;
  for (let left = frame.box.left; left < frame.box.right; left++) {
    const index = nearestIndex(x, positionsUnder(frame, left + 0.5, 0)[0]);
    const place = moveAlong(view.atlas, x.column, view.place, index);
    const look = PAGE.looks[view.shades[place]];
    if (look) {
      frame.pen.fillStyle = cssColour(look.dot);
      frame.pen.fillRect(left, spotOf(chart, place, index, 0)[1] - half, 1, 2 * half);
    }
  }
}

/** @param {Chart} chart */
function drawCurve(chart) {
  const {view, frame, x} = chart;
  const {pen} = frame;
  const hasDots = x.column.count * (x.span[1] - x.span[0]) / (x.whole[1] - x.whole[0]) <= MOST_CURVE_DOTS;
  const line = new Path2D();
  let before = NaN;
  pen.strokeStyle = pen.fillStyle = cssColour(PAGE.series[0]);
  visitSlice(view, (place, i, j) => {
    const fraction = fractionOf(view.shades[place]);
    const [left, top] = spotOf(chart, place, i, j);
    /* A step of a third of the scale between close neighbours is a jump, and gets no line. */
    const isJoined = !x.column.words && Math.abs(fraction - before) < (hasDots ? Infinity : 1 / 3);
    line[isJoined ? "lineTo" : "moveTo"](left, top);
    if (!Number.isNaN(fraction) && (hasDots || !isJoined)) {
      traceCircle(pen, left, top, hasDots ? 3 : 1.5);
      pen.fill();
    }
    before = fraction;
  });
  pen.lineWidth = 2;
  pen.lineJoin = "round";
  pen.stroke(line);
}

/** @param {Chart} chart the better points are drawn last */
function drawSamples(chart) {
  const {view, frame} = chart;
  const sense = view.field.smaller_is_better ? -1 : 1;
  /** @type {Array<{shade: number, merit: number, spot: number[]}>} */
  const dots = [];
  visitSlice(view, (place, i, j) => {
    const shade = view.shades[place];
    const merit = shade < PAGE.looks.length ? -2 : sense * fractionOf(shade);
    if (isInSpan(view.x, i) && isInSpan(view.y, j)) {
      dots.push({shade, merit, spot: spotOf(chart, place, i, j)});
    }
  });
  const size = clamp((frame.box.right - frame.box.left) / Math.sqrt(dots.length), 3, 8);
  for (const {shade, spot} of dots.sort((a, b) => a.merit - b.merit)) {
    const isLook = shade < PAGE.looks.length;
    frame.pen.fillStyle = cssColour(isLook ? PAGE.looks[shade].dot : valueColour(chart, fractionOf(shade)));
    frame.pen.fillRect(spot[0] - size / 2, spot[1] - size / 2, size, size);
  }
}

/** @param {Chart} chart a sign at an end says that values lie beyond it */
function drawBar({view, frame, scale}) {
  const box = {...frame.box, left: frame.box.right + BAR_GAP, right: frame.box.right + BAR_GAP + BAR_WIDTH};
  paintPixels(frame.pen, box, (_, j) => rampColour(1 - j / (box.bottom - box.top)));
  drawOutline(frame.pen, INK, box);
  drawUprightSide({...frame, y: scale}, box.right, 1);
  if (view.field.scale.clips_high && !view.fits) {
    drawText(frame.pen, "▲", box.left + BAR_WIDTH / 2, box.top - TYPE_SIZE / 2, "center");
  }
  if (view.field.scale.clips_low && !view.fits) {
    drawText(frame.pen, "▼", box.left + BAR_WIDTH / 2, box.bottom + TYPE_SIZE / 2, "center");
  }
}

/**
 * Strokes the path so that it shows on any colour.
 * @param {CanvasRenderingContext2D} pen
 * @param {number} width of its dark core
 */
function strokeWithHalo(pen, width) {
  pen.lineWidth = width + 2;
  pen.strokeStyle = "#fff";
  pen.stroke();
  pen.lineWidth = width;
  pen.strokeStyle = INK;
  pen.stroke();
}

/** @param {Chart} chart */
function drawMarks(chart) {
  const {view, frame: {pen, box}} = chart;
  const isVisible = (/** @type {number[]} */[x, y]) =>
      x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
  const best = view.atlas.optimum && view.field.is_marked ? view.atlas.optimum.best.place : -1;
  if (best >= 0 && isInSlice(view, best) && isVisible(spotAt(chart, best))) {
    const [x, y] = spotAt(chart, best);
    pen.beginPath();
    for (let corner = 0; corner < 10; corner++) {
      const radius = corner % 2 ? 3.2 : 7.5;
      pen.lineTo(x + radius * Math.sin(corner * Math.PI / 5), y - radius * Math.cos(corner * Math.PI / 5));
    }
    pen.fillStyle = "#e31a1c";
    pen.fill();
  }
  const chosen = spotAt(chart, view.place);
  if (isVisible(chosen)) {
    traceCircle(pen, chosen[0], chosen[1], 10);
    strokeWithHalo(pen, 1.5);
  }
}

/**
 * @param {View} view
 * @param {Ruler} x
 * @param {HTMLCanvasElement} canvas
 * @returns {Chart}
 */
function drawChart(view, x, canvas) {
  const pen = preparePen(canvas);
  const scale = scaleSide(view);
  const hasBar = view.y && !view.field.scale.has_classes && view.field.scale.has_values;
  const margin = HEIGHT_MARGIN * (scale.span[1] - scale.span[0]);
  const y = view.y
                ? rulerSide(view.y, canvas.clientHeight)
                : makeSide(scale.name, [scale.span[0] - 2 * margin, scale.span[1] + 2 * margin], scale.ticks);
  const frame = makeFrame(pen, rulerSide(x, canvas.clientWidth), y,
                          hasBar ? BAR_GAP + BAR_WIDTH + uprightRoom(pen, scale) : 0);
  const chart = {view, x, frame, scale};
  pen.save();
  pen.rect(frame.box.left, frame.box.top, frame.box.right - frame.box.left, frame.box.bottom - frame.box.top);
  pen.clip();
  if (isSample(view)) {
    drawSamples(chart);
  } else if (view.y) {
    drawCells(chart, view.y);
  } else {
    drawGrid(frame);
    drawStrips(chart);
    drawCurve(chart);
  }
  pen.restore();
  drawAxes(frame);
  if (hasBar) {
    drawBar(chart);
  }
  drawMarks(chart);
  return chart;
}
