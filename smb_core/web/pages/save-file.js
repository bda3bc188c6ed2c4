// Saves the file that ui/component.py has made. Its first line has a mark of the press, and the file's name.

const NEW_LINE = 10;
let savedLast = "";

/** Streamlit calls this again when the theme changes. @param {Mount} mount */
export function main({ data }) {
  const end = data.indexOf(NEW_LINE);
  const [press, name] = new TextDecoder().decode(data.subarray(0, end)).split(" ");
  if (press === savedLast) return;
  savedLast = press;
  const href = URL.createObjectURL(new Blob([data.slice(end + 1)]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
