slice_name: Defects found, closed and open, with the forecast
viz_type: echarts_timeseries_line
params:
  viz_type: echarts_timeseries_line
  x_axis: week_start
  metrics:
    - Found
    - Closed
    - Open
    - Found, high limit
    - Found, forecast
    - Found, low limit
    - Open, high limit
    - Open, forecast
    - Open, low limit
  time_grain_sqla: null
  x_axis_time_format: '%-d %b %y'
  tooltipTimeFormat: '%Y-%m-%d'
  x_axis_title: Week of
  legendOrientation: right
  legendMargin: 170
  sort_series_type: name
  sort_series_ascending: true
  x_axis_title_margin: 30
  y_axis_format: ',.0f'
  rich_tooltip: true
  showTooltipTotal: false
  showTooltipPercentage: false
  truncateXAxis: true
uuid: 1330883d-36e3-5a8a-aa81-bc60869fa625
dataset_uuid: 1a6cbc10-10a9-564e-931e-cd7ad50067b6
version: 1.0.0
