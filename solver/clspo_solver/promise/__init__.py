"""When one more order could be delivered: from a schedule as it is, and from a new one."""
