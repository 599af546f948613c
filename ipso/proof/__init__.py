"""Prove the optimum: a price gives a lower bound, and branching closes the gap."""
