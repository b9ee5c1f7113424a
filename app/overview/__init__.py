"""The pages that gather several features: the list of weeks, a week, and the comparison."""
