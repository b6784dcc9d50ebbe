"""Hypothesis profiles: `ci` is seeded and quick; HYPOTHESIS_PROFILE=long searches for longer."""

import os

from hypothesis import HealthCheck, settings

# A busy machine, or the first call that compiles the pricer, must not fail a test.
_UNTIMED = {"deadline": None, "database": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("ci", max_examples=60, derandomize=True, **_UNTIMED)
settings.register_profile("long", max_examples=2000, derandomize=False, **_UNTIMED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "ci"))
