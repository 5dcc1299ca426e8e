"""From a project to its report: papermill runs the templates, and nbconvert exports them."""

from anchorcalcs.report import quick_import as quick_import
