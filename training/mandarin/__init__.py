"""Build the data files of `phrasing/mandarin/data`."""
