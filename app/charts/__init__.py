"""Plan -> Plotly figures, as plain JSON. static/charts/charts.js draws and links them."""
