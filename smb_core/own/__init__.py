"""Users' own learners and sellers, in plain Python."""
