"""`python -m ipso`."""

from .cli import launch

launch()
