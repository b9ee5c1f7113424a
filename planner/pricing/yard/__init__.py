"""The yard: what each zone holds, hour by hour."""
