"""Running the jobs of searches by hand, without worker threads."""

from searchcore import Problem
from searchcore.search.limits import MIB
from tilings.models import Job
from tilings.work.queue import actors
from tilings.work.queue.pool import Pool

LAMBDA1 = Problem(7, "1+a2")


def take(job, stopping=False):
    pool = Pool(1, 16 * MIB)
    if stopping:
        pool.stopping.set()
    return actors.take(job.pk, pool)


def work_off():
    while job := Job.objects.claimable().first():
        take(job).work()
