"""Limits on input, well above real use, so that a slip is refused at once and not computed."""

MAX_VALUES = 2_000
"""Values in one search. The native exact products stay below 2^53 up to about 2,700."""

MAX_DIGITS = 1_000_000
"""Digits in one number, read, computed or printed."""

MAX_EXPONENT = 1_000_000
"""Size of a number's decimal exponent."""

MAX_EXPRESSION_DEPTH = 100
"""Nesting of brackets, calls and powers in an expression."""
