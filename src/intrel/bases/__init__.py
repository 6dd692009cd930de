"""Families of constants by weight, and the bases that users make of them."""
