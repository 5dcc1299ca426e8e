"""Blocks as HTML and as Typst."""
