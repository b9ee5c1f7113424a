"""The stress test: a plan's decisions, held through random weeks, truck by truck.

It takes the gate's opening hours and the berths' working hours and closures from the planner, and
nothing about queues.
"""
