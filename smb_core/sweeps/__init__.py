"""Many experiments at once: who wins where, growth against a setting, and grids of k and η."""
