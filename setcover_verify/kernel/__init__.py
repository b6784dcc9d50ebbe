"""The trusted part: what each problem kind means, and the checks on certificates.

It imports the standard library and numpy, computes with integers and fractions only, and rejects
by raising. docs/certificates.md specifies what it accepts.
"""

from . import kinds as kinds  # registers the kinds with Instance.from_dict
