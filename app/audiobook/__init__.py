"""Speak a text of any length into files, in a way that can be stopped and resumed.

A `script` is spoken by a `performer`. The `recorder` cuts the speech into `segments` at sentence
ends, each of which is levelled, encoded and added to the `spool` on disk. When all are there,
`publishing` copies them into the files that were asked for.
"""
