"""EN 1992-4, for any post-installed anchor, on the cones and wedges of `concrete`."""
