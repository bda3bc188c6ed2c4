"""The shell that all pages share, and a folder for each page that has parts of its own."""
