"""The parts of the Market."""
