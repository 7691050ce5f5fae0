"""How sure an estimate is: draws of its parameters, and confidence bounds."""
