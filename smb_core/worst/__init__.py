"""The search for a learner's worst case. docs/worst-case.md has the method."""
