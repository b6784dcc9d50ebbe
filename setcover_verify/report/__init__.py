"""A verdict for people and for programs: terminal text, a JSON summary, an HTML page.

Reports show what the kernel derived, and never what a certificate merely states. They use
`evidence`, `orders` and the trusted packages, and no solver.
"""
