"""The relation search, and the one verdict that every method goes through."""
