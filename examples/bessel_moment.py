"""A three-loop vacuum integral: from 30 digits to a formula, and then to 100 more digits."""

import intrel

digits = intrel.evaluate("bessel_moment(0,4,1)", 30)  # Any program's digits would do.
guess = intrel.identify(digits)
print(digits, guess, sep="\n")

# Given as an expression, the integral is computed again as far as confirmation needs.
print(intrel.fit("bessel_moment(0,4,1)", guess.basis))
