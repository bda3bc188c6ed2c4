"""Many experiments at once: growth against a setting, and maps over k and η."""
