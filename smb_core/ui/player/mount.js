// Streamlit calls this again whenever the data or the theme changes, so the player is made only once.
export default function ({ parentElement, data, setTriggerValue }) {
  parentElement.player ??= new Player(parentElement);
  if (!parentElement.player.root.isConnected) parentElement.append(parentElement.player.root);
  parentElement.player.update(data, {
    requestWindow: (time) => setTriggerValue("window", time),
    explain: (round) => setTriggerValue("explain", round),
  });
}
