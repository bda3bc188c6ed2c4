"""The parts of the Explorer: the stage with live controls."""
