slice_name: How often the ranges held
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [project_name, forecast_of, scored_on, cases, releases, level, coverage, above_high, trust]
  order_by_cols: ['["project_name", true]', '["forecast_of", true]', '["scored_on", true]']
  show_cell_bars: false
  allow_render_html: false
  table_timestamp_format: '%Y-%m-%d'
  column_config:
    level: {d3NumberFormat: .0%, horizontalAlign: left}
    coverage: {d3NumberFormat: .0%, horizontalAlign: left}
    above_high: {d3NumberFormat: .0%, horizontalAlign: left}
    cases: {d3NumberFormat: ',.0f', horizontalAlign: left}
    releases: {d3NumberFormat: ',.0f', horizontalAlign: left}
  conditional_formatting:
    - {column: trust, operator: '=', targetValue: Ranges held, colorScheme: '#B7E1C1'}
    - {column: trust, operator: '=', targetValue: Too hopeful, colorScheme: '#F4B6B6'}
    - {column: trust, operator: '=', targetValue: Ranges too narrow, colorScheme: '#FBE3A6'}
uuid: 65c91a55-0b9a-5c97-a804-4162e644afdc
dataset_uuid: efb07a08-4da1-55a0-b623-91df1cf3dafe
version: 1.0.0
