"""A fixing's calculation as blocks of content, ready for a notebook, HTML or PDF."""
