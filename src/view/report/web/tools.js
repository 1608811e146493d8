/* Small tools for numbers and for the document. Text enters the document only as text, never as HTML. */

const PLAIN_FROM = 1e-4; /* smaller numbers get an exponent */

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
function clamp(value, low, high) { return Math.min(Math.max(value, low), high); }

/**
 * The last index at which a rising list is at most `value`, or 0.
 * @param {ArrayLike<number>} list
 * @param {number} value
 */
function lastAtMost(list, value) {
  let low = 0;
  for (let high = list.length; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (list[middle] <= value) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

/**
 * @template K, V
 * @param {Map<K, V>} cache
 * @param {K} key
 * @param {() => V} compute
 */
function remember(cache, key, compute) {
  const value = cache.get(key) || compute();
  cache.set(key, value);
  return value;
}

/**
 * A number that reads back to the same bits.
 * @param {number} value
 */
function exactText(value) {
  const text = value !== 0 && Math.abs(value) < PLAIN_FROM ? value.toExponential() : String(value);
  return text.replace("Infinity", "inf").replace("NaN", "nan");
}

/**
 * @param {number} value
 * @param {number} [digits]
 */
function roundedText(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size > 0 && (size < PLAIN_FROM || size >= 1e9) ? rounded.toExponential() : String(rounded);
  return text.replace("Infinity", "∞").replace("NaN", "nan").replace("e+", "e").replace(/-/g, "−");
}

/**
 * @param {Column} column
 * @param {number} value
 * @param {(value: number) => string} [write]
 */
function valueText(column, value, write = roundedText) {
  if (column.role === "sample") {
    return String(value);
  }
  return column.words ? column.words[value] || "unknown" : write(value);
}

/**
 * @param {Column} column
 * @param {number} value
 */
function equationText(column, value) {
  return column.words && column.role === "axis" ? valueText(column, value)
                                                : `${column.label} = ${valueText(column, value)}`;
}

/**
 * @param {number} count
 * @param {string} [noun]
 */
function countText(count, noun) {
  return count.toLocaleString("en") + (noun ? ` ${noun}${count === 1 ? "" : "s"}` : "");
}

/** @param {number} colour 0xRRGGBB */
function cssColour(colour) { return `#${colour.toString(16).padStart(6, "0")}`; }

/** @param {string} id */
function element(id) { return /** @type {HTMLElement} */ (document.getElementById(id)); }

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {...(Node | string)} children
 */
function make(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

/**
 * Shows the element with this text, or hides it if the text is empty.
 * @param {string} id
 * @param {string} text
 */
function say(id, text) {
  element(id).textContent = text;
  element(id).hidden = !text;
}

/**
 * A row of a table of names and values.
 * @param {string} name
 * @param {string} value
 */
function namedRow(name, value) {
  return make("tr", Object.assign(make("th", name), {scope: "row"}), make("td", value));
}
