// What a browser tab keeps while its user looks at other pages, or reloads. Each app or site has its own.

/** For a browser that refuses storage. @type {Map<string, string>} */
const kept = new Map();

/** @param {string} name */
const keyOf = (name) => `smb ${location.pathname.replace(/[^/]*$/, "")} ${name}`;

/** @param {string} name @param {unknown} fallback @returns {any} */
export function recalled(name, fallback = []) {
  let text = kept.get(name);
  try {
    text ??= sessionStorage.getItem(keyOf(name)) ?? undefined;
  } catch {
    // Nothing was stored.
  }
  return text === undefined ? fallback : JSON.parse(text);
}

/** @param {string} name @param {unknown} value anything that JSON can hold */
export function keep(name, value) {
  const text = JSON.stringify(value);
  try {
    sessionStorage.setItem(keyOf(name), text);
    kept.delete(name);
  } catch {
    kept.set(name, text); // which lasts only until the page is left
  }
}
