"""The life cycle of all long work: a row in the database, a dramatiq message that names it, and an actor."""
