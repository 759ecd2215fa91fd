"""Constituency parsing: tokens in, a Penn Treebank tree out."""
