"""Buyers, the market, and the sellers."""
