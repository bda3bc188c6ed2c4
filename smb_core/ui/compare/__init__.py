"""The parts of the three pages that compare learners."""
