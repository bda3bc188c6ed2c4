"""The tour, free of Streamlit: the same steps play in the app and in one HTML file.

The core computes every stop of every control beforehand, and `web/` draws them with the stage's pieces.
"""
