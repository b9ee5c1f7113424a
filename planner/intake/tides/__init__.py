"""Tide tables as their publishers give them: text -> marks on each line -> high and low waters."""
