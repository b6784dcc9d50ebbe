"""The typed records that producers fill in, their JSON form, `Solution` and `Result`.

It uses `kernel` and `model`. Outside the kernel, only this package and z3's second opinion, which
must share no code with it, spell a certificate's keys.
"""
