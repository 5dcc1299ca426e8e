"""From a project to its report: papermill runs the templates, and nbconvert exports them."""
