"""Working in JupyterLab: rich display, the designer's form, and starting it on a project."""
