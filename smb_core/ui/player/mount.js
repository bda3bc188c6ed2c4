// Streamlit calls this again whenever the data or the theme changes, and after a visit to another page.
// The player outlives all that, and so keeps its place in the run.
export default function ({ parentElement, data, setTriggerValue }) {
  const player = ((globalThis.smbPlayers ??= {})[data.key] ??= new Player(parentElement));
  if (player.root.parentNode !== parentElement) parentElement.append(player.root);
  player.update(data, {
    requestWindow: (time) => setTriggerValue("window", time),
    explain: (round) => setTriggerValue("explain", round),
  });
}
