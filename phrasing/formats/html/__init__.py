"""HTML and XHTML, read as a narrator would. Nothing that a document points to is ever opened."""
