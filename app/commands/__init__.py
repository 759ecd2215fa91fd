"""One module for each `virgule` command."""
