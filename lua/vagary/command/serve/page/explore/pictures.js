// The pictures of the content. Those that a view lacks are fetched together, in one request.

/** @typedef {import("./api.js").Item} Item */

const MOST_AT_ONCE = 200;

/** @type {Map<number, { stamp?: string, address: string }>} */
const pictures = new Map();

/**
 * The address of an item's picture, if that has come.
 * @param {Item} item
 */
export const pictureOf = (item) => (item.stamp ? pictures.get(item.id)?.address : undefined);

/** @param {Uint8Array} png */
function addressOf(png) {
  let text = "";
  for (let at = 0; at < png.length; at += 4096) {
    text += Reflect.apply(String.fromCharCode, null, png.subarray(at, at + 4096));
  }
  return `data:image/png;base64,${btoa(text)}`;
}

/**
 * Fetches the pictures that are new. If the server has gone, the page says so elsewhere.
 * @param {Item[]} items
 */
export async function fetchPictures(items) {
  const missing = items.filter(({ id, stamp }) => stamp && pictures.get(id)?.stamp !== stamp);
  while (missing.length) {
    const wanted = missing.splice(0, MOST_AT_ONCE);
    const bytes = await fetch(`api/pictures?ids=${wanted.map(({ id }) => id)}`)
      .then((response) => (response.ok ? response.arrayBuffer() : null))
      .catch(() => null);
    if (!bytes) return;
    let at = 0;
    for (const { id, stamp } of wanted) {
      const length = new DataView(bytes).getUint32(at);
      pictures.set(id, { stamp, address: addressOf(new Uint8Array(bytes, at + 4, length)) });
      at += 4 + length;
    }
  }
}
