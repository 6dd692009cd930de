"""A number with its accuracy, and reading what users type and save."""
