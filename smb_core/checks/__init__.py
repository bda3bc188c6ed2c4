"""The claims of the paper's analysis, measured and enumerated."""
