"""Running the jobs of searches by hand, without worker threads."""

from searchcore import Problem
from searchcore.search.limits import MIB
from tilings.models import Job
from tilings.work.queue.jobs import Claim
from tilings.work.queue.workers import Workers

LAMBDA1 = Problem(7, "1+a2")


def take(job, stopping=False):
    pool = Workers(1, 16 * MIB)
    pool.idle, pool.is_stopping = lambda: 0, lambda: stopping
    return Claim.take(job.pk, job.search_id, pool)


def work_off():
    while job := Job.objects.claimable().first():
        take(job).work()
