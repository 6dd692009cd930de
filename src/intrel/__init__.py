"""Integer relations: digits in, exact formula out."""
