slice_name: Defects open, against earlier releases
viz_type: echarts_timeseries_line
params:
  viz_type: echarts_timeseries_line
  x_axis: week
  metrics: [Open]
  groupby: [shown]
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: period, operator: ==, comparator: testing}
  x_axis_title: Week of testing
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
uuid: 82b652a2-ff2b-521b-b73c-334d6f80c6ed
dataset_uuid: 5e11e555-6a46-5abc-95a1-5de85525373d
version: 1.0.0
