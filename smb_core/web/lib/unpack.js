// The other end of packing.py.

const KINDS = { f8: Float64Array, f4: Float32Array, i4: Int32Array, u2: Uint16Array, u1: Uint8Array };

/** @param {string} text */
export function unpack(text) {
  return JSON.parse(text, (_, value) => (value?.packed ? typed(value.packed, bytesOf(value.bytes)) : value));
}

/** @param {string} base64 */
export function bytesOf(base64) {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** @param {keyof KINDS} kind @param {Uint8Array<ArrayBuffer>} bytes */
export const typed = (kind, bytes) => new KINDS[kind](bytes.buffer);

/**
 * One of the `count` equal rows of a packed table.
 * @param {Numbers} table @param {number} count @param {number} index
 */
export function rowOf(table, count, index) {
  const width = table.length / count;
  return table.subarray(index * width, (index + 1) * width);
}
