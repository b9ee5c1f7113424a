"""The stress test: a plan's decisions, held through random weeks, truck by truck.

It takes the gate's opening hours, each hour's share of the trucks, the ships' timing and
the yard's stock from the planner, and nothing about queues.
"""
