"""What each release did, recorded by `recording` in a folder named after it, and tests that it still holds.

The tests use nothing but what the releases made public, and compare no prose. Never edit a release's folder to make
them pass: only the correction of a wrong result may change it.
"""
