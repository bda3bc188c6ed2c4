"""The parts of the page One round."""
