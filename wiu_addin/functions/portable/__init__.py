"""Our functions without the add-in, from the built-in formulas in their declarations."""
