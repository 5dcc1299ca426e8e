"""Design a project in JupyterLab, without touching its YAML."""
