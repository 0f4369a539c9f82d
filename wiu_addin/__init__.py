"""What do these few measurements tell me? Bayesian answers for Excel, Calc and Python.

`wiu_addin.stats` is the mathematics; `wiu_addin.functions` holds the worksheet functions.
"""

__version__ = "0.2.0"
