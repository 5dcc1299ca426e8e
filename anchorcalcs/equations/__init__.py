"""Every formula, written once: the same body is screened, computed with units and typeset."""
