"""Receiving windows for trucking firms: plan -> announcement -> CSV, Excel, calendar or JSON."""
