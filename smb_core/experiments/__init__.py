"""From settings to runs to results, and sweeps over them."""
