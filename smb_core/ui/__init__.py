"""The Streamlit side of the app, and the player that runs in the browser."""
