"""A one-loop factor's expansion in eps, from a file of digits to exact orders."""

import tempfile
from pathlib import Path

import intrel

# Gamma(1 + eps) Gamma(1 - eps)^2/(eps^2 Gamma(1 - 2 eps)), as Mathematica would print it.
RESULT = """{triangle -> 1/eps^2 - 0.57721566490153286060651209008240243104`36./eps
   - 0.65587807152025388107701951514539048128`36.
   - 2.36211117128509333527047238814747016282`36.*eps}"""

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder, "result.m")
    path.write_text(RESULT)
    # The factor takes out Euler's constant, which leaves zeta values.
    for order in intrel.fit_many(path, "mzv:0..3", normalise="exp(euler_gamma*eps)"):
        print(order)
