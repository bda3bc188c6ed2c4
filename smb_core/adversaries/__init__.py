"""Loss sequences, on arms and on the interval."""
