"""Results as text, in intrel's own notation and in other programs'."""
