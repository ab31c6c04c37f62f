"""The pages on the shipped atlas, in processor time: the first request for each, and a later one.

Run from the checkout: .venv/bin/python -m benchmarks.pages
It loads the atlas into TILINGS_HOME if that is set, and else into a folder of its own.
It exits with 1 if a first request takes 300 ms or more. The baseline is a page that reads nothing.
"""

import gc
import os
import tempfile
import time

from tilings.config import database

TARGET = 0.3  # seconds
PAGES = (
    "/glossary/",
    "/",
    "/classics/",
    "/classics/penrose-rhombs/",
    "/classes/",
    "/classes/?page=400",
    "/classes/?view=table&sort=-rules",
    "/classes/?n=7&factor=1,1,2",
    "/classes/?n=5,7,8,12&pv=yes&irrational=yes&symmetric=yes&view=rules",
    "/classes/?n=11&max_factor=10&tiles=special",
    "/classes/?n=11&prototiles=5&family=inscribed&max_factor=10",
    "/atlas/",
    *(f"/atlas/{n}/" for n in (5, 7, 8, 9, 10, 11, 12, 13, 17)),
    "/atlas/11/?size=5&max_factor=10",
    "/atlas/13/?size=4&max_factor=11",
    "/sets/1.2.4-1.3.3-2.2.3/",
    "/factors/7/1.1.2/",
    "/searches/",
    "/searches/new/",
    "/sweeps/1/",
    "/work/",
    "/status/",
    "/compose/",
    "/compositions/",
    "/download/?step=danzer&purpose=cutter",
    "/manual/docs/findings.md",
)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.setdefault("TILINGS_HOME", folder)
        database.prepare()
        from django.test import Client

        from tilings.atlas import shipping
        from tilings.dumps import loading

        with shipping.FILE.open("rb") as file:
            loading.merge(loading.read(file, lambda line: None, trusted=True))
        client, slowest = Client(headers={"host": "localhost"}), 0.0
        client.get("/completeness/")  # which imports the views
        gc.freeze()  # as a server does
        print("| page | first ms | later ms |\n|---|--:|--:|")
        for page in PAGES:
            times = []
            for _ in range(2):
                start = time.process_time()
                assert client.get(page, follow=True).status_code == 200, page
                times.append(time.process_time() - start)
            slowest = max(slowest, times[0])
            print(f"| `{page}` | {1000 * times[0]:.0f} | {1000 * times[1]:.0f} |", flush=True)
    return 0 if slowest < TARGET else 1


if __name__ == "__main__":
    raise SystemExit(main())
