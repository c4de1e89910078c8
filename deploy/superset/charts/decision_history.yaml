slice_name: The decision day by day, newest first
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [as_of, decision_label, blocking_reports, open_critical, open_defects, ship_day, chance_ready]
  order_by_cols: ['["as_of", false]']
  page_length: 0
  show_cell_bars: false
  allow_render_html: false
  table_timestamp_format: '%Y-%m-%d'
  column_config:
    blocking_reports: {d3NumberFormat: ',.0f', horizontalAlign: left}
    open_critical: {d3NumberFormat: ',.0f', horizontalAlign: left}
    open_defects: {d3NumberFormat: ',.0f', horizontalAlign: left}
  conditional_formatting:
    - {column: decision_label, operator: '=', targetValue: Ready, colorScheme: '#B7E1C1'}
    - {column: decision_label, operator: '=', targetValue: Held back, colorScheme: '#F4B6B6'}
    - {column: decision_label, operator: begins with, targetValue: Not ready, colorScheme: '#FBE3A6'}
uuid: 63abfef1-0c3e-5b4d-b020-a77b75b19010
dataset_uuid: 4e106232-e33b-5cec-9c54-42d897f68564
version: 1.0.0
