"""How requests share the server.

A request waits in a lane, without a thread, until its turn comes (`turns`, `lanes`, `channels`). While it runs, it is
watched at each checkpoint of its work: it is charged, gives way to pages, and is stopped if need be (`watch`).
"""
