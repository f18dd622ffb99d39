"""Slow checks in fresh environments: python -m tests.deployment [install binder lower_bounds]"""
