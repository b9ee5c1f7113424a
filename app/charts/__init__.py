"""Plan -> Plotly figures, as plain JSON. static/charts.js draws them and links them together."""
