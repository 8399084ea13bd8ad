"""The sections of bench/run.py, each with a function `measure`, and what they share."""
