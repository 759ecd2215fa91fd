"""Files that have chapters: EPUB, PDF, and any text with headings."""
