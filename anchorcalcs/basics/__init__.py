"""What every layer needs: units, text, sources, errors, results, resources and workers."""
