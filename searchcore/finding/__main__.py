"""The process that makes attempts: one line of JSON in for each, and one out."""

import json
import sys

from .attempts import Attempt
from .solving import make_attempt, peak_memory

if __name__ == "__main__":
    for line in sys.stdin:
        fields, memory = json.loads(line)
        trial = make_attempt(Attempt(*fields), memory)
        print(json.dumps([trial[1:], peak_memory() > memory * 0.8]), flush=True)
