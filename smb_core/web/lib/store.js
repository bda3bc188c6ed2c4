// Reads a site's files, from the page itself or from beside it. The other end of site/storing.py.

import { bytesOf, typed } from "./unpack.js";

const FILES_KEPT = 200;
const TIMEOUT_MILLISECONDS = 60_000;

/** @param {ArrayBuffer | Uint8Array<ArrayBuffer>} compressed */
async function inflated(compressed) {
  const stream = new Response(compressed).body?.pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** A file of arrays has the first byte of every eight, then the second, and so on. @param {Uint8Array} planes */
function inOrder(planes) {
  const bytes = new Uint8Array(planes.length);
  const words = planes.length / 8;
  for (let plane = 0; plane < 8; plane++) {
    for (let word = 0; word < words; word++) bytes[8 * word + plane] = planes[plane * words + word];
  }
  return bytes;
}

export class Store {
  /** @param {SiteData} site */
  constructor(site) {
    this.site = site;
    /** The most recently used come last. @type {Map<string, Promise<any>>} */
    this.kept = new Map();
    /** Views redraw less when they are given the very same object again. @type {WeakMap<object, any>} */
    this.whole = new WeakMap();
  }

  /** @param {string} name */
  async fetched(name) {
    if (name in this.site.files) return bytesOf(this.site.files[name]);
    if (location.protocol === "file:") throw new Error("a site needs a web server, and does not open from disk");
    const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
    const response = await fetch(`${this.site.folder}/${name}`, { signal }).catch(() => null);
    if (!response) throw new Error("the server cannot be reached");
    if (response.status === 404) throw new Error("its file is missing. If the site has changed, reload the page");
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return response.arrayBuffer();
  }

  /**
   * @template Read @param {string} name @param {(bytes: Uint8Array<ArrayBuffer>) => Read} read @returns {Promise<Read>}
   */
  file(name, read) {
    const load = async () => {
      const compressed = await this.fetched(name);
      return read(await inflated(compressed).catch(() => Promise.reject(new Error("its file is damaged"))));
    };
    const file = this.kept.get(name) ?? load();
    file.catch(() => this.kept.delete(name)); // so that it can be tried again
    this.kept.delete(name);
    this.kept.set(name, file);
    for (const old of [...this.kept.keys()].slice(0, -FILES_KEPT)) this.kept.delete(old);
    return file;
  }

  /** @param {string} name @returns {Promise<any>} */
  json(name) {
    return this.file(name, (bytes) => JSON.parse(new TextDecoder().decode(bytes)));
  }

  /**
   * A value with the parts and arrays that it refers to.
   * @param {any} value @param {Record<string, unknown>} parts @returns {Promise<any>}
   */
  async joined(value, parts) {
    if (typeof value?.part === "string") return this.joined(parts[value.part], parts);
    if (value === null || typeof value !== "object") return value;
    if (!this.whole.has(value)) this.whole.set(value, await this.join(value, parts));
    return this.whole.get(value);
  }

  /** @param {any} value @param {Record<string, unknown>} parts */
  async join(value, parts) {
    if (typeof value.packed === "string") {
      const bytes = value.file ? (await this.file(value.file, inOrder)).slice(value.start, value.stop) : null;
      return typed(value.packed, bytes ?? bytesOf(value.bytes));
    }
    const members = Object.values(value);
    if (members.every((member) => typeof member !== "object")) return value;
    const whole = await Promise.all(members.map((member) => this.joined(member, parts)));
    return Array.isArray(value) ? whole : Object.fromEntries(Object.keys(value).map((name, i) => [name, whole[i]]));
  }
}
