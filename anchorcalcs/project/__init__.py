"""Read a project file and validate it, once, into typed models."""
