"""The parts of the Tour."""
