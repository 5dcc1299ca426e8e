"""Static design to ETAG 001 Annex C, for any anchor whose figures are given as `Figures`."""
