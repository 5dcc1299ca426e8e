"""Each family of anchors: its scope, figures, installation and template."""
