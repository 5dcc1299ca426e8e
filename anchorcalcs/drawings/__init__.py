"""Vector drawings, to scale. Line styles and markers carry the meaning, never colour alone."""
