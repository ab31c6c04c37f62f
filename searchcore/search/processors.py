"""How many cores this process can keep busy."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

OWN_GROUPS = Path("/proc/self/cgroup")
GROUPS = Path("/sys/fs/cgroup")


def cores() -> int:
    """Those that it may run on, or fewer under the CPU quota of a container or a service."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([allowed, *(math.ceil(quota) for folder in _control_groups() if (quota := _quota(folder)))])


def _control_groups() -> Iterator[Path]:
    """The folders of this process's groups and of all above them. A container may see its own as the root."""
    with suppress(OSError, ValueError):
        for line in OWN_GROUPS.read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                group = PurePosixPath(name.lstrip("/"))
                for root in {controllers, "cpu" if controllers else ""}:
                    yield from (GROUPS / root / each for each in (group, *group.parents))


def _quota(folder: Path) -> float | None:
    """In cores. Without one, version 2 of control groups says `max`, and version 1 says -1."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            quota, period = (int(word) for name in names for word in (folder / name).read_text().split())
            return quota / period if min(quota, period) > 0 else None
    return None
