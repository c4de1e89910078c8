slice_name: Defects in the field, with the forecast
viz_type: echarts_timeseries_line
params:
  viz_type: echarts_timeseries_line
  x_axis: week
  metrics: [Found in the field, High limit, Forecast, Low limit]
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: basis, operator: '!=', comparator: more_testing}
  x_axis_title: Weeks after shipping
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
uuid: 9ae7c6be-a43b-5a35-b41d-3e3137d4573f
dataset_uuid: bb9d2a60-1345-5608-a606-7935713f10c9
version: 1.0.0
