"""A user's cells as blocks: what JupyterLab shows keeps its meaning, or is refused."""
