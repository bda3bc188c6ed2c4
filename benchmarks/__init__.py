"""Speed and memory, measured in one run against the project's aims. See docs/performance.md."""
