"""Sign a report, verify it, and compare revisions. No cryptography here is our own."""

import warnings

# pyHanko imports a class for DSA keys, which we never use.
warnings.filterwarnings("ignore", message="DSA is deprecated")
