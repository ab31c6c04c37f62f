"""The workers for dramatiq's own command: `dramatiq tilings.worker --processes 1 --threads 8`."""

import logging
from importlib import import_module

import dramatiq

from .config import database
from .config.resources import resources

_, memory = resources()
database.prepare()
logging.getLogger("tilings").setLevel(logging.INFO)
# Models can be imported only now.
broker = import_module("tilings.work.queue.actors").broker_with_actors()
broker.add_middleware(import_module("tilings.work.queue.workers").Workers(0, memory, lasting=True))
dramatiq.set_broker(broker)
