"""Numerical tools that know nothing of reliability: derivatives, integrals, roots and a Newton search."""
