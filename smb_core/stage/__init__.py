"""The stage: two learners, their problem and their scores, all at one moment. It knows nothing of Streamlit.

Python computes every number and sentence, and `web/` draws them. A picture is a scene, which holds what stays the
same throughout a run, and a reel, which holds the frames of one window of time.
"""
