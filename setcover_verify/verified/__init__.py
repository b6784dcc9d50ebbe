"""`check --verified`: runs the checker that is extracted from Coq, in certificates/coq/.

Only `program` is trusted, to run it. The other modules turn a certificate's evidence into hints,
and the checker's theorem holds whatever those are.
"""
