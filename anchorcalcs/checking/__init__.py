"""Verdicts, mends, selection and fingerprints."""
