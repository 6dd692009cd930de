"""The expression language, and the constants that it can name."""
