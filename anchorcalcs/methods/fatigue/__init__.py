"""Fatigue design to the approval Z-21.3-1906, methods I and II."""
