"""A week of calls: uploading it, and editing it. The tables and the API call it a schedule."""
