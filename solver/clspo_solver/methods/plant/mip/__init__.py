"""A whole plant, or a neighbourhood of its schedule, as a mixed-integer program that HiGHS solves. Every rule holds."""
