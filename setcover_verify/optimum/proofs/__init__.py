"""Everything that finds proof trees. It uses `relaxation`, and never `covers`."""
