"""Users' tables, saved experiments, and exports."""
